// Numbers as text, where they may be exact. Either way may collect.

#ifndef INTERP_NUMBERS_EXACT_TEXT_H_
#define INTERP_NUMBERS_EXACT_TEXT_H_

#include <optional>
#include <string>
#include <string_view>

#include "interp/runtime/value.h"

namespace funclang::numbers {

// As R7RS reads one: 12, -1/3, 1.5e3, #xFF, #e0.1, #b0.1, +inf.0. Nothing if it
// is not a number, or if a stop is requested.
std::optional<Value> Parse(std::string_view text, int radix = 10);

// Of an exact number. It is cut short if a stop is requested.
std::string FormatExact(Value exact, int radix = 10);
// So that it reads back as inexact: 1.0, 1.0e+21, -0.0, +inf.0.
std::string FormatInexact(double number, int radix = 10);

}  // namespace funclang::numbers

#endif  // INTERP_NUMBERS_EXACT_TEXT_H_
