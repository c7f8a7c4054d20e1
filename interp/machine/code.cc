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

void Site::NoteOperands(Value first, Value last) const {
  if (!first.is_number() || !last.is_number()) {
    expr->seen |= core::kSawSomethingElse;
  } else if (first.is_integer() != last.is_integer()) {
    expr->seen |= first.is_integer() ? core::kSawIntegerAndDouble
                                     : core::kSawDoubleAndInteger;
  } else if (!first.is_integer()) {
    expr->seen |= core::kSawDoubles;
  }
}

void Code::Install() {
  if (start != kAtEntry) {
    next_midway = std::exchange(function->midway, this);
    return;
  }
  function->entry = entry;
  function->native = native;
  if (native != nullptr) function->native_arity = function->plain_arity;
}

bool Code::IsInstalled() const {
  const Code* other = function->midway;
  while (other != nullptr && other != this) other = other->next_midway;
  return other == this || function->entry == entry;
}

void Code::Retire() {
  if (function->entry == entry) {
    function->entry = nullptr;
    function->native_arity = Function::kIrregular;
  }
  Code** link = &function->midway;
  while (*link != nullptr && *link != this) link = &(*link)->next_midway;
  if (*link == this) *link = std::exchange(next_midway, nullptr);
}

void Code::Invalidate() {
  Retire();
  function->heat = 0;
  function->is_hot = false;
  for (Word* resume : resumes) resume->handler = DeoptimizeHandler();
}

}  // namespace funclang
