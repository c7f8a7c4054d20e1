#include <cstddef>
#include <ranges>
#include <vector>

#include "interp/cps/facts.h"
#include "interp/cps/liveness.h"
#include "interp/cps/passes.h"

namespace funclang::cps {
namespace {

bool OnlyGivesValue(const Binding& binding) {
  const Op op = binding.op();
  const auto test = TypeTest::Of(op, binding.operands);
  return binding.function != nullptr || op == Op::kCons || op == Op::kBox ||
         op == Op::kRecord || op == Op::kCaptured || op == Op::kIdentical ||
         (test && op != Op::kNot && op != Op::kCondition);
}

}  // namespace

void RemoveUnused(Procedure& procedure) {
  std::vector<size_t> uses = CountUses(procedure);
  const auto unused = [&uses](const Binding& binding) {
    return uses[binding.result] == 0 && OnlyGivesValue(binding);
  };
  // From the end, so that what only an unused binding used goes too.
  for (Continuation& each : std::views::reverse(procedure.continuations)) {
    for (const Binding& binding : std::views::reverse(each.bindings)) {
      if (!unused(binding)) continue;
      ForEachUse(procedure, binding, [&uses](Var var) { --uses[var]; });
    }
    std::erase_if(each.bindings, unused);
  }
}

}  // namespace funclang::cps
