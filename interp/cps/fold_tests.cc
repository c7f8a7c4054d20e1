#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "interp/cps/facts.h"
#include "interp/cps/passes.h"
#include "interp/runtime/fast_path.h"

namespace funclang::cps {
namespace {

class TestFolder {
 public:
  explicit TestFolder(Procedure& procedure)
      : procedure_(procedure),
        by_definition_(procedure.variables.size()),
        on_entry_(procedure.continuations.size()) {}

  void Run() {
    on_entry_[0].emplace();
    for (Label label = 0; label < on_entry_.size(); ++label) {
      if (!on_entry_[label]) continue;
      learned_ = *std::move(on_entry_[label]);
      Continuation& continuation = procedure_.continuations[label];
      std::erase_if(continuation.bindings,
                    [this](Binding& binding) { return Fold(binding); });
      substitution_.Apply(continuation.exit);
      Leave(continuation.exit);
    }
    substitution_.Apply(procedure_.inlined);
  }

 private:
  // What holds on the way here, and not everywhere.
  using Learned = absl::InlinedVector<std::pair<Var, Fact>, 8>;

  static auto Find(Learned& learned, Var var) {
    return std::ranges::find(learned, var, &std::pair<Var, Fact>::first);
  }

  Fact Known(const Atom& atom) {
    if (atom.is_constant()) return FactOf(atom.value);
    if (procedure_.FunctionOf(atom) != nullptr) return {type::kClosure};
    const auto found = Find(learned_, atom.var);
    return found != learned_.end() ? found->second : by_definition_[atom.var];
  }

  void Learn(const Atom& atom, Fact fact) {
    if (atom.is_constant()) return;
    if (const auto old = Find(learned_, atom.var); old != learned_.end()) {
      old->second = fact;
    } else if (fact.types != type::kAny) {
      learned_.emplace_back(atom.var, fact);
    }
  }

  std::optional<bool> Answer(const Primitive* test, const Atoms& operands) {
    const Op op = test->op;
    if (!IsTest(op) || operands.size() != OperandCount(op)) return std::nullopt;
    if (const std::optional<TypeTest> type_test = TypeTest::Of(op, operands)) {
      return type_test->Decide(Known(operands[0]));
    }
    if (const Function* known = procedure_.FunctionOf(operands[0]);
        known != nullptr && op == Op::kSameFunction) {
      return known == procedure_.FunctionOf(operands[1]);
    }
    if (op == Op::kIdentical &&
        !Known(operands[0]).MayBe(Known(operands[1]).types)) {
      return false;
    }
    bool truth = false;
    if (std::ranges::all_of(operands, &Atom::is_constant) &&
        TryTest(op, operands.front().value, operands.back().value, truth,
                [test] { return test->exact; })) {
      return truth;
    }
    return std::nullopt;
  }

  // Whether the binding can go.
  bool Fold(Binding& binding) {
    substitution_.Apply(binding);
    by_definition_[binding.result] = ResultOf(binding);
    if (binding.op() == Op::kNone || binding.operands.empty()) return false;
    const Atom first = binding.operands[0];
    Fact fact = Known(first);
    if (binding.op() == Op::kInitialized && !fact.MayBe(type::kUnbound)) {
      substitution_.Replace(binding.result, first);
      return true;
    }
    if (const auto answer = Answer(binding.primitive, binding.operands)) {
      substitution_.Replace(binding.result,
                            Atom::Constant(Value::Boolean(*answer)));
      return true;
    }
    fact.types &= RequiredBy(binding.op());
    Learn(first, fact);
    return false;
  }

  // Nothing is learned from the way back to a loop's head. Its parameters may
  // be anything, and every other variable is as it was on the way in.
  void Reach(Label label) {
    std::optional<Learned>& entry = on_entry_[label];
    if (!entry) {
      entry = learned_;
      return;
    }
    Learned common;
    for (const auto& [var, fact] : *entry) {
      const auto here = Find(learned_, var);
      if (here != learned_.end()) {
        common.emplace_back(var, Either(fact, here->second));
      }
    }
    entry = std::move(common);
  }

  void PassArguments(Jump& jump) {
    for (size_t i = 0; i < jump.arguments.size(); ++i) {
      const Fact fact = Known(jump.arguments[i]);
      if (fact.types == type::kTrue || fact.types == type::kFalse) {
        jump.arguments[i] =
            Atom::Constant(Value::Boolean(fact.Is(type::kTrue)));
      }
      if (jump.target == kReturn) continue;
      const Continuation& target = procedure_.continuations[jump.target];
      if (target.loop == nullptr) Learn(Atom::Of(target.parameters[i]), fact);
    }
  }

  void Leave(Exit& exit) {
    if (const auto* branch = std::get_if<Branch>(&exit)) {
      if (const auto answer = Answer(branch->test, branch->operands)) {
        exit = Jump{*answer ? branch->if_true : branch->if_false, {}};
      } else if (const auto test =
                     TypeTest::Of(branch->test->op, branch->operands)) {
        const Fact before = Known(branch->operands[0]);
        for (const bool holds : {true, false}) {
          Learn(branch->operands[0], test->Given(holds, before));
          Reach(holds ? branch->if_true : branch->if_false);
        }
        return;
      }
    }
    if (auto* jump = std::get_if<Jump>(&exit)) PassArguments(*jump);
    ForEachSuccessor(exit, [this](Label label) { Reach(label); });
  }

  Procedure& procedure_;
  Substitution substitution_;
  std::vector<Fact> by_definition_;
  std::vector<std::optional<Learned>>
      on_entry_;  // Nothing until it is reached.
  Learned learned_;
};

}  // namespace

void FoldTests(Procedure& procedure) { TestFolder(procedure).Run(); }

}  // namespace funclang::cps
