#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "interp/cps/passes.h"

namespace funclang::cps {
namespace {

class FieldForwarder {
 public:
  explicit FieldForwarder(Procedure& procedure) : procedure_(procedure) {}

  void Run() {
    for (Continuation& continuation : procedure_.continuations) {
      if (continuation.loop != nullptr) pairs_.clear();
      std::erase_if(continuation.bindings,
                    [this](Binding& binding) { return Forward(binding); });
      substitution_.Apply(continuation.exit);
      if (const auto* branch = std::get_if<Branch>(&continuation.exit)) {
        if (IsRecordAsMade(branch->test->op, branch->operands)) {
          continuation.exit = Jump{branch->if_true, {}};
        }
      } else if (auto* call = std::get_if<Call>(&continuation.exit)) {
        SpreadArguments(*call);
        if (call->next != kReturn) pairs_.clear();
      }
    }
    substitution_.Apply(procedure_.inlined);
  }

 private:
  // On the way to a failed guess, `closure` may be any value.
  std::optional<Atom> Captured(const Atom& closure, size_t index) const {
    const Function* function = procedure_.FunctionOf(closure);
    if (function == nullptr || index >= function->captured_count) {
      return std::nullopt;
    }
    if (closure.is_constant()) {
      return Atom::Constant(closure.value.closure()->captured()[index]);
    }
    const auto made = closures_.find(closure.var);
    if (made == closures_.end()) return std::nullopt;
    return made->second[index];
  }

  // The name spells the path: cadr is the car of the cdr.
  std::optional<Atom> Descend(Atom pair, std::string_view name) const {
    for (size_t i = name.size() - 2; i > 0; --i) {
      const auto made = pairs_.find(pair.var);
      if (made == pairs_.end()) return std::nullopt;
      pair = made->second[name[i] == 'a' ? 0 : 1];
    }
    return pair;
  }

  bool IsRecordAsMade(Op test, const Atoms& operands) const {
    const auto made =
        test == Op::kIsRecord ? records_.find(operands[1].var) : records_.end();
    return made != records_.end() && operands[0].is_constant() &&
           made->second[0].is_constant() &&
           made->second[0].value == operands[0].value;
  }

  // Whether the binding can go.
  bool Forward(Binding& binding) {
    substitution_.Apply(binding);
    const Op op = binding.op();
    const Atoms& operands = binding.operands;
    std::optional<Atom> field;
    if (binding.function != nullptr) {
      closures_[binding.result] = operands;
    } else if (op == Op::kSetCaptured) {
      closures_.erase(operands[0].var);
    } else if (op == Op::kCaptured) {
      field = Captured(operands[0], operands[1].value.integer());
    } else if (IsRecordAsMade(op, operands)) {
      field = Atom::Constant(Value::Boolean(true));
    } else if (op == Op::kRecord) {
      records_[binding.result] = operands;
    } else if (op == Op::kContents && records_.contains(operands[0].var)) {
      field = records_[operands[0].var][1];
    } else if (op == Op::kCons) {
      pairs_[binding.result] = operands;
    } else if (op >= Op::kCar && op <= Op::kCaddr) {
      field = Descend(operands[0], binding.primitive->name);
    } else if (op == Op::kSetCar || op == Op::kSetCdr || op == Op::kNone) {
      pairs_.clear();
    }
    if (field) substitution_.Replace(binding.result, *field);
    return field.has_value();
  }

  // (apply f a (list b c)) is (f a b c).
  void SpreadArguments(Call& call) const {
    const Primitive* callee = call.callee.primitive();
    if (callee == nullptr || callee->op != Op::kApply ||
        call.arguments.size() < 2) {
      return;
    }
    Atoms spread(call.arguments.begin() + 1, call.arguments.end() - 1);
    Atom list = call.arguments.back();
    for (; pairs_.contains(list.var); list = pairs_.at(list.var)[1]) {
      spread.push_back(pairs_.at(list.var)[0]);
    }
    if (list.is_constant() && list.value.is_nil() &&
        spread.size() <= kMaxRegisterArguments) {
      call.callee = call.arguments[0];
      call.arguments = std::move(spread);
    }
  }

  Procedure& procedure_;
  Substitution substitution_;
  absl::flat_hash_map<Var, Atoms> closures_;
  absl::flat_hash_map<Var, Atoms> records_;
  // Those made since the last thing that could have changed a pair.
  absl::flat_hash_map<Var, Atoms> pairs_;
};

}  // namespace

void ForwardFields(Procedure& procedure) { FieldForwarder(procedure).Run(); }

}  // namespace funclang::cps
