#include "interp/machine/code.h"

#include <utility>

namespace funclang {

Value SavedValue::In(const Value* slots) const {
  if (slot != kNoSlot) return slots[slot];
  if (unmade == nullptr) return constant;
  Closure* closure = Closure::New(unmade->function);
  Value* next = closure->captured();
  for (const SavedValue& captured : unmade->captured) {
    *next++ = captured.In(slots);
  }
  return closure;
}

void Code::Install() {
  if (loop != kNoLoop) {
    next_loop = std::exchange(function->loops, this);
    return;
  }
  function->entry = entry;
  function->native = native;
  if (native != nullptr) function->native_arity = function->plain_arity;
}

bool Code::IsInstalled() const {
  const Code* other = function->loops;
  while (other != nullptr && other != this) other = other->next_loop;
  return other == this || function->entry == entry;
}

void Code::Retire() {
  if (function->entry == entry) {
    function->entry = nullptr;
    function->native_arity = Function::kIrregular;
  }
  Code** link = &function->loops;
  while (*link != nullptr && *link != this) link = &(*link)->next_loop;
  if (*link == this) *link = std::exchange(next_loop, nullptr);
}

void Code::Invalidate() {
  Retire();
  function->heat = 0;
  function->is_hot = false;
  for (Word* resume : resumes) resume->handler = DeoptimizeHandler();
}

}  // namespace funclang
