#include <algorithm>
#include <cstdint>
#include <vector>

#include "interp/cps/liveness.h"
#include "interp/cps/passes.h"

namespace funclang::cps {

void PlanFrames(Procedure& procedure) {
  const std::vector<Vars> live = LiveVariables(procedure);
  uint32_t count = 0;
  const auto escapes = [&procedure](const Atom& atom) {
    if (!atom.is_constant()) procedure.variables[atom.var].escapes = true;
  };
  for (Continuation& continuation : procedure.continuations) {
    auto* call = std::get_if<Call>(&continuation.exit);
    for (const Binding& binding : continuation.bindings) {
      std::ranges::for_each(binding.operands, escapes);
    }
    if (call != nullptr) {
      std::ranges::for_each(call->arguments, escapes);
    } else {
      ForEachOperand(continuation.exit, escapes);
    }
    if (call == nullptr || call->next == kReturn) continue;
    call->plan->index = count++;
    call->plan->saved.reserve(live[call->next].size());
    for (const Var var : live[call->next]) {
      call->plan->saved.push_back({var, Atom::Of(var)});
    }
  }
}

}  // namespace funclang::cps
