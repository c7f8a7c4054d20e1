// The value of a variable, for a person: a function goes by its name, and says
// what it has captured.

#ifndef INTERP_INSPECT_VARIABLES_H_
#define INTERP_INSPECT_VARIABLES_H_

#include <cstddef>
#include <string>

#include "interp/print/style.h"
#include "interp/runtime/value.h"
#include "interp/text/source.h"

namespace funclang {

inline constexpr size_t kLongestInBrief = 60;

// On one line, and short.
std::string ValueInBrief(Value value, ContinuationNames* names = nullptr);
std::string CodeInBrief(const Span& span, size_t limit = kLongestInBrief);

// Such as "n = 1, step = 2". Empty unless it is a user's closure that has any.
std::string CapturedBy(Value value, ContinuationNames* names = nullptr);

// Whether any of that text could come to be different.
bool CanChange(Value value);

}  // namespace funclang

#endif  // INTERP_INSPECT_VARIABLES_H_
