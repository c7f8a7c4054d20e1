// A primitive that is refused memory gets a second try.
//
// It has already collected, but from the middle of an instruction. There a dead
// value may linger in one of the machine's registers or the processor's, or on
// the native stack, and keep most of the heap alive. So the machine clears the
// dead registers, goes back to Drive to collect, and runs the primitive again.
//
// So does one that has no input yet and may not wait: see suspend.cc.

#include <algorithm>
#include <cstddef>

#include "gc/safepoint.h"
#include "interp/machine/dispatch.h"
#include "interp/machine/machine.h"

namespace funclang {
namespace {

FUNCLANG_HANDLER void CallAgain(Machine* machine, const Word* /*pc*/,
                                Frames /*k*/, Value /*value*/) {
  FUNCLANG_STEP(machine->Trampoline(Value::TailCall()));
}

constexpr Word kCallAgain = {.handler = CallAgain};

}  // namespace

bool Machine::MayTryAgain() const {
  if (stop_ != nullptr || error_ != nullptr) return false;
  if (!gc::Pending(gc::kStopRequests)) return gc::Pending(gc::kSuspend);
  return gc::Pending(gc::kHeapFull) &&
         !gc::Pending(gc::kLastTry | gc::kTimeout | gc::kInterrupt);
}

Step Machine::TryAgain(const Word* pc) {
  if (!gc::Pending(gc::kHeapFull)) {
    return Suspend({.step = {pc, {}}, .need = Need::kInput});
  }
  gc::Post(gc::kLastTry);
  tries_again_ = true;
  after_collection_ = {pc, {}};
  return {&kHalt, {}};
}

Step Machine::RaiseOrTryAgain(const Word* pc) {
  if (!MayTryAgain()) return Raise();
  for (size_t i = 0; i < registers.size(); ++i) {
    if ((site->live & BitOfRegister(i)) == 0) registers[i] = Value();
  }
  return TryAgain(pc);
}

// What is live after a call is in its frame.
Step Machine::TryCallAgain() {
  const size_t count =
      arguments_.data() == &registers[1] ? arguments_.size() : 0;
  std::fill(registers.begin() + 1 + count, registers.end(), Value());
  registers[0] = primitive;
  return TryAgain(&kCallAgain);
}

}  // namespace funclang
