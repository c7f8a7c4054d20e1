// One function in continuation-passing style.
//
// A Procedure is a list of continuations. Each takes parameters, binds some
// simple values, and leaves by one of these exits:
//
//   Call     f(arguments), which returns to a continuation
//   Jump     to a continuation, with arguments
//   Branch   to one of two continuations
//   Turn     into the body of a loop that was a function's call of itself
//
// Continuations are second class: they are named by labels and are never
// values. So a join point or a loop costs a jump, and only a Call whose
// continuation is not kReturn makes a frame. Every variable is bound once, and
// is in scope in the continuations that its own dominates. The list is in
// order: control moves down it, except to the head of a loop.

#ifndef INTERP_CPS_TERMS_H_
#define INTERP_CPS_TERMS_H_

#include <cstdint>
#include <optional>
#include <variant>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "interp/core/tree.h"
#include "interp/runtime/function.h"
#include "interp/runtime/objects.h"
#include "interp/runtime/value.h"
#include "interp/text/source.h"

namespace funclang::cps {

using Var = uint32_t;       // An index into Procedure::variables.
using Label = uint32_t;     // An index into Procedure::continuations.
using Inlining = uint32_t;  // An index into Procedure::inlined.

inline constexpr Inlining kNotInlined = UINT32_MAX;
inline constexpr Var kNoVar = UINT32_MAX;
// The continuation that the function itself was called with.
inline constexpr Label kReturn = UINT32_MAX;

// A variable or a constant.
struct Atom {
  static Atom Constant(Value value) { return {kNoVar, value}; }
  static Atom Of(Var var) { return {var, {}}; }
  bool is_constant() const { return var == kNoVar; }
  // Null unless this is a constant primitive.
  const Primitive* primitive() const {
    return is_constant() && value.Is<Primitive>() ? value.As<Primitive>()
                                                  : nullptr;
  }

  Var var = kNoVar;
  Value value;
};
using Atoms = absl::InlinedVector<Atom, 2>;
using Vars = absl::InlinedVector<Var, 4>;

// Something that the continuation of a Call needs: see PlanFrames.
struct Saved {
  Var original;
  Atom atom;
  // A closure that the code never makes stands here as its parts, and `atom`
  // is then not used: see RemoveClosures.
  Function* unmade = nullptr;
  Var unmade_as = kNoVar;
  Atoms captured;
};

// Where an operation came from.
struct Provenance {
  Span span;
  const core::Expr* expr = nullptr;  // If it has anything to note: see Seen.
  Inlining within = kNotInlined;
  // If it makes no frame, the variables to be shown should it fail.
  std::vector<Saved> shown;
};

// Applies a primitive that needs no frame, or else makes a closure.
struct Binding {
  Op op() const { return primitive != nullptr ? primitive->op : Op::kNone; }

  Var result;
  const Primitive* primitive;
  Function* function;
  Atoms operands;
  Provenance from;
};

// The frame that a call has in the baseline code of its function.
struct FramePlan {
  Span context;  // The source of the work that waits for the result.
  uint32_t index = 0;
  std::vector<Saved> saved;
};

struct Call {
  bool is_probe() const {
    return callee.primitive() != nullptr &&
           callee.primitive()->op == Op::kProbe;
  }

  // Whether it is call/cc of one function, or Racket's version of that.
  bool captures() const {
    const Primitive* known = callee.primitive();
    return known != nullptr && arguments.size() == 1 &&
           (known->op == Op::kCallWithContinuation ||
            known->op == Op::kCallWithDelimited);
  }

  Atom callee;
  Atoms arguments;
  Label next;  // Takes the result, and is reached from nowhere else.
  Provenance from;
  // A tail call has none, even if inlining has given it a `next`.
  std::optional<FramePlan> plan;
  // Whether it is made only when a request is pending, as a safe point.
  bool serves_request = false;
  bool past_base_case = false;  // Whether that has been inlined before it.
  // See GuessCallees. The callee has passed a test for `guessed`, or has failed
  // one.
  bool is_unexpected = false;
  Function* guessed = nullptr;
};

struct Jump {
  Label target;
  Atoms arguments;
  Span span;  // Of the expression that it delivers, if one was written.
};

struct Branch {
  const Primitive* test;  // One for which IsTest holds.
  Atoms operands;
  Label if_true;
  Label if_false;
  Provenance from;
  Span conditional;  // Of the whole `if`.
};

// Goes to `if_pending` when the loop comes round and a request is pending.
struct Turn {
  Label body;
  Label if_pending;
};

using Exit = std::variant<Jump, Call, Branch, Turn>;

struct Continuation {
  Vars parameters;
  std::vector<Binding> bindings;
  Exit exit;
  // Set at the head of a loop. That does nothing but Turn, or call the kPoll
  // primitive.
  const core::Expr* loop = nullptr;
  const core::Expr* arm = nullptr;  // Set if it begins an arm of an `if`.
};

struct VariableInfo {
  const Symbol* name = nullptr;  // Null unless the user named it.
  Span span;                     // What it is the value of.
  bool boxed = false;
  // Whether `eq?` could ever see it: whether the baseline code does more with
  // it than call it, or it is a function that uses itself as a value.
  bool escapes = false;
  Function* closure_of = nullptr;  // If that is known.
};

// A call that has been replaced by the body of its function.
struct InlinedCall {
  const core::Lambda* callee;
  Provenance from;
  std::optional<FramePlan> plan;
};

// How far a procedure has come through the passes.
enum class Phase : uint8_t { kUnplanned, kPlanned, kHot };

struct Procedure {
  Var NewVar(VariableInfo info = {}) {
    variables.push_back(info);
    return static_cast<Var>(variables.size() - 1);
  }

  // Whether a continuation could return through the call's frame twice.
  bool MayResumeTwice(const Call& call) const {
    const Primitive* callee = call.callee.primitive();
    const bool polls = callee != nullptr && callee->op == Op::kPoll;
    return call.next != kReturn && !(polls && assumes_no_engine);
  }

  // Null unless the atom is known to be a closure of one function.
  Function* FunctionOf(const Atom& atom) const {
    if (!atom.is_constant()) return variables[atom.var].closure_of;
    return atom.value.is_closure() ? atom.value.closure()->function : nullptr;
  }
  Function* CalleeOf(const Call& call) const {
    return call.guessed != nullptr ? call.guessed : FunctionOf(call.callee);
  }
  const core::Lambda* LambdaOf(Inlining within) const {
    return within == kNotInlined ? function->lambda : inlined[within].callee;
  }
  // About how many instructions it will take.
  size_t Size() const {
    size_t size = 0;
    for (const Continuation& continuation : continuations) {
      size += continuation.bindings.size() + 1;
    }
    return size;
  }

  Function* function = nullptr;
  std::vector<InlinedCall> inlined;
  std::vector<VariableInfo> variables;
  // The first is the entry. Its parameters are the closure, the arguments, and
  // then the first `unpacked` of the closure's values.
  std::vector<Continuation> continuations;
  uint32_t unpacked = 0;
  Phase phase = Phase::kUnplanned;
  // Whether it assumes that no engine runs. One could stop it at a safe point,
  // and go on from there twice.
  bool assumes_no_engine = false;
};

// Calls `visit` with a reference to each atom of a plan, if there is one.
template <typename OptionalPlan, typename Visitor>
void ForEachSaved(OptionalPlan& plan, Visitor visit) {
  if (!plan) return;
  for (auto& saved : plan->saved) {
    visit(saved.atom);
    for (auto& captured : saved.captured) visit(captured);
  }
}

// The same for the atoms that the exit itself works on.
template <typename AnExit, typename Visitor>
void ForEachOperand(AnExit& exit, Visitor visit) {
  if (auto* call = std::get_if<Call>(&exit)) {
    visit(call->callee);
    for (auto& argument : call->arguments) visit(argument);
  } else if (auto* jump = std::get_if<Jump>(&exit)) {
    for (auto& argument : jump->arguments) visit(argument);
  } else if (auto* branch = std::get_if<Branch>(&exit)) {
    for (auto& operand : branch->operands) visit(operand);
  }
}

// The same for every atom that is written in the exit.
template <typename AnExit, typename Visitor>
void ForEachAtom(AnExit& exit, Visitor visit) {
  ForEachOperand(exit, visit);
  if (auto* call = std::get_if<Call>(&exit)) {
    ForEachSaved(call->plan, visit);
  } else if (auto* branch = std::get_if<Branch>(&exit)) {
    for (auto& shown : branch->from.shown) visit(shown.atom);
  }
}

// Null for an exit that cannot fail.
template <typename AnExit>
auto* ProvenanceOf(AnExit& exit) {
  auto* call = std::get_if<Call>(&exit);
  auto* branch = std::get_if<Branch>(&exit);
  if (call != nullptr) return &call->from;
  return branch != nullptr ? &branch->from : nullptr;
}

// Calls `visit` with a reference to each label, other than kReturn.
template <typename AnExit, typename Visitor>
void ForEachSuccessor(AnExit& exit, Visitor visit) {
  if (auto* call = std::get_if<Call>(&exit)) {
    if (call->next != kReturn) visit(call->next);
  } else if (auto* jump = std::get_if<Jump>(&exit)) {
    if (jump->target != kReturn) visit(jump->target);
  } else if (auto* branch = std::get_if<Branch>(&exit)) {
    visit(branch->if_true);
    visit(branch->if_false);
  } else {
    visit(std::get<Turn>(exit).body);
    visit(std::get<Turn>(exit).if_pending);
  }
}

// Replaces variables by atoms, for a pass that goes down the list.
class Substitution {
 public:
  void Replace(Var var, Atom atom) {
    if (var >= positions_.size()) positions_.resize(2 * (size_t{var} + 1));
    atoms_.push_back(atom);
    positions_[var] = static_cast<uint32_t>(atoms_.size());
  }
  void Apply(Atom& atom) const {
    if (atom.var < positions_.size() && positions_[atom.var] > 0) {
      atom = atoms_[positions_[atom.var] - 1];
    }
  }
  void Apply(Binding& binding) const {
    for (Atom& operand : binding.operands) Apply(operand);
    for (Saved& shown : binding.from.shown) Apply(shown.atom);
  }
  void Apply(Exit& exit) const {
    if (atoms_.empty()) return;
    ForEachAtom(exit, [this](Atom& atom) { Apply(atom); });
  }
  // For the end of the pass.
  void Apply(std::vector<InlinedCall>& inlined) const {
    if (atoms_.empty()) return;
    for (InlinedCall& call : inlined) {
      ForEachSaved(call.plan, [this](Atom& atom) { Apply(atom); });
    }
  }

 private:
  std::vector<Atom> atoms_;
  std::vector<uint32_t> positions_;  // In `atoms_`, from 1. Most have none.
};

}  // namespace funclang::cps

#endif  // INTERP_CPS_TERMS_H_
