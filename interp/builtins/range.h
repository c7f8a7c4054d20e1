// The optional start and end that R7RS gives to string and vector functions,
// and the optional radix of numbers.

#ifndef INTERP_BUILTINS_RANGE_H_
#define INTERP_BUILTINS_RANGE_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "absl/strings/str_cat.h"
#include "gc/heap.h"
#include "interp/machine/machine.h"

namespace funclang {

using Bound = std::optional<uint64_t>;

struct Range {
  size_t size() const { return end - start; }
  size_t start;
  size_t end;
};

// Fails the running primitive, and gives nothing, unless it fits in `length`.
inline std::optional<Range> CheckRange(Machine& machine, Bound start, Bound end,
                                       size_t length) {
  const uint64_t from = start.value_or(0);
  const uint64_t to = end.value_or(length);
  if (from <= to && to <= length) {
    return Range{static_cast<size_t>(from), static_cast<size_t>(to)};
  }
  machine.Fail(absl::StrCat(
      std::string(WithoutPrivateMark(machine.primitive->name)), ": the range ",
      from, " to ", to, " is out of bounds for length ", length));
  return std::nullopt;
}

// Nothing, having failed, if it is out of range.
inline std::optional<size_t> CheckIndex(Machine& machine, uint64_t index,
                                        size_t length) {
  if (index < length) return static_cast<size_t>(index);
  machine.Fail(absl::StrCat(std::string(machine.primitive->name), ": index ",
                            index, " is out of range for length ", length));
  return std::nullopt;
}

// Reserves room for so many items. Nothing if the heap has none.
inline std::optional<size_t> ReserveItems(uint64_t count, size_t bytes_each) {
  if (!gc::Reserve(count * bytes_each)) return std::nullopt;
  return static_cast<size_t>(count);
}

// Nothing, having failed, if it is not a radix.
inline std::optional<int> CheckRadix(Machine& machine, Bound given) {
  const uint64_t radix = given.value_or(10);
  if (radix >= 2 && radix <= 36) return static_cast<int>(radix);
  machine.FailType("a radix from 2 to 36", Value::Count(radix));
  return std::nullopt;
}

}  // namespace funclang

#endif  // INTERP_BUILTINS_RANGE_H_
