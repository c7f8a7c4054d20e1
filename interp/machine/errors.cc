#include "interp/machine/errors.h"

#include <algorithm>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "gc/containers.h"
#include "interp/core/tree.h"
#include "interp/print/printer.h"
#include "interp/text/unicode.h"

namespace funclang {
namespace {

constexpr size_t kLongestName = 1000;

const Language* LanguageAt(const Site* site) {
  return site != nullptr ? site->span.source->language : &kFunclang;
}

std::string Plural(size_t count) {
  return absl::StrCat(count, count == 1 ? " argument" : " arguments");
}

std::string DescribeArity(const Arity& arity) {
  if (arity.rest) return "at least " + Plural(arity.required);
  if (arity.optional == 0) return Plural(arity.required);
  return absl::StrCat(arity.required, " to ",
                      Plural(arity.required + arity.optional));
}

bool IsColon(const core::Variable* parameter) {
  const std::string_view name = parameter->name->text();
  return name.starts_with(':') || name.ends_with(':');
}

std::string DescribeParameters(const core::Lambda* lambda) {
  std::vector<std::string> names;
  for (const core::Variable* parameter : lambda->parameters) {
    const bool optional = names.size() >= lambda->arity.required;
    const std::string name = parameter->name->name();
    if (lambda->arity.rest && parameter == lambda->parameters.back()) {
      names.push_back(name + " ...");
    } else {
      names.push_back(optional ? "[" + name + "]" : name);
    }
  }
  return "(" + Abbreviate(absl::StrJoin(names, " "), 100) + ")";
}

}  // namespace

const Site* Machine::Blame() const {
  for (const Site* place : {site, users_call.site()}) {
    if (place == nullptr) continue;
    if (const Site* users = place->InUserCode()) return users;
  }
  return nullptr;
}

void Machine::Place(Error* error) const {
  if (const Site* blamed = Blame()) {
    if (error->span.source == nullptr) error->span = blamed->span;
    error->function = blamed->lambda;
  }
}

Error* Machine::NewError(Value message) const {
  auto* error = gc::New<Error>();
  error->message = message;
  Place(error);
  return error;
}

Value Machine::Fail(Error* error) {
  error_ = error;
  return Value::Failed();
}

Value Machine::Fail(const std::string& message, const std::string& hint) {
  Fail(NewError(String::New(message)));
  return AddHint(hint);
}

Value Machine::AddHint(const std::string& hint) {
  error_->hint = gc::CopyText(hint);
  return Value::Failed();
}

Value Machine::FailType(std::string_view expected, Value got) {
  return Fail(absl::StrCat(std::string(WithoutPrivateMark(primitive->name)),
                           ": expected ", std::string(expected), ", got ",
                           Describe(got)));
}

Value Machine::Halt(Fault fault, Value raised, const Site* where) {
  stop_ =
      new (gc::kHeap) Stop{fault, raised, where != nullptr ? where : Blame(),
                           gc::New<Continuation>(frames.Shared(), marks)};
  stop_->frames = frames;
  return Value::Failed();
}

Value FailUnbound(Machine& machine, const Symbol* name) {
  Error* error = machine.NewError(
      String::New(std::string(LanguageAt(machine.Blame())->unbound) + ": " +
                  Abbreviate(name->text(), kLongestName)));
  // A hint would copy the name many times over.
  if (name->size <= kLongestName) error->cause = Cause::kUnbound;
  error->culprit = name;
  return machine.Fail(error);
}

Value FailNotFunction(Machine& machine, Value callee) {
  Error* error = machine.NewError(
      String::New("Operator not a function in call: got " + Describe(callee)));
  if (machine.site != nullptr && machine.site->span.in_user_code()) {
    error->cause = Cause::kNotFunction;
    error->culprit = callee;
  }
  return machine.Fail(error);
}

Value FailArity(Machine& machine, Value callee, size_t given) {
  std::string name = "a parameter";
  std::string hint;
  Arity arity;
  if (callee.is_closure()) {
    const core::Lambda* lambda = callee.closure()->function->lambda;
    name = lambda->name != nullptr ? lambda->DisplayName() : "the function";
    arity = lambda->arity;
    hint =
        absl::StrCat(name, " has the parameters ", DescribeParameters(lambda),
                     " and was made at ", DescribePlace(lambda->expr->span));
    if (std::ranges::any_of(lambda->parameters, IsColon)) {
      hint +=
          "\nFunclang has no types, so the : and the type are parameters too";
    }
  } else if (callee.Is<Primitive>()) {
    name = WithoutPrivateMark(callee.As<Primitive>()->name);
    arity = callee.As<Primitive>()->arity;
  }
  return machine.Fail(
      absl::StrCat("Argument mismatch in call: ", name, " takes ",
                   DescribeArity(arity), ", got ", given),
      hint);
}

Value FailCondition(Machine& machine, Value condition) {
  Error* error = machine.NewError(
      String::New("Condition not a boolean: got " + Describe(condition)));
  if (machine.site == nullptr || !machine.site->span.in_user_code()) {
    error->hint = "the function that is passed here must give #t or #f";
  } else {
    error->cause = Cause::kCondition;
    error->culprit = condition;
  }
  return machine.Fail(error);
}

}  // namespace funclang
