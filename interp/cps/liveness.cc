#include "interp/cps/liveness.h"

#include <algorithm>
#include <cstddef>
#include <utility>

namespace funclang::cps {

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
      const auto use = [&](const Atom& atom) {
        if (!atom.is_constant() &&
            std::exchange(stamps[atom.var], stamp) != stamp) {
          free.push_back(atom.var);
        }
      };
      for (const Var var : continuation.parameters) stamps[var] = stamp;
      for (const Binding& binding : continuation.bindings) {
        std::ranges::for_each(binding.operands, use);
        stamps[binding.result] = stamp;
      }
      ForEachAtom(continuation.exit, use);
      ForEachSuccessor(continuation.exit, [&](Label successor) {
        for (const Var var : live[successor]) use(Atom::Of(var));
      });
      if (free.size() == live[label].size()) continue;
      std::ranges::sort(free);
      live[label] = std::move(free);
      again = again || continuation.is_loop;
    }
  }
  return live;
}

}  // namespace funclang::cps
