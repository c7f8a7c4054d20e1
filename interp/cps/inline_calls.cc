#include "interp/cps/inline_calls.h"

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

namespace funclang::cps {
namespace {

bool IsTailCall(const Exit& exit) {
  const auto* call = std::get_if<Call>(&exit);
  return call != nullptr && call->next == kReturn;
}

// The callee's variables go after the caller's, from `first` on, and the calls
// that were inlined into it go after its own, which is `within`.
class Mover {
 public:
  Mover(Var first, Inlining within) : first_(first), within_(within) {}

  void Move(Continuation& continuation) const {
    for (Var& parameter : continuation.parameters) parameter += first_;
    for (Binding& binding : continuation.bindings) {
      binding.result += first_;
      for (Atom& operand : binding.operands) Move(operand);
      Move(binding.from);
    }
    ForEachOperand(continuation.exit, [this](Atom& atom) { Move(atom); });
    if (Provenance* from = ProvenanceOf(continuation.exit)) Move(*from);
    if (auto* call = std::get_if<Call>(&continuation.exit)) Move(call->plan);
  }

  void Move(InlinedCall& call) const {
    Move(call.from);
    Move(call.plan);
  }

 private:
  void Move(Atom& atom) const {
    if (!atom.is_constant()) atom.var += first_;
  }
  void Move(std::vector<Saved>& all) const {
    for (Saved& saved : all) {
      saved.original += first_;
      Move(saved.atom);
    }
  }
  void Move(std::optional<FramePlan>& plan) const {
    if (plan) Move(plan->saved);
  }
  void Move(Provenance& from) const {
    from.within = within_ + (from.within == kNotInlined ? 0 : 1 + from.within);
    Move(from.shown);
  }

  Var first_;
  Inlining within_;
};

// The call that call/cc would make, for a body that has no use for its
// argument.
Call AsCallOfReceiver(Call call) {
  call.callee = std::exchange(call.arguments[0], Atom());
  return call;
}

// While the list is being rebuilt, this bit says that a label is an old one.
constexpr Label kOld = Label{1} << 30;

}  // namespace

// What the callee's entry takes: the closure, the parameters, then what it
// captures.
Atoms Inliner::ArrangeArguments(const Call& call, const Procedure& callee,
                                std::vector<Binding>& bindings) {
  const auto bind = [&](Op op, Atoms operands, VariableInfo info) {
    bindings.push_back({procedure_.NewVar(info), setting_.primitive(op),
                        nullptr, std::move(operands), call.from});
    return Atom::Of(bindings.back().result);
  };
  const Arity& arity = callee.function->arity;
  const size_t named = arity.required + arity.optional;
  Atoms atoms = {call.callee};
  for (size_t i = 0; i < named; ++i) {
    atoms.push_back(i < call.arguments.size()
                        ? call.arguments[i]
                        : Atom::Constant(Value::Absent()));
  }
  if (arity.rest) {
    Atom list = Atom::Constant(Value::Nil());
    for (size_t i = call.arguments.size(); i-- > named;) {
      list = bind(Op::kCons, {call.arguments[i], list}, {});
    }
    atoms.push_back(list);
  }
  const Vars& parameters = callee.continuations[0].parameters;
  for (size_t i = 0; i < callee.unpacked; ++i) {
    atoms.push_back(bind(Op::kCaptured,
                         {call.callee, Atom::Constant(Value::Count(i))},
                         callee.variables[parameters[atoms.size()]]));
  }
  return atoms;
}

void Inliner::Splice(const Procedure& body, std::vector<Continuation>& into) {
  const Call call = std::get<Call>(into.back().exit);
  into.back().exit =
      Jump{static_cast<Label>(into.size()),
           ArrangeArguments(call.captures() ? AsCallOfReceiver(call) : call,
                            body, into.back().bindings)};
  const auto within = static_cast<Inlining>(procedure_.inlined.size());
  procedure_.inlined.push_back({body.function->lambda, call.from, call.plan});
  const auto first = static_cast<Var>(procedure_.variables.size());
  procedure_.variables.insert(procedure_.variables.end(),
                              body.variables.begin(), body.variables.end());
  const Mover mover(first, within);
  for (const InlinedCall& inner : body.inlined) {
    mover.Move(procedure_.inlined.emplace_back(inner));
  }

  // A tail call of the callee's may now have somewhere to come back to.
  const auto comes_back = [&call](const Continuation& continuation) {
    return call.next != kReturn && IsTailCall(continuation.exit);
  };
  std::vector<Label> labels;
  auto end = static_cast<Label>(into.size());
  for (const Continuation& continuation : body.continuations) {
    labels.push_back(end);
    end += comes_back(continuation) ? 2 : 1;
  }
  for (const Continuation& continuation : body.continuations) {
    Continuation& copy = into.emplace_back(continuation);
    mover.Move(copy);
    ForEachSuccessor(copy.exit, [&](Label& label) { label = labels[label]; });
    if (auto* rest = std::get_if<Call>(&copy.exit);
        rest != nullptr && rest->past_base_case) {
      *rest = call;
      rest->past_base_case = true;
    }
    if (auto* jump = std::get_if<Jump>(&copy.exit)) {
      if (jump->target == kReturn) jump->target = call.next;
    } else if (comes_back(continuation)) {
      std::get<Call>(copy.exit).next = static_cast<Label>(into.size());
      const Var result = procedure_.NewVar();
      into.push_back({{result}, {}, Jump{call.next, {Atom::Of(result)}}});
    }
  }
}

bool Inliner::InlineCalls() {
  size_ = procedure_.Size();
  std::vector<const Procedure*> chosen;
  for (const Continuation& continuation : procedure_.continuations) {
    const auto* call = std::get_if<Call>(&continuation.exit);
    chosen.push_back(call != nullptr ? Choose(*call) : nullptr);
  }
  if (std::ranges::count(chosen, nullptr) == std::ssize(chosen)) return false;

  std::vector<Continuation> all;
  all.reserve(2 * size_);
  std::vector<Label> new_labels;
  for (Continuation& continuation : procedure_.continuations) {
    const Procedure* callee = chosen[new_labels.size()];
    new_labels.push_back(static_cast<Label>(all.size()));
    ForEachSuccessor(continuation.exit, [](Label& label) { label |= kOld; });
    all.push_back(std::move(continuation));
    if (callee != nullptr) Splice(*callee, all);
  }
  for (Continuation& continuation : all) {
    ForEachSuccessor(continuation.exit, [&](Label& label) {
      if ((label & kOld) != 0) label = new_labels[label & ~kOld];
    });
  }
  procedure_.continuations = std::move(all);
  return true;
}

}  // namespace funclang::cps
