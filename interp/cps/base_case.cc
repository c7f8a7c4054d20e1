// Half the calls of a recursion over a tree are for its leaves, and need no
// frame if the tests for a leaf come before the call. The call that is left
// does those tests again, so they must have no effect.
//
// The same goes for the function that call/cc is given. If all that it does on
// some path is to call the continuation, that path need capture nothing.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "interp/cps/inline_calls.h"
#include "interp/cps/liveness.h"

namespace funclang::cps {
namespace {

constexpr size_t kMostBindings = 3;
constexpr size_t kMostTests = 3;

bool HasNoEffect(const Binding& binding) {
  const Op op = binding.op();
  return IsTest(op) || (op >= Op::kAdd && op <= Op::kCaddr) ||
         op == Op::kCaptured;
}

// It returns, or passes its result to a function that it was given.
bool IsQuickWayOut(const Continuation& arm) {
  const auto* jump = std::get_if<Jump>(&arm.exit);
  const auto* call = std::get_if<Call>(&arm.exit);
  return (jump != nullptr && jump->target == kReturn) ||
         (call != nullptr && call->next == kReturn && !call->past_base_case &&
          !call->callee.is_constant());
}

bool Mentions(const Procedure& procedure, const Continuation& arm, Var var) {
  bool found = false;
  const auto look = [&](Var used) { found = found || used == var; };
  for (const Binding& binding : arm.bindings) {
    ForEachUse(procedure, binding, look);
  }
  ForEachUse(procedure, arm.exit, look);
  return found;
}

uint64_t RunsOf(const Continuation& arm) {
  return arm.arm != nullptr ? arm.arm->runs : 0;
}

// For each continuation, the fewest tests from there to a quick way out that is
// taken often enough. It is past kMostTests if there is none.
std::vector<size_t> TestsToGo(const Procedure& procedure, uint64_t calls,
                              Var unwanted) {
  constexpr uint64_t kSeldom = 8;
  const std::vector<Continuation>& all = procedure.continuations;
  std::vector<size_t> tests(all.size(), kMostTests + 1);
  for (size_t label = all.size(); label-- > 0;) {
    const Continuation& each = all[label];
    if (each.bindings.size() > kMostBindings ||
        Mentions(procedure, each, unwanted)) {
      continue;
    }
    if (const auto* test = std::get_if<Branch>(&each.exit)) {
      if (!std::ranges::all_of(each.bindings, HasNoEffect)) continue;
      tests[label] = 1 + std::min(tests[test->if_true], tests[test->if_false]);
    } else if (IsQuickWayOut(each) && RunsOf(each) * kSeldom >= calls) {
      tests[label] = 0;
    }
  }
  return tests;
}

}  // namespace

std::optional<BaseCase> BaseCaseOf(const Procedure& procedure, Var unwanted) {
  const auto* first = std::get_if<Branch>(&procedure.continuations[0].exit);
  if (first == nullptr) return std::nullopt;
  const uint64_t calls = RunsOf(procedure.continuations[first->if_true]) +
                         RunsOf(procedure.continuations[first->if_false]);
  const std::vector<size_t> to_go = TestsToGo(procedure, calls, unwanted);
  if (to_go[0] > kMostTests) return std::nullopt;

  BaseCase base_case = {procedure};
  std::vector<Continuation>& all = base_case.procedure.continuations;
  const auto rest = static_cast<Label>(all.size());
  std::vector<std::optional<size_t>> passed(all.size());
  passed[0] = 0;
  uint64_t served = 0;
  for (Label label = 0; label < rest; ++label) {
    const std::optional<size_t> tests = passed[label];
    if (!tests) continue;
    if (*tests + to_go[label] > kMostTests) {
      all[label].bindings.clear();
      all[label].exit = Jump{rest, {}};
      continue;
    }
    if (to_go[label] == 0) served += RunsOf(all[label]);
    ForEachSuccessor(all[label].exit,
                     [&](Label next) { passed[next] = *tests + 1; });
  }
  all.push_back({.exit = Call{.next = kReturn, .past_base_case = true}});
  Shrink(base_case.procedure);
  base_case.is_common = 3 * served > calls;
  return base_case;
}

}  // namespace funclang::cps
