// Going on with a run that is suspended, and then with what its callers
// postponed: see runner.h.

#include <memory>
#include <utility>
#include <vector>

#include "gc/safepoint.h"
#include "interp/runner/runner.h"
#include "interp/runner/state.h"

namespace funclang {

void Runner::Postpone(std::unique_ptr<Rest> rest) {
  state_->postponed.push_back(std::move(rest));
}

Result<> Runner::Wake() {
  std::vector<std::unique_ptr<Rest>> waiting =
      std::exchange(state_->postponed, {});
  Result<> ran = Guard([this] {
    Result<Value> value = state_->session.Wake();
    return state_->Show(value, state_->shown_after_waking);
  });
  for (std::unique_ptr<Rest>& rest : waiting) {
    if (IsSuspended(ran)) {
      Postpone(std::move(rest));
    } else {
      ran = Guard([&] { return rest->After(ran); });
    }
  }
  return ran;
}

Result<> Runner::Interrupt() {
  gc::Post(gc::kInterrupt);
  return Wake();
}

Standing Runner::StandingOfRun() const {
  return state_->session.StandingOfRun();
}

Progress Runner::MeasureProgress() { return state_->session.MeasureProgress(); }

}  // namespace funclang
