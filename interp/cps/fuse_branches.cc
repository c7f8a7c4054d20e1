#include <cstddef>
#include <utility>
#include <vector>

#include "interp/cps/liveness.h"
#include "interp/cps/passes.h"
#include "interp/runtime/fast_path.h"

namespace funclang::cps {
namespace {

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
      branch->from = bindings.back().from;
      bindings.pop_back();
    }
  }
}

}  // namespace funclang::cps
