// Ticks, for engines and for threads that are pre-empted.
//
// Every call and every turn of a loop already looks for a pending request. So
// while a timer may be running, the request kTick is simply left pending, and
// the slow path counts. No code is compiled differently, and a program with no
// timer pays nothing.

#include <vector>

#include "gc/safepoint.h"
#include "interp/core/tree.h"
#include "interp/machine/find_mark.h"
#include "interp/machine/machine.h"

namespace funclang {
namespace {

const Mark* NextTimer(const Mark* marks) {
  return FindMark(marks, Role::kTimer, kAnyKey);
}

// A timer that holds anything but a number is stopped.
Value& TicksLeft(const Mark* timer) { return timer->key.As<Box>()->value; }

}  // namespace

void Machine::LookForTimer() {
  gc::Post(gc::kTick);
  if (untimed_->value.is_true() && NextTimer(marks) != nullptr) {
    untimed_->Define(Value::Boolean(false));
  }
}

void Machine::NoticeTimersGone() {
  if (untimed_->value.is_false() && untimed_->stable() &&
      NextTimer(marks) == nullptr) {
    untimed_->Define(Value::Boolean(true));
  }
}

const Mark* Machine::TakeTick() {
  const Mark* first = NextTimer(marks);
  if (first == nullptr) {
    gc::Withdraw(gc::kTick);
    return nullptr;
  }
  const Mark* expired = nullptr;
  for (const Mark* timer = first; timer != nullptr;
       timer = NextTimer(timer->next)) {
    if (TicksLeft(timer).number() <= 0) expired = timer;
  }
  if (expired != nullptr) return expired;
  for (const Mark* timer = first; timer != nullptr;
       timer = NextTimer(timer->next)) {
    Value& left = TicksLeft(timer);
    // A continuation may have put one timer here twice.
    if (left.number() > 0) left = Value::Number(left.number() - 1);
  }
  return nullptr;
}

// The registers hold the function's parameters. The timer's function gets the
// call as it was made, to make it again when there are ticks.
Value Machine::Preempt(const Mark* timer, const Function* function) {
  const Arity& arity = function->arity;
  std::vector<Value> arguments;
  if (arity.parameters() <= kMaxRegisterArguments) {
    arguments.assign(&registers[1], &registers[1 + arity.parameters()]);
  } else {
    for (Value rest = registers[1]; arguments.size() < arity.parameters();
         rest = rest.pair()->cdr) {
      arguments.push_back(rest.pair()->car);
    }
  }
  Value rest = Value::Nil();
  if (arity.rest) {
    rest = arguments.back();
    arguments.pop_back();
  }
  std::erase(arguments, Value::Absent());
  const Value callee = function->captured_count == 0
                           ? Value(function->lambda->closed)
                           : registers[0];
  return TailCall(timer->value, std::array{callee, MakeList(arguments, rest)});
}

}  // namespace funclang
