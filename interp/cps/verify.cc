#include "interp/cps/verify.h"

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <optional>
#include <span>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "interp/cps/liveness.h"

namespace funclang::cps {
namespace {

absl::Status Broken(Label label, const char* rule) {
  return absl::InternalError(absl::StrCat("k", label, ": ", rule));
}

size_t ArgumentsPassed(const Exit& exit) {
  if (const auto* jump = std::get_if<Jump>(&exit)) {
    return jump->arguments.size();
  }
  return std::holds_alternative<Call>(exit) ? 1 : 0;
}

absl::Status VerifyControl(const Procedure& procedure) {
  const std::vector<Continuation>& all = procedure.continuations;
  std::vector<size_t> entrances(all.size());
  for (Label label = 0; label < all.size(); ++label) {
    const Exit& exit = all[label].exit;
    const char* broken = nullptr;
    ForEachSuccessor(exit, [&](Label next) {
      if (next >= all.size()) {
        broken = "no such continuation";
      } else if (next <= label && all[next].loop == nullptr) {
        broken = "goes up, and not to a loop";
      } else if (all[next].parameters.size() != ArgumentsPassed(exit)) {
        broken = "passes the wrong number of arguments";
      } else {
        ++entrances[next];
      }
    });
    const auto* jump = std::get_if<Jump>(&exit);
    if (jump != nullptr && jump->target == kReturn &&
        ArgumentsPassed(exit) != 1) {
      broken = "must return one value";
    }
    if (broken != nullptr) return Broken(label, broken);
  }
  for (Label label = 0; label < all.size(); ++label) {
    const auto* call = std::get_if<Call>(&all[label].exit);
    if (call != nullptr && call->next != kReturn &&
        entrances[call->next] != 1) {
      return Broken(label, "shares the continuation of its call");
    }
  }
  return absl::OkStatus();
}

absl::Status VerifyBindings(const Procedure& procedure) {
  std::vector<size_t> times_bound(procedure.variables.size());
  for (Label label = 0; label < procedure.continuations.size(); ++label) {
    const Continuation& continuation = procedure.continuations[label];
    Vars bound = continuation.parameters;
    for (const Binding& binding : continuation.bindings) {
      if (binding.primitive != nullptr && binding.primitive->control) {
        return Broken(label, "applies a control primitive without a frame");
      }
      bound.push_back(binding.result);
    }
    for (const Var var : bound) {
      if (++times_bound[var] > 1) {
        return Broken(label, "binds a variable again");
      }
    }
  }
  return absl::OkStatus();
}

// What each closure and record is known to hold. The hot passes may keep those
// values across a call where the baseline code would read them afterwards.
using Parts = absl::flat_hash_map<Var, Atoms>;

Parts FindParts(const Procedure& procedure) {
  Parts parts;
  const Vars& parameters = procedure.continuations[0].parameters;
  for (size_t i = parameters.size() - procedure.unpacked; i < parameters.size();
       ++i) {
    parts[parameters[0]].push_back(Atom::Of(parameters[i]));
  }
  for (const Continuation& continuation : procedure.continuations) {
    for (const Binding& binding : continuation.bindings) {
      if (binding.function != nullptr || binding.op() == Op::kRecord) {
        parts[binding.result] = binding.operands;
      } else if (binding.op() == Op::kCaptured) {
        parts[binding.operands[0].var].push_back(Atom::Of(binding.result));
      }
    }
  }
  return parts;
}

// The entries of the call's plan, and of the plans of the calls around it.
std::vector<const Saved*> PlannedAt(const Procedure& procedure,
                                    const Call& call) {
  std::vector<const Saved*> planned;
  const auto add = [&planned](const std::optional<FramePlan>& plan) {
    if (!plan) return;
    for (const Saved& saved : plan->saved) planned.push_back(&saved);
  };
  add(call.plan);
  for (Inlining within = call.from.within; within != kNotInlined;
       within = procedure.inlined[within].from.within) {
    add(procedure.inlined[within].plan);
  }
  return planned;
}

// What the plans hold, with the parts of that, and so on.
absl::flat_hash_set<Var> HeldBy(std::span<const Saved* const> planned,
                                const Parts& parts) {
  std::vector<Atom> waiting;
  for (const Saved* saved : planned) {
    waiting.push_back(saved->atom);
    std::ranges::copy(saved->captured, std::back_inserter(waiting));
  }
  absl::flat_hash_set<Var> held;
  while (!waiting.empty()) {
    const Var var = waiting.back().var;
    waiting.pop_back();
    if (held.insert(var).second && parts.contains(var)) {
      std::ranges::copy(parts.at(var), std::back_inserter(waiting));
    }
  }
  return held;
}

absl::Status VerifyFrames(const Procedure& procedure,
                          const std::vector<Vars>& live) {
  const Parts parts =
      procedure.phase == Phase::kHot ? FindParts(procedure) : Parts();
  const auto gives_new_identity = [&procedure](const Saved* saved) {
    return saved->unmade != nullptr &&
           procedure.variables[saved->unmade_as].escapes;
  };
  for (Label label = 0; label < live.size(); ++label) {
    const auto* call = std::get_if<Call>(&procedure.continuations[label].exit);
    if (call == nullptr || call->next == kReturn) continue;
    const std::vector<const Saved*> planned = PlannedAt(procedure, *call);
    const absl::flat_hash_set<Var> held = HeldBy(planned, parts);
    if (!std::ranges::all_of(live[call->next],
                             [&held](Var var) { return held.contains(var); })) {
      return Broken(label, "its frame lacks a live variable");
    }
    if (procedure.MayResumeTwice(*call) &&
        std::ranges::any_of(planned, gives_new_identity)) {
      return Broken(label, "its frame could give one closure two identities");
    }
  }
  return absl::OkStatus();
}

absl::Status VerifyScopes(const Procedure& procedure) {
  const std::vector<Vars> live = LiveVariables(procedure);
  if (!live[0].empty()) return Broken(0, "a variable is used out of scope");
  // Plans leave out what only probes use: see PlanFrames.
  const bool has_probes =
      std::ranges::any_of(procedure.continuations, [](const auto& each) {
        const auto* call = std::get_if<Call>(&each.exit);
        return call != nullptr && call->is_probe();
      });
  return procedure.phase == Phase::kUnplanned || has_probes
             ? absl::OkStatus()
             : VerifyFrames(procedure, live);
}

}  // namespace

absl::Status Verify(const Procedure& procedure) {
  absl::Status status = VerifyControl(procedure);
  if (status.ok()) status = VerifyBindings(procedure);
  if (status.ok()) status = VerifyScopes(procedure);
  return status;
}

}  // namespace funclang::cps
