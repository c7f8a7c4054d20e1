#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "interp/core/probe.h"
#include "interp/cps/liveness.h"
#include "interp/cps/passes.h"

namespace funclang::cps {
namespace {

void NoteEscapes(Procedure& procedure) {
  const auto escapes = [&procedure](const Atom& atom) {
    if (!atom.is_constant()) procedure.variables[atom.var].escapes = true;
  };
  for (const Continuation& continuation : procedure.continuations) {
    for (const Binding& binding : continuation.bindings) {
      std::ranges::for_each(binding.operands, escapes);
      // A function that is only called here may still give itself away.
      const core::Variable* self = binding.function != nullptr
                                       ? binding.function->lambda->self
                                       : nullptr;
      if (self != nullptr && self->used_as_value) {
        escapes(Atom::Of(binding.result));
      }
    }
    if (const auto* call = std::get_if<Call>(&continuation.exit)) {
      std::ranges::for_each(call->arguments, escapes);
    } else {
      ForEachOperand(continuation.exit, escapes);
    }
  }
}

// What only probes use is no part of any plan, so that a recorded run can go on
// in baseline code.
std::vector<Vars> LiveButForProbes(Procedure& procedure) {
  std::vector<std::pair<Call*, Atoms>> probes;
  for (Continuation& continuation : procedure.continuations) {
    auto* call = std::get_if<Call>(&continuation.exit);
    if (call != nullptr && call->is_probe()) {
      probes.emplace_back(call, std::exchange(call->arguments, {}));
    }
  }
  std::vector<Vars> live = LiveVariables(procedure);
  for (auto& [probe, arguments] : probes) {
    probe->arguments = std::move(arguments);
  }
  return live;
}

}  // namespace

void PlanFrames(Procedure& procedure) {
  NoteEscapes(procedure);
  procedure.phase = Phase::kPlanned;
  std::vector<Continuation>& all = procedure.continuations;
  const std::vector<Vars> live = LiveButForProbes(procedure);
  uint32_t count = 0;
  for (Label label = 0; label < all.size(); ++label) {
    auto* call = std::get_if<Call>(&all[label].exit);
    if (call == nullptr || call->next == kReturn) continue;
    Label after = call->next;
    if (!call->is_probe()) {
      call->plan->index = count++;
    } else {
      // A probe of a call, before it or after, shows the frame of that call.
      const core::Probe::Moment moment =
          call->arguments[0].value.As<core::Probe>()->moment;
      const auto* probed = std::get_if<Call>(&all[after].exit);
      if (moment == core::Probe::kCall && probed->next != kReturn) {
        after = probed->next;
      }
      if (moment == core::Probe::kResult) after = label;
    }
    call->plan->saved.reserve(live[after].size());
    for (const Var var : live[after]) {
      call->plan->saved.push_back({var, Atom::Of(var)});
    }
  }
}

}  // namespace funclang::cps
