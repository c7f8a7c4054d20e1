// The optional start and end that R7RS gives to string and vector functions,
// and the optional radix of numbers.

#ifndef INTERP_BUILTINS_RANGE_H_
#define INTERP_BUILTINS_RANGE_H_

#include <cstddef>
#include <optional>
#include <string>

#include "absl/strings/str_cat.h"
#include "interp/machine/machine.h"

namespace funclang {

using Bound = std::optional<size_t>;

struct Range {
  size_t size() const { return end - start; }
  size_t start;
  size_t end;
};

// Fails the running primitive, and gives nothing, unless it fits in `length`.
inline std::optional<Range> CheckRange(Machine& machine, Bound start, Bound end,
                                       size_t length) {
  const Range range = {start.value_or(0), end.value_or(length)};
  if (range.start <= range.end && range.end <= length) return range;
  machine.Fail(absl::StrCat(
      std::string(WithoutPrivateMark(machine.primitive->name)), ": the range ",
      range.start, " to ", range.end, " is out of bounds for length ", length));
  return std::nullopt;
}

// False, having failed, if it is out of range.
inline bool CheckIndex(Machine& machine, size_t index, size_t length) {
  if (index < length) return true;
  machine.Fail(absl::StrCat(std::string(machine.primitive->name), ": index ",
                            index, " is out of range for length ", length));
  return false;
}

// Nothing, having failed, if it is not a radix.
inline std::optional<int> CheckRadix(Machine& machine, Bound given) {
  const size_t radix = given.value_or(10);
  if (radix >= 2 && radix <= 36) return static_cast<int>(radix);
  machine.FailType("a radix from 2 to 36", Value::Count(radix));
  return std::nullopt;
}

}  // namespace funclang

#endif  // INTERP_BUILTINS_RANGE_H_
