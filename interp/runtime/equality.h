// Equality and hashing of values, for data of any depth, with cycles or not.

#ifndef INTERP_RUNTIME_EQUALITY_H_
#define INTERP_RUNTIME_EQUALITY_H_

#include <cstddef>
#include <cstdint>

#include "interp/runtime/value.h"

namespace funclang {

// The same object or the same number, where all numbers are doubles. Zero is
// minus zero, and NaN is NaN.
inline bool Eqv(Value a, Value b) { return a == b || a.number() == b.number(); }
// The same where numbers may be exact: 1 is not 1.0, and nor is 0.0 minus zero.
bool ExactEqv(Value a, Value b);

enum class Sameness : uint8_t {
  // The contents of pairs, strings, vectors, bytevectors and boxes, down to Eqv
  // or down to ExactEqv.
  kContents,
  kExactContents,
  kExactEqv,
};

// If it posts gc::kGaveUp, the answer means nothing.
bool Equal(Value a, Value b, Sameness how = Sameness::kContents);

// Values that are Equal hash alike. It looks at no more than so many parts of a
// container, and so ends on a cycle.
inline constexpr size_t kUsualHashedParts = 1024;
size_t HashValue(Value value, Sameness how = Sameness::kContents,
                 size_t most_parts = kUsualHashedParts);

}  // namespace funclang

#endif  // INTERP_RUNTIME_EQUALITY_H_
