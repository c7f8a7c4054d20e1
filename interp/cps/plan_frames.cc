#include <cstdint>
#include <vector>

#include "interp/cps/liveness.h"
#include "interp/cps/passes.h"

namespace funclang::cps {

void PlanFrames(Procedure& procedure) {
  const std::vector<Vars> live = LiveVariables(procedure);
  uint32_t count = 0;
  for (Continuation& continuation : procedure.continuations) {
    auto* call = std::get_if<Call>(&continuation.exit);
    if (call == nullptr || call->next == kReturn) continue;
    call->resume_index = count++;
    call->saved.reserve(live[call->next].size());
    for (const Var var : live[call->next]) {
      call->saved.push_back({var, Atom::Of(var)});
    }
  }
}

}  // namespace funclang::cps
