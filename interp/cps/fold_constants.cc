#include <algorithm>
#include <optional>
#include <vector>

#include "interp/cps/passes.h"
#include "interp/runtime/fast_path.h"

namespace funclang::cps {
namespace {

std::optional<Value> Fold(const Binding& binding) {
  if (binding.primitive == nullptr) return std::nullopt;
  const Op op = binding.primitive->op;
  const Atoms& operands = binding.operands;
  // Up to kAbs they compute on what cannot change, and allocate nothing.
  const bool pure = IsTest(op) || op == Op::kInitialized ||
                    (op != Op::kNone && op <= Op::kAbs);
  Value result;
  if (pure && operands.size() == OperandCount(op) &&
      std::ranges::all_of(operands, &Atom::is_constant) &&
      TryOperation(op, operands.front().value, operands.back().value, {},
                   result, [&binding] { return binding.primitive->exact; })) {
    return result;
  }
  return std::nullopt;
}

}  // namespace

void FoldConstants(Procedure& procedure) {
  Substitution substitution;
  for (Continuation& continuation : procedure.continuations) {
    std::erase_if(continuation.bindings, [&substitution](Binding& binding) {
      substitution.Apply(binding);
      const std::optional<Value> value = Fold(binding);
      if (value) substitution.Replace(binding.result, Atom::Constant(*value));
      return value.has_value();
    });
    substitution.Apply(continuation.exit);
  }
  substitution.Apply(procedure.inlined);
}

}  // namespace funclang::cps
