#include "interp/core/rescope.h"

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "gc/containers.h"
#include "interp/support/task.h"

namespace funclang::core {
namespace {

class Rescoper {
 public:
  Rescoper(Rescoping how, PrimitiveLookup primitive,
           absl::FunctionRef<Global*(const Symbol*)> global_named)
      : how_(how), primitive_(primitive), global_named_(global_named) {}

  Task<Expr*> CopyLambda(const Lambda* lambda, bool is_root) {
    const bool dynamic = how_ == Rescoping::kDynamicEverywhere
                             ? lambda->role == Lambda::Role::kWritten
                             : is_root && how_ == Rescoping::kDynamicFunction;
    const Region outside = region_;
    const size_t in_sight = in_sight_.size();
    if (dynamic) {
      region_ = {NewTemporary("scope"), in_sight};
      region_.scope->holds_scope = true;
    }

    std::vector<Variable*> parameters;
    for (const Variable* parameter : lambda->parameters) {
      parameters.push_back(Bind(parameter));
      parameters.back()->substituted =
          is_root && how_ == Rescoping::kSubstitution;
    }
    const Span span = lambda->expr->span;
    Expr* body = co_await Copy(lambda->expr->body());
    if (dynamic) {
      body = NewLet(region_.scope, Call(Op::kCurrentScope, {}, span), body,
                    body->span);
    }
    region_ = outside;
    in_sight_.resize(in_sight);
    co_return NewLambda(
        {.role = lambda->role,
         .name = lambda->name,
         .arity = lambda->arity,
         .parameters = parameters,
         .source = lambda->source,
         .dynamically_scoped = dynamic || lambda->dynamically_scoped},
        body, span);
  }

 private:
  // The body of the innermost dynamically scoped function.
  struct Region {
    Variable* scope = nullptr;
    size_t first_in_sight = 0;
  };
  struct Copied {
    Variable* variable;
    const Variable* region;
  };

  Variable* Bind(const Variable* original) {
    if (original == nullptr) return nullptr;
    Variable* copy = NewVariable(original->name, original->written);
    copy->deferred = original->deferred;
    copy->boxed = original->boxed;
    copy->checked = original->checked;
    copies_[original] = {copy, region_.scope};
    if (copy->written) in_sight_.push_back(copy);
    return copy;
  }

  // Null if the variable is to be looked up by name.
  Variable* Translate(Variable* original) const {
    const auto found = copies_.find(original);
    const Copied copied =
        found != copies_.end() ? found->second : Copied{original, nullptr};
    const bool free = copied.region != region_.scope;
    return free && original->written ? nullptr : copied.variable;
  }

  Expr* Call(Op op, std::vector<Expr*> operands, Span span) const {
    return NewPrimitiveCall(primitive_(op), std::move(operands), span);
  }

  Expr* Scope(Span span) const {
    return region_.scope != nullptr ? NewLocal(region_.scope, span)
                                    : NewConstant(Value::Nil(), span);
  }

  // `access` reads or assigns a name that is free in the region.
  Expr* ByName(const Expr* access, Global* fallback) const {
    const Span span = access->span;
    Expr* global = NewConstant(fallback, span);
    if (access->parts.empty()) {
      return Call(Op::kScopeRef, {Scope(span), global}, span);
    }
    fallback->NoteAssignment();
    return Call(Op::kScopeSet, {Scope(span), global, access->parts[0]}, span);
  }

  // The region's scope, extended by its own variables.
  Expr* ScopeInSight(Span span) const {
    absl::flat_hash_map<const Symbol*, bool> taken;
    std::vector<Variable*> variables;
    for (size_t i = in_sight_.size(); i-- > region_.first_in_sight;) {
      if (std::exchange(taken[in_sight_[i]->name], true)) continue;
      in_sight_[i]->boxed = true;
      variables.push_back(in_sight_[i]);
    }
    if (variables.empty()) return Scope(span);
    Expr* scope = NewExpr(Kind::kScope, span, {Scope(span)});
    scope->variables = gc::CopyArray(variables);
    return scope;
  }

  Task<Expr*> CopyBinding(const Expr* expr) {
    const size_t in_sight = in_sight_.size();
    const bool recursive = expr->kind != Kind::kLet;
    std::vector<Variable*> variables;
    std::vector<Expr*> values;
    const auto bind_all = [&] {
      for (const Variable* variable : expr->variables) {
        variables.push_back(Bind(variable));
      }
    };
    if (recursive) bind_all();
    for (const Expr* value : expr->parts.first(expr->variables.size())) {
      values.push_back(co_await Copy(value));
    }
    if (!recursive) bind_all();
    Expr* body = co_await Copy(expr->body());
    in_sight_.resize(in_sight);
    co_return NewBinding(recursive ? Kind::kLetrec : Kind::kLet, variables,
                         values, body, expr->span);
  }

  Task<Expr*> Copy(const Expr* expr) {
    if (expr->kind == Kind::kLambda) {
      co_return co_await CopyLambda(expr->lambda, /*is_root=*/false);
    }
    if (expr->kind != Kind::kScope && !expr->variables.empty()) {
      co_return co_await CopyBinding(expr);
    }
    std::vector<Expr*> parts;
    for (const Expr* part : expr->parts) parts.push_back(co_await Copy(part));
    Expr* copy = gc::New<Expr>(*expr);
    copy->parts = gc::CopyArray(parts);
    co_return Rewrite(copy);
  }

  // `expr` is a copy already, and so are its parts.
  Expr* Rewrite(Expr* expr) {
    const bool dynamic = region_.scope != nullptr;
    switch (expr->kind) {
      case Kind::kLocal:
      case Kind::kSetLocal:
        if (Variable* variable = Translate(expr->variable)) {
          expr->variable = variable;
          return expr;
        }
        return ByName(expr, global_named_(expr->variable->name));
      case Kind::kGlobal:
      case Kind::kSetGlobal:
        return dynamic && expr->written ? ByName(expr, expr->global) : expr;
      case Kind::kScope:
        if (dynamic) return ScopeInSight(expr->span);
        expr->variables = gc::CopyArray(expr->variables);
        for (Variable*& variable : expr->variables) {
          variable = Translate(variable);
        }
        return expr;
      case Kind::kCall:
        return how_ == Rescoping::kDynamicEverywhere ? PassScope(expr) : expr;
      default:
        return expr;
    }
  }

  Expr* PassScope(Expr* call) const {
    if (call->parts[0]->kind == Kind::kConstant) return call;
    std::vector<Expr*> parts = {ScopeInSight(call->span)};
    parts.insert(parts.end(), call->parts.begin(), call->parts.end());
    Expr* passing = Call(Op::kCallInScope, std::move(parts), call->span);
    passing->incidental = call->incidental;
    return passing;
  }

  const Rescoping how_;
  const PrimitiveLookup primitive_;
  absl::FunctionRef<Global*(const Symbol*)> global_named_;
  absl::flat_hash_map<const Variable*, Copied> copies_;
  std::vector<Variable*> in_sight_;
  Region region_;
};

}  // namespace

Lambda* Rescope(const Lambda* lambda, Rescoping how, PrimitiveLookup primitive,
                absl::FunctionRef<Global*(const Symbol*)> global_named) {
  Rescoper rescoper(how, primitive, global_named);
  return RunTask(rescoper.CopyLambda(lambda, /*is_root=*/true))->lambda;
}

Closure* CloseLike(const Lambda* variant, Closure* original) {
  if (variant->closed != nullptr) return variant->closed;
  const std::span<Variable*> known = original->function->lambda->captured;
  Closure* closure = Closure::New(variant->function);
  for (size_t i = 0; i < variant->captured.size(); ++i) {
    const auto slot = std::ranges::find(known, variant->captured[i]);
    // The one free variable that a function does not capture is itself.
    closure->captured()[i] = slot == known.end()
                                 ? Value(original)
                                 : original->captured()[slot - known.begin()];
  }
  return closure;
}

}  // namespace funclang::core
