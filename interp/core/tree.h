// The core tree: what is left of a program once macros are expanded and every
// name is resolved to its Variable or Global. All the languages arrive here.
//
// A Lambda keeps its tree for as long as it lives, because it is compiled on
// its first call, and again whenever an assumption about a global fails.

#ifndef INTERP_CORE_TREE_H_
#define INTERP_CORE_TREE_H_

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <string_view>
#include <vector>

#include "interp/runtime/function.h"
#include "interp/runtime/global.h"
#include "interp/runtime/objects.h"
#include "interp/runtime/value.h"
#include "interp/syntax/syntax.h"
#include "interp/text/source.h"

namespace funclang::core {

struct Variable {
  // Its value, given what a frame or a closure holds for it.
  Value ValueIn(Value held) const { return Unboxed(held, boxed); }

  const Symbol* name = nullptr;
  // Spelled by the user, and not introduced by a macro.
  bool written = false;
  // Holds a Deferred, from `ldefine`.
  bool deferred = false;
  // A parameter of a call by substitution: it prints as its value.
  bool substituted = false;
  // Holds the variables of a dynamic scope: see rescope.h.
  bool holds_scope = false;
  // A temporary, which holds this one's value until its `let` has them all.
  const Variable* stands_in_for = nullptr;

  // The rest is found by Prepare. A boxed variable is assigned, or exists ahead
  // of its definition. Each use checks for Unbound if one may come that early.
  bool boxed = false;
  bool checked = false;
  // Used from so far away that it is kept in the stash: see convert.h.
  bool distant = false;
  // Whether it is ever used other than as the operator of a call.
  bool used_as_value = false;
  // Always a closure of this lambda.
  const Lambda* closure_of = nullptr;
  // Always this function, so it need not be captured.
  Lambda* constant = nullptr;
};

enum class Kind : uint8_t {
  kConstant,   // value
  kLocal,      // variable
  kGlobal,     // global
  kSetLocal,   // variable; parts: value
  kSetGlobal,  // global; parts: value
  kDefine,     // global; parts: value
  kIf,         // parts: test, then, else
  kSequence,   // parts: one or more
  kCall,       // parts: operator, operands
  kLambda,     // lambda; parts: body
  kLet,        // variables; parts: a value for each, then the body
  kLetrec,     // the same, all in scope throughout; a null variable is a
               // statement. Prepare rewrites it to kLet and kFix.
  kFix,        // a kLetrec of lambdas alone
  kScope,      // variables: those in sight; parts: the scope that they extend
};

// What the machine has met at an expression, as bits. Hot code is compiled for
// that, and leaves the rest to the interpreter.
enum Seen : uint8_t {
  // As the operands of arithmetic. Integers that give an integer leave no bit.
  kSawDoubles = 1,
  kSawIntegerAndDouble = 2,
  kSawDoubleAndInteger = 4,
  kSawHardIntegers = 8,  // Such as two whose sum overflows.
  kSawSomethingElse = 16,
  kSawCall = 32,  // It has been called.
  // Of a kCall: see Expr::callee.
  kSawPrimitive = 64,
  kSawSeveralCallees = 128,
};

struct Expr {
  Expr* body() const { return parts.back(); }
  // The variables of a kLambda, kLet or kFix.
  std::span<Variable*> Binds() const;
  // Whether it only passes on the value of one of its parts.
  bool Forwards() const {
    return kind == Kind::kIf || kind == Kind::kSequence || kind == Kind::kLet ||
           kind == Kind::kLetrec || kind == Kind::kFix;
  }
  // The bits of `seen` that are not about calls.
  uint8_t operands_seen() const { return seen & (kSawCall - 1); }
  bool IsInTailPosition(size_t part) const {
    return kind == Kind::kIf ? part > 0
                             : Forwards() && part + 1 == parts.size();
  }

  Kind kind;
  // Of a kGlobal, kSetGlobal or kDefine: whether it is in the user's scope.
  bool written : 1 = false;
  // Of a kIf: whether anything but #f is true, or else it needs a boolean.
  bool all_but_false : 1 = false;
  // Of a kSetLocal: whether it is a definition, with the span of its value.
  bool defines : 1 = false;
  // It is only a part of what a macro made of the text at `span`, so its value
  // need not be that text's value.
  bool incidental : 1 = false;
  // Of a kLetrec: whether a variable that nothing looks ahead to, or past, is
  // made anew each time that its definition runs, as in Racket.
  bool splits : 1 = false;
  mutable uint8_t seen = 0;
  // Of an arm of a kIf: how often cold code has taken it.
  mutable uint32_t runs = 0;
  Span span;
  std::span<Expr*> parts;
  std::span<Variable*> variables;
  union {
    Value value;
    Variable* variable;
    Global* global;
    Lambda* lambda;
    // Of a kCall: the Lambda or Primitive that it calls, if it has seen just
    // one.
    mutable const void* callee;
  };
};

struct Lambda {
  enum class Role : uint8_t {
    kWritten,     // A function of the user's or the library's.
    kIntroduced,  // Made by a macro or by the compiler.
    kTopLevel,    // A whole top-level form.
  };

  // Whether it is one of the helpers in stdlib/ that users cannot name.
  bool is_private() const;
  // Whether the user wrote it, as a function or as a loop. Needs Prepare.
  bool is_users_function() const {
    return expr->span.in_user_code() &&
           (role == Role::kWritten || self != nullptr);
  }
  // For backtraces.
  std::string_view DisplayName() const;

  Role role = Role::kIntroduced;
  const Symbol* name = nullptr;
  Arity arity;
  // An optional parameter holds Absent when its argument is left out.
  std::span<Variable*> parameters;
  Expr* expr = nullptr;  // The kLambda node.
  // What it prints as. Null for a sister language, where the span serves.
  const Syntax* source = nullptr;

  // Found by Prepare. A loop is only ever tail-called from one place in the
  // tree, so it becomes a continuation and needs no closure.
  bool is_loop = false;
  const Lambda* enclosing = nullptr;
  Variable* self = nullptr;
  std::span<Variable*> captured;
  Function* function = nullptr;
  Closure* closed = nullptr;  // Its only closure, if it captures nothing.

  // Made on demand: see rescope.h.
  bool dynamically_scoped = false;
  Lambda* dynamic_variant = nullptr;
  Lambda* substituting_variant = nullptr;
};

Variable* NewVariable(const Symbol* name, bool written);
Variable* NewTemporary(std::string_view name);

Expr* NewExpr(Kind kind, Span span, std::span<Expr* const> parts = {});
inline Expr* NewExpr(Kind kind, Span span, std::initializer_list<Expr*> parts) {
  return NewExpr(kind, span, std::span(parts.begin(), parts.size()));
}
Expr* NewConstant(Value value, Span span);
Expr* NewLocal(Variable* variable, Span span);
Expr* NewSetLocal(Variable* variable, Expr* value, Span span);
Expr* NewInnerDefinition(Variable* variable, Expr* value);
Expr* NewGlobal(Global* global, bool written, Span span);
Expr* NewBinding(Kind kind, std::span<Variable* const> variables,
                 std::span<Expr* const> values, Expr* body, Span span);
Expr* NewPrimitiveCall(const Primitive* primitive, std::vector<Expr*> operands,
                       Span span);
Expr* NewSequence(std::span<Expr* const> parts, Span span);
Expr* NewLet(Variable* variable, Expr* value, Expr* body, Span span);
Expr* NewLambda(const Lambda& header, Expr* body, Span span);
// A function of no arguments.
Expr* NewThunk(Lambda::Role role, Expr* body);

// Visits the whole tree, parents first and in the order of the source.
template <typename Visitor>
void ForEachExpr(const Expr* root, Visitor visit) {
  for (std::vector<const Expr*> waiting = {root}; !waiting.empty();) {
    const Expr* expr = waiting.back();
    waiting.pop_back();
    visit(expr);
    waiting.insert(waiting.end(), expr->parts.rbegin(), expr->parts.rend());
  }
}

// Visits the body of a prepared function, but not the functions inside it.
// Gives up, with false, after `most` nodes.
template <typename Visitor>
bool ForEachOwnExpr(const Lambda* lambda, size_t most, Visitor visit) {
  for (std::vector<const Expr*> waiting = {lambda->expr->body()};
       !waiting.empty(); --most) {
    const Expr* expr = waiting.back();
    waiting.pop_back();
    if (expr->parts.size() >= most) return false;
    visit(expr);
    if (expr->kind == Kind::kLambda && !expr->lambda->is_loop) continue;
    waiting.insert(waiting.end(), expr->parts.begin(), expr->parts.end());
  }
  return true;
}

// If `value` is a lambda with no name, it takes this one.
void NameFunction(Expr* value, const Symbol* name);

}  // namespace funclang::core

#endif  // INTERP_CORE_TREE_H_
