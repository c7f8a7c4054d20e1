#include "interp/inspect/variables.h"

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

std::string ValueInBrief(Value value, ContinuationNames* names) {
  value = Settled(value);
  if (value == Value::Unbound() || value.Is<Deferred>()) {
    return "not yet computed";
  }
  if (value == Value::Absent()) return "left out";
  if (value == Value::Unit()) return "unit";
  if (value.Is<Primitive>()) {
    return "function " +
           std::string(WithoutPrivateMark(value.As<Primitive>()->name));
  }
  if (value.Is<Record>() && value.As<Record>()->type == ValuesName()) {
    return Describe(Cons(ValuesName(), value.As<Record>()->contents),
                    kLongestInBrief, /*display=*/false, names);
  }
  if (!value.is_closure()) {
    return Describe(value, kLongestInBrief, /*display=*/false, names);
  }
  const core::Lambda* lambda = value.closure()->function->lambda;
  const Span& span = lambda->expr->span;
  if (!span.in_user_code() && lambda->enclosing != nullptr) {
    return "a library function";
  }
  if (!span.in_user_code() ||
      (lambda->name != nullptr && lambda->is_users_function())) {
    return "function " + Abbreviate(lambda->DisplayName(), kLongestInBrief);
  }
  return CodeInBrief(span);
}

std::string CapturedBy(Value value, ContinuationNames* names) {
  if (!value.is_closure()) return "";
  const core::Lambda* lambda = value.closure()->function->lambda;
  std::vector<std::string> parts;
  for (size_t i = 0;
       i < lambda->captured.size() && lambda->expr->span.in_user_code(); ++i) {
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

bool CanChange(Value value) {
  if (value.is_closure()) return value.closure()->function->captured_count > 0;
  return value.is_pair() || (value.is_object() && !IsNumber(value) &&
                             !value.Is<Symbol>() && !value.is_procedure());
}

}  // namespace funclang
