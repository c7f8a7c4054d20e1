#include "interp/core/tree.h"

#include <vector>

#include "gc/containers.h"
#include "gc/heap.h"

namespace funclang::core {

std::span<Variable*> Expr::Binds() const {
  if (kind == Kind::kLambda) return lambda->parameters;
  return kind == Kind::kScope ? std::span<Variable*>() : variables;
}

bool Lambda::is_private() const {
  return name != nullptr && IsPrivate(name->text()) &&
         !expr->span.in_user_code();
}

std::string_view Lambda::DisplayName() const {
  if (is_private()) return WithoutPrivateMark(name->text());
  if (name != nullptr) return name->text();
  // What a macro made is part of whatever is around it.
  const Lambda* written = this;
  while (written->role == Role::kIntroduced && written->enclosing != nullptr) {
    written = written->enclosing;
  }
  return written->role == Role::kTopLevel ? "top level" : "lambda";
}

Variable* NewVariable(const Symbol* name, bool written) {
  return gc::New<Variable>(name, written);
}

Variable* NewTemporary(std::string_view name) {
  return NewVariable(Symbol::Intern(name), /*written=*/false);
}

Expr* NewExpr(Kind kind, Span span, std::span<Expr* const> parts) {
  return new (gc::kHeap) Expr{.kind = kind,
                              .span = span,
                              .parts = gc::CopyArray(parts),
                              .variable = nullptr};
}

Expr* NewConstant(Value value, Span span) {
  Expr* expr = NewExpr(Kind::kConstant, span);
  expr->value = value;
  return expr;
}

Expr* NewLocal(Variable* variable, Span span) {
  Expr* expr = NewExpr(Kind::kLocal, span);
  expr->variable = variable;
  return expr;
}

Expr* NewSetLocal(Variable* variable, Expr* value, Span span) {
  Expr* expr = NewExpr(Kind::kSetLocal, span, {value});
  expr->variable = variable;
  variable->boxed = true;
  return expr;
}

Expr* NewInnerDefinition(Variable* variable, Expr* value) {
  Expr* expr = NewSetLocal(variable, value, value->span);
  expr->defines = true;
  return expr;
}

Expr* NewGlobal(Global* global, bool written, Span span) {
  Expr* expr = NewExpr(Kind::kGlobal, span);
  expr->global = global;
  expr->written = written;
  return expr;
}

Expr* NewBinding(Kind kind, std::span<Variable* const> variables,
                 std::span<Expr* const> values, Expr* body, Span span) {
  if (variables.empty()) return body;
  std::vector<Expr*> parts(values.begin(), values.end());
  parts.push_back(body);
  Expr* expr = NewExpr(kind, span, parts);
  expr->variables = gc::CopyArray(variables);
  return expr;
}

Expr* NewPrimitiveCall(const Primitive* primitive, std::vector<Expr*> operands,
                       Span span) {
  operands.insert(operands.begin(), NewConstant(primitive, span));
  return NewExpr(Kind::kCall, span, operands);
}

Expr* NewSequence(std::span<Expr* const> parts, Span span) {
  return parts.size() == 1 ? parts[0] : NewExpr(Kind::kSequence, span, parts);
}

Expr* NewLet(Variable* variable, Expr* value, Expr* body, Span span) {
  return NewBinding(Kind::kLet, {&variable, 1}, {&value, 1}, body, span);
}

Expr* NewLambda(const Lambda& header, Expr* body, Span span) {
  Expr* expr = NewExpr(Kind::kLambda, span, {body});
  expr->lambda =
      new (gc::kHeap) Lambda{.role = header.role,
                             .name = header.name,
                             .arity = header.arity,
                             .parameters = gc::CopyArray(header.parameters),
                             .expr = expr,
                             .source = header.source,
                             .dynamically_scoped = header.dynamically_scoped};
  return expr;
}

Expr* NewThunk(Lambda::Role role, Expr* body) {
  return NewLambda({.role = role}, body, body->span);
}

void NameFunction(Expr* value, const Symbol* name) {
  if (value->kind == Kind::kLambda && value->lambda->name == nullptr) {
    value->lambda->name = name;
  }
}

}  // namespace funclang::core
