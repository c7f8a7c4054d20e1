#include "interp/dialects/front_end.h"

#include <array>
#include <cstdint>
#include <utility>

#include "gc/safepoint.h"
#include "interp/syntax/reader.h"

namespace funclang {
namespace {

// Whether the form is (keyword (name ...) body), with `length` in the middle.
bool IsBinder(const Syntax* form, size_t length) {
  return form->length() == 3 && form->at(1)->length() == length &&
         form->at(1)->first()->is_identifier();
}

}  // namespace

Result<Program> ParseSister(const Span& text, Module* module,
                            PrimitiveLookup primitive) {
  // A long number asks for room, and the collector cannot see into a Program.
  const gc::CollectionsPostponed unseen;
  switch (text.source->language->grammar) {
    case Grammar::kFlang:
      return ParseFlang(text, module, primitive);
    case Grammar::kAfun:
      return ParseAfun(text, module, primitive);
    default:
      return ParseV(text, module, primitive);
  }
}

std::optional<Diagnostic> FrontEnd::ParseInto(Program& program,
                                              Task<Expr*> task) {
  const std::optional<Expr*> expr =
      RunTask(task, [this] { return error_ || gc::StopRequested(); });
  if (!expr) return error_.value_or(Diagnostic{.fault = Fault::kStopped});
  program.push_back(*expr);
  return std::nullopt;
}

std::nullptr_t FrontEnd::Fail(Diagnostic diagnostic) {
  if (!error_) error_ = std::move(diagnostic);
  return nullptr;
}

FrontEnd::Variables FrontEnd::Bind(std::span<const Symbol* const> names) {
  scopes_.Open();
  Variables variables;
  for (const Symbol* name : names) variables.push_back(BindAnother(name));
  return variables;
}

core::Variable* FrontEnd::BindAnother(const Symbol* name) {
  core::Variable* variable = core::NewVariable(name, /*written=*/true);
  scopes_.Bind({name}, {.variable = variable});
  return variable;
}

core::Expr* FrontEnd::Definition(const Symbol* name, Expr* value,
                                 const Span& span) const {
  auto* definition = scopes_.current().module->Lookup(name);
  definition->Claim();
  core::NameFunction(value, name);
  Expr* expr = core::NewExpr(core::Kind::kDefine, span, {value});
  expr->global = definition->global;
  expr->written = true;
  return expr;
}

core::Expr* FrontEnd::Let(const Variables& variables,
                          std::span<Expr* const> values, Expr* body,
                          const Span& span, core::Kind kind) {
  scopes_.Close();
  for (size_t i = 0; i < values.size(); ++i) {
    core::NameFunction(values[i], variables[i]->name);
  }
  return core::NewBinding(kind, variables, values, body, span);
}

core::Expr* FrontEnd::Function(Variables parameters, Expr* body,
                               const Span& span) {
  scopes_.Close();
  return core::NewLambda(
      {.role = core::Lambda::Role::kWritten,
       .arity = {.required = static_cast<uint32_t>(parameters.size())},
       .parameters = parameters},
      body, span);
}

core::Expr* FrontEnd::Reference(const Symbol* name, const Span& span) const {
  const Meaning meaning = scopes_.Resolve({name});
  return meaning.variable != nullptr
             ? core::NewLocal(meaning.variable, span)
             : core::NewGlobal(meaning.definition->global, true, span);
}

core::Expr* FrontEnd::Operation(Op op, std::vector<Expr*> operands,
                                const Span& span) const {
  return core::NewPrimitiveCall(primitive_(op), std::move(operands), span);
}

core::Expr* FrontEnd::Choice(Expr* test, Expr* consequent, Expr* alternative,
                             const Span& span) const {
  if (language()->truth == Truth::kAllButZero) {
    test = Operation(Op::kEq,
                     {test, core::NewConstant(Value::Number(0), test->span)},
                     test->span);
    test->incidental = true;
    std::swap(consequent, alternative);
  }
  return core::NewExpr(core::Kind::kIf, span, {test, consequent, alternative});
}

Op FrontEnd::ArithmeticOp(std::string_view word) const {
  if (word == "+") return Op::kAdd;
  if (word == "-") return Op::kSubtract;
  if (word == "*") return Op::kMultiply;
  if (word != "/") return Op::kNone;
  return language()->numbers == Numbers::kWhole ? Op::kWholeQuotient
                                                : Op::kDivide;
}

Result<Program> BracketFrontEnd::ParseAll() {
  Result<SyntaxList> forms = ReadForms(text());
  if (!forms.ok()) return forms.error();
  Program program;
  for (const Syntax* form : *forms) {
    if (auto error = ParseInto(program, Parse(form))) return *error;
  }
  return program;
}

std::nullptr_t BracketFrontEnd::Expected(const Syntax* form,
                                         const std::string& what) {
  return Fail(
      {.span = form->span(), .message = "bad syntax: expected " + what});
}

Task<core::Expr*> BracketFrontEnd::Parse(const Syntax* form) {
  if (form->is_identifier()) co_return Reference(form->symbol(), form->span());
  if (form->is_constant()) {
    co_return core::NewConstant(form->value(), form->span());
  }
  if (form->is_nil()) co_return Expected(form, "something in these brackets");
  co_return co_await ParseList(form);
}

Task<core::Expr*> BracketFrontEnd::ParseLet(const Syntax* form,
                                            const char* shape) {
  if (!IsBinder(form, 2)) co_return Expected(form, shape);
  Expr* value = co_await Parse(form->at(1)->at(1));
  const Variables variables = Bind(std::array{form->at(1)->first()->symbol()});
  Expr* body = co_await Parse(form->at(2));
  co_return Let(variables, std::array{value}, body, form->span());
}

Task<core::Expr*> BracketFrontEnd::ParseFunction(const Syntax* form,
                                                 const char* shape) {
  if (!IsBinder(form, 1)) co_return Expected(form, shape);
  const Variables parameters = Bind(std::array{form->at(1)->first()->symbol()});
  Expr* body = co_await Parse(form->at(2));
  co_return Function(parameters, body, form->span());
}

}  // namespace funclang
