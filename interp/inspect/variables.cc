#include "interp/inspect/variables.h"

#include <algorithm>
#include <cstddef>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "interp/core/tree.h"
#include "interp/inspect/shorten.h"
#include "interp/print/printer.h"
#include "interp/runtime/function.h"
#include "interp/runtime/global.h"
#include "interp/text/unicode.h"

namespace funclang {
namespace {

constexpr size_t kMostCaptured = 12;

}  // namespace

std::string CodeInBrief(const Span& span, size_t limit) {
  // Cut first, since a function may be long and is shown at every step.
  constexpr size_t kLongestRead = 4000;
  const std::string start = Abbreviate(span.text(), kLongestRead);
  return Shorten(OnOneLine(start, span.source->language), limit);
}

Value AsShown(Value value) {
  const bool is_several =
      value.Is<Record>() && value.As<Record>()->type == ValuesName();
  return is_several ? Cons(ValuesName(), value.As<Record>()->contents) : value;
}

bool IsUsersOwn(const core::Lambda* lambda) {
  return lambda->is_users_function() &&
         (lambda->self == nullptr || lambda->self->written);
}

std::optional<std::string> FunctionName(Value value) {
  if (value.Is<Primitive>()) {
    return std::string(WithoutPrivateMark(value.As<Primitive>()->name));
  }
  if (!value.is_closure()) return std::nullopt;
  const core::Lambda* lambda = value.closure()->function->lambda;
  const bool has_name =
      lambda->expr->span.in_user_code()
          ? lambda->name != nullptr && lambda->is_users_function()
          : lambda->enclosing == nullptr;
  if (!has_name) return std::nullopt;
  return Abbreviate(lambda->DisplayName(), kLongestInBrief);
}

std::string ValueInBrief(Value value, ContinuationNames* names, size_t limit) {
  value = Settled(value);
  if (value == Value::Unbound() || value.Is<Deferred>()) {
    return "not yet computed";
  }
  if (value == Value::Absent()) return "left out";
  if (value == Value::Unit()) return "unit";
  if (const std::optional<std::string> name = FunctionName(value)) {
    return "function " + *name;
  }
  if (value.is_closure()) {
    const core::Expr* expr = value.closure()->function->lambda->expr;
    if (!expr->span.in_user_code()) return "a library function";
    // Its text is that of the whole use of the macro.
    return expr->incidental
               ? "a function from " + CodeInBrief(expr->span, limit / 2)
               : CodeInBrief(expr->span, limit);
  }
  return Describe(AsShown(value), limit, /*display=*/false, names);
}

bool HasCaptured(Value value) {
  if (!value.is_closure()) return false;
  const core::Lambda* lambda = value.closure()->function->lambda;
  return lambda->expr->span.in_user_code() &&
         std::ranges::any_of(lambda->captured, &core::Variable::written);
}

std::string CapturedBy(Value value, ContinuationNames* names) {
  if (!HasCaptured(value)) return "";
  const core::Lambda* lambda = value.closure()->function->lambda;
  std::vector<std::string> parts;
  for (size_t i = 0; i < lambda->captured.size(); ++i) {
    const core::Variable* variable = lambda->captured[i];
    if (!variable->written) continue;
    if (parts.size() == kMostCaptured) {
      return absl::StrJoin(parts, ", ") + ", ...";
    }
    const Value held = value.closure()->captured()[i];
    parts.push_back(absl::StrCat(variable->name->name(), " = ",
                                 ValueInBrief(variable->ValueIn(held), names)));
  }
  return absl::StrJoin(parts, ", ");
}

bool IsLibrarysOwn(Value function) {
  return function.is_closure() &&
         function.closure()->function->lambda->is_private();
}

bool CanChange(Value value) {
  if (value.is_closure()) return value.closure()->function->captured_count > 0;
  return value.is_pair() || (value.is_object() && !IsNumber(value) &&
                             !value.Is<Symbol>() && !value.is_procedure());
}

}  // namespace funclang
