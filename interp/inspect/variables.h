// The value of a variable, for a person: a function goes by its name, and says
// what it has captured.

#ifndef INTERP_INSPECT_VARIABLES_H_
#define INTERP_INSPECT_VARIABLES_H_

#include <string>

#include "absl/functional/function_ref.h"
#include "interp/runtime/value.h"
#include "interp/text/source.h"

namespace funclang {

// On one line, and short.
std::string ValueInBrief(Value value);
std::string CodeInBrief(const Span& span);

// Such as "n = 1, step = 2". Empty unless it is a user's closure that has any.
std::string CapturedBy(
    Value value, absl::FunctionRef<std::string(Value)> show = ValueInBrief);

}  // namespace funclang

#endif  // INTERP_INSPECT_VARIABLES_H_
