// One function in continuation-passing style.
//
// A Procedure is a list of continuations. Each takes parameters, binds some
// simple values, and leaves by one of three exits:
//
//   Call     f(arguments), which returns to a continuation
//   Jump     to a continuation, with arguments
//   Branch   to one of two continuations
//
// Continuations are second class: they are named by labels and are never
// values. So a join point or a loop costs a jump, and only a Call whose
// continuation is not kReturn makes a frame. Every variable is bound once, and
// is in scope in the continuations that its own dominates. The list is in
// order: control moves down it, except to the head of a loop.

#ifndef INTERP_CPS_TERMS_H_
#define INTERP_CPS_TERMS_H_

#include <cstdint>
#include <variant>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "interp/runtime/function.h"
#include "interp/runtime/objects.h"
#include "interp/runtime/value.h"
#include "interp/text/source.h"

namespace funclang::cps {

using Var = uint32_t;    // An index into Procedure::variables.
using Label = uint32_t;  // An index into Procedure::continuations.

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

// Applies a primitive that needs no frame, or else makes a closure.
struct Binding {
  Var result;
  const Primitive* primitive;
  Function* function;
  Atoms operands;
  Span span;
};

// Something that the continuation of a Call needs: see PlanFrames.
struct Saved {
  Var original;
  Atom atom;
};

struct Call {
  Atom callee;
  Atoms arguments;
  Label next;  // Takes the result, and is reached from nowhere else.
  Span span;
  Span context;  // The source of the work that waits for the result.
  uint32_t resume_index = 0;
  std::vector<Saved> saved;
};

struct Jump {
  Label target;
  Atoms arguments;
};

struct Branch {
  const Primitive* test;  // One for which IsTest holds.
  Atoms operands;
  Label if_true;
  Label if_false;
  Span span;
};

using Exit = std::variant<Jump, Call, Branch>;

struct Continuation {
  Vars parameters;
  std::vector<Binding> bindings;
  Exit exit;
  // The head of a loop does nothing but call the kPoll primitive.
  bool is_loop = false;
};

struct VariableInfo {
  const Symbol* name = nullptr;  // Null unless the user named it.
  Span span;                     // What it is the value of.
  bool boxed = false;
};

struct Procedure {
  Var NewVar(VariableInfo info = {}) {
    variables.push_back(info);
    return static_cast<Var>(variables.size() - 1);
  }

  Function* function = nullptr;
  std::vector<VariableInfo> variables;
  // The first is the entry. Its parameters are the closure, the arguments, and
  // then the first `unpacked` of the closure's values.
  std::vector<Continuation> continuations;
  uint32_t unpacked = 0;
};

// Calls `visit` with a reference to each atom that the exit uses.
template <typename AnExit, typename Visitor>
void ForEachAtom(AnExit& exit, Visitor visit) {
  if (auto* call = std::get_if<Call>(&exit)) {
    visit(call->callee);
    for (auto& argument : call->arguments) visit(argument);
    for (auto& saved : call->saved) visit(saved.atom);
  } else if (auto* jump = std::get_if<Jump>(&exit)) {
    for (auto& argument : jump->arguments) visit(argument);
  } else {
    for (auto& operand : std::get<Branch>(exit).operands) visit(operand);
  }
}

// Calls `visit` with a reference to each label, other than kReturn.
template <typename AnExit, typename Visitor>
void ForEachSuccessor(AnExit& exit, Visitor visit) {
  if (auto* call = std::get_if<Call>(&exit)) {
    if (call->next != kReturn) visit(call->next);
  } else if (auto* jump = std::get_if<Jump>(&exit)) {
    if (jump->target != kReturn) visit(jump->target);
  } else {
    visit(std::get<Branch>(exit).if_true);
    visit(std::get<Branch>(exit).if_false);
  }
}

// Replaces variables by atoms, for a pass that goes down the list.
class Substitution {
 public:
  explicit Substitution(const Procedure& procedure) {
    atoms_.reserve(procedure.variables.size());
    for (Var var = 0; var < procedure.variables.size(); ++var) {
      atoms_.push_back(Atom::Of(var));
    }
  }

  void Replace(Var var, Atom atom) { atoms_[var] = atom; }
  void Apply(Atom& atom) const {
    if (!atom.is_constant()) atom = atoms_[atom.var];
  }
  void Apply(Binding& binding) const {
    for (Atom& operand : binding.operands) Apply(operand);
  }
  void Apply(Exit& exit) const {
    ForEachAtom(exit, [this](Atom& atom) { Apply(atom); });
  }

 private:
  std::vector<Atom> atoms_;
};

}  // namespace funclang::cps

#endif  // INTERP_CPS_TERMS_H_
