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
  Substitution substitution(procedure);
  for (Continuation& continuation : procedure.continuations) {
    std::vector<Binding> kept;
    for (Binding& binding : continuation.bindings) {
      substitution.Apply(binding);
      if (const std::optional<Value> value = Fold(binding)) {
        substitution.Replace(binding.result, Atom::Constant(*value));
      } else {
        kept.push_back(std::move(binding));
      }
    }
    continuation.bindings = std::move(kept);
    substitution.Apply(continuation.exit);
  }
}

}  // namespace funclang::cps
