#include <cstddef>
#include <string>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "interp/emit/emit.h"
#include "interp/emit/layout.h"
#include "interp/support/task.h"

namespace funclang::emit {
namespace {

using core::Expr;
using core::Kind;

class ExpandedWriter {
 public:
  std::string Run(const Expr* root) {
    for (const char* keyword : {"lambda", "let", "letrec*", "if", "begin",
                                "set!", "define", "quote"}) {
      names_.Reserve(keyword);
    }
    core::ForEachExpr(root, [this](const Expr* expr) {
      if (expr->kind == Kind::kGlobal) {
        names_.Reserve(expr->global->name->name());
      }
    });
    core::ForEachExpr(root, [this](const Expr* expr) {
      if (expr->kind != Kind::kGlobal || expr->written) return;
      const std::string_view name = expr->global->name->text();
      if (!IsPrivate(name) || helpers_.contains(expr->global)) return;
      helpers_[expr->global] =
          Atom(names_.Fresh(std::string(WithoutPrivateMark(name))));
    });
    return LayOut(RunTask(Write(root)));
  }

 private:
  const Text* Bind(const core::Variable* variable) {
    return bound_[variable] = Atom(names_.Fresh(
               variable != nullptr ? variable->name->name() : "_"));
  }

  const Text* Parameters(const core::Lambda* lambda) {
    Texts parameters;
    for (const core::Variable* parameter : lambda->parameters) {
      const size_t index = parameters.size();
      parameters.push_back(Bind(parameter));
      if (index >= lambda->arity.required &&
          index < lambda->arity.required + lambda->arity.optional) {
        parameters.back() =
            List({parameters.back(), Atom("="), Literal(Value::Absent())});
      }
    }
    if (lambda->arity.rest) parameters.push_back(Atom("..."));
    return List(parameters);
  }

  Task<const Text*> WriteBinding(const Expr* expr) {
    const size_t outside = names_.mark();
    Texts bindings;
    for (const core::Variable* variable : expr->variables) {
      bindings.push_back(Bind(variable));
    }
    for (size_t i = 0; i < bindings.size(); ++i) {
      bindings[i] = List({bindings[i], co_await Write(expr->parts[i])});
    }
    const Text* head =
        expr->kind == Kind::kLambda ? Parameters(expr->lambda) : List(bindings);
    const Text* body = co_await Write(expr->body());
    names_.ReleaseSince(outside);
    if (expr->kind == Kind::kLambda) co_return Apply("lambda", {head, body});
    co_return Apply(expr->kind == Kind::kLet ? "let" : "letrec*", {head, body});
  }

  Task<const Text*> Write(const Expr* expr) {
    if (expr->kind == Kind::kLambda || expr->kind == Kind::kLet ||
        expr->kind == Kind::kLetrec) {
      co_return co_await WriteBinding(expr);
    }
    Texts parts;
    for (const Expr* part : expr->parts) parts.push_back(co_await Write(part));
    co_return Combine(expr, std::move(parts));
  }

  const Text* Combine(const Expr* expr, Texts parts) {
    switch (expr->kind) {
      case Kind::kConstant:
        if (expr->value.Is<Primitive>()) {
          return Atom(WithoutPrivateMark(expr->value.As<Primitive>()->name));
        }
        if (expr->value.Is<Global>()) {
          return Literal(expr->value.As<Global>()->name);
        }
        return Literal(expr->value);
      case Kind::kLocal:
        return bound_[expr->variable];
      case Kind::kGlobal:
        if (helpers_.contains(expr->global)) return helpers_[expr->global];
        return Atom(expr->global->name->text());
      case Kind::kSetLocal:
        return Apply("set!", {bound_[expr->variable], parts[0]});
      case Kind::kSetGlobal:
      case Kind::kDefine:
        return Apply(expr->kind == Kind::kDefine ? "define" : "set!",
                     {Atom(expr->global->name->text()), parts[0]});
      case Kind::kIf:
        return Apply("if", parts);
      case Kind::kSequence:
        return Apply("begin", parts);
      case Kind::kScope:
        for (const core::Variable* variable : expr->variables) {
          parts.push_back(bound_[variable]);
        }
        return Apply("scope", parts);
      default:
        return List(parts);
    }
  }

  Names names_;
  absl::flat_hash_map<const core::Variable*, const Text*> bound_;
  absl::flat_hash_map<const Global*, const Text*> helpers_;
};

}  // namespace

std::string Expanded(std::span<core::Lambda* const> forms) {
  std::string text;
  for (const core::Lambda* form : forms) {
    if (!DoesNothing(form)) text += ExpandedWriter().Run(form->expr->body());
  }
  return text;
}

}  // namespace funclang::emit
