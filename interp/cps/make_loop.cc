// The function gets a new entry and a loop's head in front of its old entry,
// which becomes the loop's body:
//
//   entry (f a b)     jump to head (a)
//   head (a)          turn: to body, or, if a request is pending, to last
//   body              ... jump to head (new a) ...
//   last              tail-call (f a b)
//
// So at a safe point, and for an engine's tick, it is still a call.

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "interp/cps/passes.h"

namespace funclang::cps {
namespace {

constexpr Label kHead = 1;
constexpr Label kBody = 2;

bool IsTailCallOfSelf(const Procedure& procedure, const Exit& exit) {
  const auto* call = std::get_if<Call>(&exit);
  const core::Lambda* lambda = procedure.function->lambda;
  if (call == nullptr || call->next != kReturn ||
      call->arguments.size() != procedure.function->plain_arity) {
    return false;
  }
  return call->callee.is_constant()
             ? lambda->closed != nullptr && call->callee.value == lambda->closed
             : call->callee.var == procedure.continuations[0].parameters[0];
}

}  // namespace

void MakeLoop(Procedure& procedure) {
  std::vector<Continuation>& all = procedure.continuations;
  std::vector<Exit*> calls;
  for (Continuation& continuation : all) {
    if (IsTailCallOfSelf(procedure, continuation.exit)) {
      calls.push_back(&continuation.exit);
    }
  }
  if (calls.empty()) return;

  Continuation entry = {.parameters = std::exchange(all[0].parameters, {})};
  Continuation head = {.loop = procedure.function->lambda->expr};
  Call last = std::get<Call>(*calls[0]);
  last.serves_request = true;
  Jump first = {kHead, {}};
  std::vector<Jump> again(calls.size(), first);
  for (size_t i = 0; i < last.arguments.size(); ++i) {
    const Var parameter = entry.parameters[1 + i];
    last.arguments[i] = Atom::Of(parameter);
    // One that never changes stays outside, so what is known of it is kept.
    if (std::ranges::all_of(calls, [&](const Exit* exit) {
          return std::get<Call>(*exit).arguments[i].var == parameter;
        })) {
      continue;
    }
    head.parameters.push_back(parameter);
    entry.parameters[1 + i] = procedure.NewVar();
    first.arguments.push_back(Atom::Of(entry.parameters[1 + i]));
    for (size_t j = 0; j < calls.size(); ++j) {
      again[j].arguments.push_back(std::get<Call>(*calls[j]).arguments[i]);
    }
  }

  for (Continuation& continuation : all) {
    ForEachSuccessor(continuation.exit, [](Label& label) { label += kBody; });
  }
  for (size_t j = 0; j < calls.size(); ++j) *calls[j] = again[j];
  entry.exit = first;
  head.exit = Turn{kBody, static_cast<Label>(all.size()) + kBody};
  all.insert(all.begin(), {entry, head});
  all.push_back({.exit = last});
}

}  // namespace funclang::cps
