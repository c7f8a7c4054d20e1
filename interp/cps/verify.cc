#include "interp/cps/verify.h"

#include <algorithm>
#include <cstddef>
#include <vector>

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

absl::Status VerifyScopes(const Procedure& procedure) {
  const std::vector<Vars> live = LiveVariables(procedure);
  if (!live[0].empty()) return Broken(0, "a variable is used out of scope");
  for (Label label = 0; label < live.size(); ++label) {
    const auto* call = std::get_if<Call>(&procedure.continuations[label].exit);
    // Plans leave out what only probes use: see PlanFrames.
    if (call != nullptr && call->is_probe()) return absl::OkStatus();
    // An empty list may only mean that the frames are not planned yet.
    if (call == nullptr || !call->plan || call->plan->saved.empty() ||
        procedure.outgrows_plans) {
      continue;
    }
    Vars saved;
    ForEachSaved(call->plan,
                 [&](const Atom& atom) { saved.push_back(atom.var); });
    std::ranges::sort(saved);
    if (!std::ranges::includes(saved, live[call->next])) {
      return Broken(label, "its frame lacks a live variable");
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status Verify(const Procedure& procedure) {
  absl::Status status = VerifyControl(procedure);
  if (status.ok()) status = VerifyBindings(procedure);
  if (status.ok()) status = VerifyScopes(procedure);
  return status;
}

}  // namespace funclang::cps
