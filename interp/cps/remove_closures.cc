// A closure whose calls have all been inlined is used only by frames, which
// would have held it. They can hold its parts, and the machine makes a closure
// of those if it is asked to show the frame or to go on in baseline code.
//
// A frame that is resumed twice would then give two closures. So if `eq?` could
// ever see this one, it may only be in frames that cannot be: those of a
// failure, and those of a safe point while no engine has run.

#include <algorithm>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "interp/cps/liveness.h"
#include "interp/cps/passes.h"

namespace funclang::cps {
namespace {

// For each variable, what would need it to be a real closure.
struct Need {
  size_t count = 0;
  Label last_in = 0;
  bool by_frame = false;
};

std::vector<Need> FindNeeds(const Procedure& procedure) {
  std::vector<Need> needs(procedure.variables.size());
  for (Label label = 0; label < procedure.continuations.size(); ++label) {
    const Continuation& continuation = procedure.continuations[label];
    const auto need = [&](const Atom& atom) {
      if (atom.is_constant()) return;
      ++needs[atom.var].count;
      needs[atom.var].last_in = label;
    };
    for (const Binding& binding : continuation.bindings) {
      std::ranges::for_each(binding.operands, need);
      for (const Saved& shown : binding.from.shown) need(shown.atom);
    }
    const auto* call = std::get_if<Call>(&continuation.exit);
    if (call == nullptr) {
      ForEachAtom(continuation.exit, need);
      continue;
    }
    ForEachOperand(continuation.exit, need);
    if (!procedure.MayResumeTwice(*call)) continue;
    const auto hold = [&](const Atom& atom) {
      if (!atom.is_constant() && procedure.variables[atom.var].escapes) {
        needs[atom.var].by_frame = true;
      }
    };
    ForEachSaved(call->plan, hold);
    ForEachCallersAtom(procedure, call->from.within, hold);
  }
  return needs;
}

bool MakesClosure(const Procedure& procedure) {
  return std::ranges::any_of(
      procedure.continuations, [](const Continuation& continuation) {
        return std::ranges::any_of(continuation.bindings, &Binding::function);
      });
}

// A closure that one later exit needs, and nothing after that, is made again
// just there. The first one is then needed by nothing.
void SinkClosures(Procedure& procedure) {
  std::vector<Continuation>& all = procedure.continuations;
  const std::vector<Need> needs = FindNeeds(procedure);
  std::vector<Vars> live;
  for (Label label = 0; label < all.size(); ++label) {
    for (const Binding& binding : all[label].bindings) {
      if (binding.function == nullptr || binding.result >= needs.size()) {
        continue;
      }
      const Need& need = needs[binding.result];
      if (need.count != 1 || need.by_frame || need.last_in == label) continue;
      if (live.empty()) live = LiveVariables(procedure);
      Continuation& user = all[need.last_in];
      bool is_last = !std::holds_alternative<Branch>(user.exit);
      ForEachSuccessor(user.exit, [&](Label next) {
        is_last =
            is_last && !std::ranges::binary_search(live[next], binding.result);
      });
      ForEachOperand(user.exit, [&](Atom& atom) {
        if (!is_last || atom.var != binding.result) return;
        Binding& copy = user.bindings.emplace_back(binding);
        atom.var = copy.result =
            procedure.NewVar(procedure.variables[atom.var]);
        const Provenance* from = ProvenanceOf(user.exit);
        if (from != nullptr) copy.from = *from;
      });
    }
  }
}

}  // namespace

void RemoveClosures(Procedure& procedure, const Setting& setting) {
  procedure.assumes_no_engine =
      setting.untimed->value.is_true() && MakesClosure(procedure);
  if (procedure.assumes_no_engine) setting.untimed->AssumeValue(setting.code);
  SinkClosures(procedure);
  const std::vector<Need> needs = FindNeeds(procedure);
  absl::flat_hash_map<Var, Binding> removed;
  for (Continuation& continuation : procedure.continuations) {
    std::erase_if(continuation.bindings, [&](const Binding& binding) {
      return binding.function != nullptr && needs[binding.result].count == 0 &&
             !needs[binding.result].by_frame &&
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
