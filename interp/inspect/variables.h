// The value of a variable, for a person: a function goes by its name, and says
// what it has captured.

#ifndef INTERP_INSPECT_VARIABLES_H_
#define INTERP_INSPECT_VARIABLES_H_

#include <cstddef>
#include <optional>
#include <string>

#include "interp/core/tree.h"
#include "interp/print/style.h"
#include "interp/runtime/value.h"
#include "interp/text/source.h"

namespace funclang {

inline constexpr size_t kLongestInBrief = 60;

// Several values become the list (values 1 2). Any other is itself.
Value AsShown(Value value);
// On one line, and short.
std::string ValueInBrief(Value value, ContinuationNames* names = nullptr,
                         size_t limit = kLongestInBrief);
std::string CodeInBrief(const Span& span, size_t limit = kLongestInBrief);

// Whether the user wrote it, and not a macro as a helper of its own.
bool IsUsersOwn(const core::Lambda* lambda);

// Nothing unless it is a function whose name a person would know.
std::optional<std::string> FunctionName(Value value);

// Whether it is a closure over some variable of the user's.
bool HasCaptured(Value value);
// Such as "n = 1, step = 2". Empty if it has not.
std::string CapturedBy(Value value, ContinuationNames* names = nullptr);

// Whether it is a helper of the library's. What that captures is only a part of
// some other event.
bool IsLibrarysOwn(Value function);

// Whether the text of the value could come to be different.
bool CanChange(Value value);

}  // namespace funclang

#endif  // INTERP_INSPECT_VARIABLES_H_
