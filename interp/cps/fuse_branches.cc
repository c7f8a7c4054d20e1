#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "interp/cps/passes.h"
#include "interp/runtime/fast_path.h"

namespace funclang::cps {
namespace {

std::vector<size_t> CountUses(const Procedure& procedure) {
  std::vector<size_t> uses(procedure.variables.size());
  const auto count = [&uses](const Atom& atom) {
    if (!atom.is_constant()) ++uses[atom.var];
  };
  for (const Continuation& continuation : procedure.continuations) {
    for (const Binding& binding : continuation.bindings) {
      std::ranges::for_each(binding.operands, count);
    }
    ForEachAtom(continuation.exit, count);
  }
  return uses;
}

bool IsTestOf(const Binding& binding, const Atom& atom) {
  return binding.result == atom.var && binding.primitive != nullptr &&
         IsTest(binding.primitive->op) &&
         binding.operands.size() == OperandCount(binding.primitive->op);
}

}  // namespace

void FuseBranches(Procedure& procedure) {
  const std::vector<size_t> uses = CountUses(procedure);
  for (Continuation& continuation : procedure.continuations) {
    auto* branch = std::get_if<Branch>(&continuation.exit);
    std::vector<Binding>& bindings = continuation.bindings;
    // From kIsFalse on, a test only asks whether its operand is true.
    while (branch != nullptr && !bindings.empty() &&
           branch->test->op >= Op::kIsFalse &&
           IsTestOf(bindings.back(), branch->operands[0]) &&
           uses[bindings.back().result] == 1) {
      if (branch->test->op == Op::kNot || branch->test->op == Op::kIsFalse) {
        std::swap(branch->if_true, branch->if_false);
      }
      branch->test = bindings.back().primitive;
      branch->operands = bindings.back().operands;
      branch->span = bindings.back().span;
      bindings.pop_back();
    }
  }
}

}  // namespace funclang::cps
