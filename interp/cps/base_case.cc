// Half the calls of a recursion over a tree are for its leaves, and need no
// frame if the test for a leaf comes before the call. The call that is left
// does that test again, so the test must have no effect.

#include <algorithm>
#include <cstddef>
#include <optional>

#include "interp/cps/inline_calls.h"

namespace funclang::cps {
namespace {

constexpr size_t kMostBindings = 3;

bool HasNoEffect(const Binding& binding) {
  const Op op = binding.op();
  return IsTest(op) || (op >= Op::kAdd && op <= Op::kCaddr);
}

// It returns, or passes its result to a function that it was given.
bool IsQuickWayOut(const Continuation& arm) {
  const auto* jump = std::get_if<Jump>(&arm.exit);
  const auto* call = std::get_if<Call>(&arm.exit);
  return arm.bindings.size() <= kMostBindings &&
         ((jump != nullptr && jump->target == kReturn) ||
          (call != nullptr && call->next == kReturn &&
           !call->callee.is_constant()));
}

}  // namespace

std::optional<Procedure> BaseCaseOf(const Procedure& procedure) {
  const std::vector<Continuation>& all = procedure.continuations;
  const auto* test = std::get_if<Branch>(&all[0].exit);
  if (test == nullptr || all[0].bindings.size() > kMostBindings ||
      !std::ranges::all_of(all[0].bindings, HasNoEffect) ||
      IsQuickWayOut(all[test->if_true]) == IsQuickWayOut(all[test->if_false])) {
    return std::nullopt;
  }
  const bool when = IsQuickWayOut(all[test->if_true]);
  Procedure base_case = {
      .function = procedure.function,
      .variables = procedure.variables,
      .continuations = {all[0],
                        all[when ? test->if_true : test->if_false],
                        {.exit =
                             Call{.next = kReturn, .past_base_case = true}}},
      .unpacked = procedure.unpacked};
  auto& copy = std::get<Branch>(base_case.continuations[0].exit);
  copy.if_true = when ? 1 : 2;
  copy.if_false = when ? 2 : 1;
  return base_case;
}

}  // namespace funclang::cps
