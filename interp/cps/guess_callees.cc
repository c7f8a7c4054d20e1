// Most calls of an unknown function only ever call one. Such a call becomes a
// test for that function and a known call of it, which can then be inlined:
//
//   (less? a b)   =>   (if (eq? less? <) (< a b) (less? a b))
//
// The call that is left is unexpected, so native code has nothing for it.

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "interp/cps/passes.h"

namespace funclang::cps {
namespace {

// The primitive that the call has met, or a closure of the function, if knowing
// that is likely to pay for the test.
std::optional<Value> GuessFor(const Procedure& procedure, const Call& call) {
  constexpr size_t kLargestCallee = 120;
  const core::Expr* expr = call.from.expr;
  if (call.callee.is_constant() || procedure.CalleeOf(call) != nullptr ||
      call.is_unexpected || expr->kind != core::Kind::kCall ||
      (expr->seen & core::kSawSeveralCallees) != 0 || expr->callee == nullptr) {
    return std::nullopt;
  }
  if ((expr->seen & core::kSawPrimitive) != 0) {
    return static_cast<const Primitive*>(expr->callee);
  }
  const core::Lambda* lambda = static_cast<const core::Lambda*>(expr->callee);
  if (!core::ForEachOwnExpr(lambda, kLargestCallee, [](const core::Expr*) {})) {
    return std::nullopt;
  }
  // A real closure would keep all that it had captured alive.
  return lambda->closed != nullptr ? lambda->closed
                                   : Closure::New(lambda->function);
}

// How many continuations Guard adds.
Label LengthOfGuard(const Call& call) { return call.next == kReturn ? 2 : 4; }

// The last continuation ends with the call.
void Guard(Value guess, const Setting& setting, Procedure& procedure) {
  std::vector<Continuation>& all = procedure.continuations;
  Call unexpected = std::get<Call>(all.back().exit);
  Call expected = unexpected;
  unexpected.is_unexpected = true;
  const bool is_the_only_one =
      !guess.is_closure() ||
      guess.closure()->function->lambda->closed != nullptr;
  if (is_the_only_one) {
    expected.callee = Atom::Constant(guess);
  } else {
    expected.guessed = guess.closure()->function;
  }
  const auto first = static_cast<Label>(all.size());
  all.back().exit = Branch{
      setting.primitive(is_the_only_one ? Op::kIdentical : Op::kSameFunction),
      {unexpected.callee, Atom::Constant(guess)},
      first,
      first + (LengthOfGuard(expected) / 2),
      {.span = expected.from.span, .within = expected.from.within}};
  for (Call* call : {&expected, &unexpected}) {
    const Label join = call->next;
    if (join != kReturn) call->next = static_cast<Label>(all.size() + 1);
    all.push_back({.exit = *call});
    if (join == kReturn) continue;
    const Var result = procedure.NewVar();
    all.push_back({{result}, {}, Jump{join, {Atom::Of(result)}}});
  }
}

}  // namespace

bool GuessCallees(Procedure& procedure, const Setting& setting) {
  if (!setting.has_profile) return false;
  std::vector<std::optional<Value>> guesses;
  std::vector<Label> new_labels = {0};
  for (const Continuation& continuation : procedure.continuations) {
    const auto* call = std::get_if<Call>(&continuation.exit);
    guesses.push_back(call != nullptr ? GuessFor(procedure, *call)
                                      : std::nullopt);
    new_labels.push_back(new_labels.back() + 1 +
                         (guesses.back() ? LengthOfGuard(*call) : 0));
  }
  if (new_labels.back() == guesses.size()) return false;

  std::vector<Continuation> old = std::exchange(procedure.continuations, {});
  for (Label label = 0; label < old.size(); ++label) {
    ForEachSuccessor(old[label].exit,
                     [&](Label& next) { next = new_labels[next]; });
    procedure.continuations.push_back(std::move(old[label]));
    if (guesses[label]) Guard(*guesses[label], setting, procedure);
  }
  return true;
}

}  // namespace funclang::cps
