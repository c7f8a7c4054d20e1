#include "interp/native/loops.h"

#include <algorithm>
#include <cstddef>

namespace funclang::native {
namespace {

namespace type = cps::type;

// Lists are left out, since a loop often begins with an empty one.
cps::Types NeededAs(Op op, size_t operand, const core::Expr* expr) {
  const bool saw_only_integers = expr != nullptr && expr->operands_seen() == 0;
  const cps::Types object = cps::RequiredBy(op);
  if ((op >= Op::kAdd && op <= Op::kMultiply) ||
      (op >= Op::kQuotient && op <= Op::kModulo) ||
      (op >= Op::kLess && op <= Op::kNumberEqual)) {
    return saw_only_integers ? type::kInteger : type::kAny;
  }
  if (object != type::kVector && object != type::kString &&
      object != type::kBytevector) {
    return type::kAny;
  }
  if (operand == 0) return object;
  return operand == 1 && saw_only_integers ? type::kInteger : type::kAny;
}

class UseFinder {
 public:
  void Add(const cps::Continuation& block) {
    for (const cps::Binding& binding : block.bindings) {
      Add(binding.op(), binding.operands, binding.from.expr);
    }
    if (const auto* branch = std::get_if<cps::Branch>(&block.exit)) {
      Add(branch->test->op, branch->operands, branch->from.expr);
    } else if (const auto* jump = std::get_if<cps::Jump>(&block.exit)) {
      Add(Op::kNone, jump->arguments, nullptr);
    } else if (const auto* call = std::get_if<cps::Call>(&block.exit)) {
      uses_.makes_frames |= !call->serves_request;
    }
  }

  LoopUses Finish() {
    for (const cps::Var var : in_doubt_) uses_.needs[var] = type::kAny;
    return std::move(uses_);
  }

 private:
  void Add(Op op, const cps::Atoms& operands, const core::Expr* expr) {
    const bool tests_type = cps::TypeTest::Of(op, operands).has_value();
    for (size_t i = 0; i < operands.size(); ++i) {
      if (operands[i].is_constant()) continue;
      cps::Types& needed =
          uses_.needs.try_emplace(operands[i].var, type::kAny).first->second;
      needed &= NeededAs(op, i, expr);
      if (tests_type || needed == 0) in_doubt_.push_back(operands[i].var);
    }
  }

  LoopUses uses_;
  std::vector<cps::Var> in_doubt_;
};

}  // namespace

absl::flat_hash_map<cps::Label, LoopUses> FindLoopUses(
    const cps::Procedure& procedure,
    const std::vector<cps::PlacedBlock>& order) {
  const std::vector<cps::Continuation>& all = procedure.continuations;
  std::vector<bool> is_usual(all.size());
  for (const cps::PlacedBlock& block : order) {
    is_usual[block.label] = !block.seldom;
  }
  // The last continuation that jumps back to each head.
  std::vector<cps::Label> ends(all.size());
  for (cps::Label label = 0; label < all.size(); ++label) {
    cps::ForEachSuccessor(all[label].exit,
                          [&](cps::Label next) { ends[next] = label; });
  }
  absl::flat_hash_map<cps::Label, LoopUses> loops;
  for (cps::Label head = 0; head < all.size(); ++head) {
    if (all[head].loop == nullptr) continue;
    UseFinder finder;
    std::vector<bool> comes_round(all.size());
    comes_round[head] = true;
    for (cps::Label label = ends[head]; label > head; --label) {
      cps::ForEachSuccessor(all[label].exit, [&](cps::Label next) {
        // A jump back to the head of an inner loop stays inside this one too.
        if (comes_round[next] || (next > head && next <= label)) {
          comes_round[label] = true;
        }
      });
      if (comes_round[label] && (is_usual[label] || !is_usual[head])) {
        finder.Add(all[label]);
      }
    }
    loops[head] = finder.Finish();
  }
  return loops;
}

}  // namespace funclang::native
