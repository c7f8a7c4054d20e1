#include "interp/machine/errors.h"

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

Language LanguageAt(const Site* site) {
  return site != nullptr ? site->span.source->language : Language::kFunclang;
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
  if (site != nullptr && site->span.in_user_code()) return site;
  // A tail call left no frame, but it is the latest call from the user's code
  // if the frame that it was to return to comes first.
  const Mark* rest = marks;
  TailCallNote latest = note;
  for (Frames k = frames;;) {
    if (k.top()->resume == latest.resume) return latest.site;
    if (!k.empty()) {
      if (SiteOf(k.top())->span.in_user_code()) return SiteOf(k.top());
      k = k.top()->link;
    } else if (rest != nullptr) {
      k = rest->frames;
      latest = rest->note;
      rest = rest->next;
    } else {
      return nullptr;
    }
  }
}

Error* Machine::NewError(Value message) const {
  auto* error = gc::New<Error>();
  error->message = message;
  if (const Site* blamed = Blame()) {
    error->span = blamed->span;
    error->function = blamed->code->function->lambda;
  }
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
  return Fail(absl::StrCat(std::string(primitive->name), ": expected ",
                           std::string(expected), ", got ", Describe(got)));
}

Value Machine::Halt(Fault fault, Value raised, const Site* where) {
  stop_ =
      new (gc::kHeap) Stop{fault, raised, where != nullptr ? where : Blame(),
                           gc::New<Continuation>(frames.Shared(), marks)};
  return Value::Failed();
}

Value FailUnbound(Machine& machine, const Symbol* name) {
  const char* opening = LanguageAt(machine.Blame()) == Language::kFlang
                            ? "free identifier: "
                            : "No binding found for name: ";
  Error* error = machine.NewError(String::New(opening + name->name()));
  error->unbound_name = name;
  return machine.Fail(error);
}

Value FailNotFunction(Machine& machine, Value callee) {
  const bool may_be_data =
      LanguageAt(machine.Blame()) == Language::kFunclang && callee.is_number();
  return machine.Fail(
      "Operator not a function in call: got " + Describe(callee),
      may_be_data ? "( ) calls its first item, as in (+ 1 2); a list is made "
                    "by (list 1 2)"
                  : "");
}

Value FailArity(Machine& machine, Value callee, size_t given) {
  std::string name = "a continuation";
  std::string hint;
  Arity arity = {.required = 1};
  if (callee.is_closure()) {
    const core::Lambda* lambda = callee.closure()->function->lambda;
    name = lambda->name != nullptr ? lambda->name->name() : "the function";
    arity = lambda->arity;
    hint =
        absl::StrCat(name, " has the parameters ", DescribeParameters(lambda),
                     " and was made at ", DescribePlace(lambda->expr->span));
  } else if (callee.Is<Primitive>()) {
    name = callee.As<Primitive>()->name;
    arity = callee.As<Primitive>()->arity;
  } else if (callee.Is<Parameter>()) {
    name = "a parameter";
    arity = {};
  }
  return machine.Fail(
      absl::StrCat("Argument mismatch in call: ", name, " takes ",
                   DescribeArity(arity), ", got ", given),
      hint);
}

Value FailCondition(Machine& machine, Value condition) {
  return machine.Fail("Condition not a boolean: got " + Describe(condition),
                      "with --lenient, anything but #f is true, as in Scheme");
}

}  // namespace funclang
