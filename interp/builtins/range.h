// The optional start and end that R7RS gives to string and vector functions.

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
  machine.Fail(absl::StrCat(std::string(machine.primitive->name),
                            ": the range ", range.start, " to ", range.end,
                            " is out of bounds for length ", length));
  return std::nullopt;
}

}  // namespace funclang

#endif  // INTERP_BUILTINS_RANGE_H_
