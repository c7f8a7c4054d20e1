#include <algorithm>
#include <cstddef>
#include <iterator>
#include <utility>
#include <vector>

#include "interp/cps/passes.h"

namespace funclang::cps {
namespace {

void DecideBranch(Exit& exit) {
  const auto* branch = std::get_if<Branch>(&exit);
  if (branch == nullptr || !branch->operands[0].is_constant()) return;
  const Value condition = branch->operands[0].value;
  if (branch->test->op == Op::kIsTrue ||
      (branch->test->op == Op::kCondition && condition.is_boolean())) {
    exit = Jump{condition.is_false() ? branch->if_false : branch->if_true, {}};
  }
}

}  // namespace

void Shrink(Procedure& procedure) {
  // On reaching a continuation, every way into it from above is known.
  struct Entrances {
    size_t count = 0;
    Label from = 0;
    Label new_label = 0;
  };
  std::vector<Continuation>& all = procedure.continuations;
  std::vector<Entrances> entrances(all.size());
  Substitution substitution;
  Label kept = 0;
  for (Label label = 0; label < all.size(); ++label) {
    Entrances& ways = entrances[label];
    if (label != 0 && ways.count == 0) continue;
    Continuation& next = all[label];
    const Jump* only_jump = ways.count == 1 && next.loop == nullptr
                                ? std::get_if<Jump>(&all[ways.from].exit)
                                : nullptr;
    for (size_t i = 0; only_jump != nullptr && i < next.parameters.size();
         ++i) {
      substitution.Replace(next.parameters[i], only_jump->arguments[i]);
    }
    for (Binding& binding : next.bindings) substitution.Apply(binding);
    substitution.Apply(next.exit);
    ways.new_label = only_jump != nullptr ? ways.from : kept++;
    Continuation& merged = all[ways.new_label];
    if (only_jump != nullptr) {
      std::ranges::move(next.bindings, std::back_inserter(merged.bindings));
      merged.exit = std::move(next.exit);
    } else if (ways.new_label != label) {
      merged = std::move(next);
    }
    DecideBranch(merged.exit);
    ForEachSuccessor(merged.exit, [&](Label successor) {
      ++entrances[successor].count;
      entrances[successor].from = ways.new_label;
    });
  }
  all.resize(kept);
  substitution.Apply(procedure.inlined);
  for (Continuation& continuation : all) {
    ForEachSuccessor(continuation.exit,
                     [&](Label& label) { label = entrances[label].new_label; });
  }
}

}  // namespace funclang::cps
