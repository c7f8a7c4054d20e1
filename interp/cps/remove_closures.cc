// A closure whose calls have all been inlined is used only by frames, which
// would have held it. They can hold its parts, and the machine makes a closure
// of those if it is asked to show the frame or to go on in baseline code.
//
// A frame that is resumed twice would then give two closures. So if `eq?` could
// ever see this one, it may only be in frames that cannot be: those of a
// failure, and those of a safe point.

#include <algorithm>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "interp/cps/liveness.h"
#include "interp/cps/passes.h"

namespace funclang::cps {
namespace {

std::vector<bool> FindNeeded(const Procedure& procedure) {
  std::vector<bool> needed(procedure.variables.size());
  const auto need = [&needed](const Atom& atom) {
    if (!atom.is_constant()) needed[atom.var] = true;
  };
  for (const Continuation& continuation : procedure.continuations) {
    for (const Binding& binding : continuation.bindings) {
      std::ranges::for_each(binding.operands, need);
    }
    ForEachOperand(continuation.exit, need);
    const auto* call = std::get_if<Call>(&continuation.exit);
    if (call == nullptr || call->serves_request) continue;
    ForEachUse(procedure, continuation.exit, [&](Var var) {
      if (procedure.variables[var].escapes) needed[var] = true;
    });
  }
  return needed;
}

}  // namespace

void RemoveClosures(Procedure& procedure) {
  const std::vector<bool> needed = FindNeeded(procedure);
  absl::flat_hash_map<Var, Binding> removed;
  for (Continuation& continuation : procedure.continuations) {
    std::erase_if(continuation.bindings, [&](const Binding& binding) {
      return binding.function != nullptr && !needed[binding.result] &&
             removed.emplace(binding.result, binding).second;
    });
  }
  const auto unmake = [&removed](std::optional<FramePlan>& plan) {
    if (!plan) return;
    for (Saved& saved : plan->saved) {
      const auto found = removed.find(saved.atom.var);
      if (found == removed.end()) continue;
      saved = {.original = saved.original,
               .unmade = found->second.function,
               .unmade_as = found->first,
               .captured = found->second.operands};
    }
  };
  for (InlinedCall& inlined : procedure.inlined) unmake(inlined.plan);
  for (Continuation& continuation : procedure.continuations) {
    if (auto* call = std::get_if<Call>(&continuation.exit)) unmake(call->plan);
  }
}

}  // namespace funclang::cps
