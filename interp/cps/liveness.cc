#include "interp/cps/liveness.h"

#include <algorithm>
#include <cstddef>
#include <utility>

namespace funclang::cps {

std::vector<size_t> CountUses(const Procedure& procedure) {
  std::vector<size_t> uses(procedure.variables.size());
  const auto count = [&uses](Var var) { ++uses[var]; };
  for (const Continuation& continuation : procedure.continuations) {
    for (const Binding& binding : continuation.bindings) {
      ForEachUse(procedure, binding, count);
    }
    ForEachUse(procedure, continuation.exit, count);
  }
  return uses;
}

std::vector<Vars> LiveVariables(const Procedure& procedure) {
  const std::vector<Continuation>& all = procedure.continuations;
  std::vector<Vars> live(all.size());
  // A variable is bound here, or already listed, if it has the current stamp.
  std::vector<size_t> stamps(procedure.variables.size());
  size_t stamp = 0;
  for (bool again = true; std::exchange(again, false);) {
    for (size_t label = all.size(); label-- > 0;) {
      const Continuation& continuation = all[label];
      Vars free;
      ++stamp;
      const auto use = [&](Var var) {
        if (std::exchange(stamps[var], stamp) != stamp) free.push_back(var);
      };
      for (const Var var : continuation.parameters) stamps[var] = stamp;
      for (const Binding& binding : continuation.bindings) {
        ForEachUse(procedure, binding, use);
        stamps[binding.result] = stamp;
      }
      ForEachUse(procedure, continuation.exit, use);
      ForEachSuccessor(continuation.exit, [&](Label successor) {
        std::ranges::for_each(live[successor], use);
      });
      if (free.size() == live[label].size()) continue;
      std::ranges::sort(free);
      live[label] = std::move(free);
      again = again || continuation.loop != nullptr;
    }
  }
  return live;
}

void LastUses::Enter(Label label) {
  const Continuation& continuation = procedure_.continuations[label];
  start_ = end_;
  const auto use = [this](Var var) { times_[var] = end_; };
  for (const Binding& binding : continuation.bindings) {
    ++end_;
    ForEachUse(procedure_, binding, use);
  }
  ++end_;
  ForEachUse(procedure_, continuation.exit, use);
  ForEachSuccessor(continuation.exit, [&](Label successor) {
    std::ranges::for_each(live_[successor], use);
  });
}

}  // namespace funclang::cps
