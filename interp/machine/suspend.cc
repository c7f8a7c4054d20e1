// Running in slices, for a host that cannot block, such as a web page.
//
// The machine keeps nothing on the native stack. So at a safe point it can just
// return to its caller, with its registers and frames as they are, and be woken
// later. Nothing is captured, and no program can tell. A primitive that would
// have to wait for input is suspended too, and is run again on waking.
//
// A collection of a large heap takes seconds, and cannot be cut short. So it
// has a slice to itself, all through which the host knows where the run stands.
//
// On its way back, a recursion meets no safe point. So when the end of a slice
// or such a collection is overdue, the machine is also suspended just before an
// instruction that has left its quick path, to allocate or to call a primitive.

#include <new>
#include <optional>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "gc/heap.h"
#include "gc/safepoint.h"
#include "interp/machine/dispatch.h"
#include "interp/machine/machine.h"

namespace funclang {

Step Machine::Suspend(const Suspension& suspension) {
  suspension_ = suspension;
  steps_past_slice_ = 0;
  return {&kHalt, {}};
}

bool Machine::CollectionNeedsSlice() const {
  return runs_in_slices && gc::CollectionWouldBeLong();
}

bool Machine::SuspensionIsOverdue() {
  // A safe point is the better place, and one seldom takes so long to come.
  constexpr size_t kMostSteps = 100;
  if (gc::Pending(gc::kHeapFull | gc::kTimeout)) return false;
  return (gc::Pending(gc::kSuspend) && ++steps_past_slice_ > kMostSteps) ||
         (gc::CollectionOverdue() && CollectionNeedsSlice());
}

Step Machine::SuspendHere(Step step) {
  const bool collects = gc::CollectionOverdue() && CollectionNeedsSlice();
  return Suspend(
      {.step = step, .need = collects ? Need::kCollection : Need::kNothing});
}

std::optional<Value> Machine::Wake() {
  const absl::Cleanup clear = [this] { Clear(/*was_ticking=*/false); };
  gc::Withdraw(gc::kSuspend);
  if (collects_next()) {
    suspension_.need = Need::kNothing;
    gc::WipeDeadStack();
    try {
      Collect();
    } catch (const std::bad_alloc&) {
      gc::NoteRefusal();  // The run must not end before the next slice.
    }
    return std::nullopt;
  }
  // Out of line, so that no copy of the value in hand stays on the stack.
  return Drive([this]() __attribute__((noinline)) {
    const Suspension at = std::exchange(suspension_, {});
    return at.live > 0 ? SafePoint(at.step, at.function, at.live) : at.step;
  }());
}

}  // namespace funclang
