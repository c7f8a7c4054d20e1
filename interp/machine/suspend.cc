// Running in slices, for a host that cannot block, such as a web page.
//
// The machine keeps nothing on the native stack. So at a safe point it can just
// return to its caller, with its registers and frames as they are, and be woken
// later. Nothing is captured, and no program can tell. A primitive that would
// have to wait for input is suspended too, and is run again on waking.
//
// A collection of a large heap takes seconds, and cannot be cut short. So it
// has a slice to itself, all through which the host knows where the run stands.

#include <optional>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "gc/safepoint.h"
#include "interp/machine/dispatch.h"
#include "interp/machine/machine.h"

namespace funclang {

Step Machine::Suspend(const Suspension& suspension) {
  suspension_ = suspension;
  return {&kHalt, {}};
}

std::optional<Value> Machine::Wake() {
  const absl::Cleanup clear = [this] { Clear(/*was_ticking=*/false); };
  gc::Withdraw(gc::kSuspend);
  if (collects_next()) {
    // If the system refuses memory meanwhile, the run is over.
    absl::Cleanup end = [this] { suspension_ = {}; };
    gc::WipeDeadStack();
    Collect();
    std::move(end).Cancel();
    suspension_.need = Need::kNothing;
    return std::nullopt;
  }
  // Out of line, so that no copy of the value in hand stays on the stack.
  return Drive([this]() __attribute__((noinline)) {
    const Suspension at = std::exchange(suspension_, {});
    return at.need == Need::kInput ? at.step
                                   : SafePoint(at.step, at.function, at.live);
  }());
}

}  // namespace funclang
