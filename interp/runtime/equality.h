// Equality and hashing of values, for data of any depth, with cycles or not.

#ifndef INTERP_RUNTIME_EQUALITY_H_
#define INTERP_RUNTIME_EQUALITY_H_

#include <cstddef>

#include "interp/runtime/value.h"

namespace funclang {

// The same object or the same number. Zero is minus zero, and NaN is NaN.
inline bool Eqv(Value a, Value b) { return a == b || a.number() == b.number(); }

// Compares the contents of pairs, strings, vectors and boxes. If it posts
// gc::kGaveUp, the answer means nothing.
bool Equal(Value a, Value b);

// Values that are Equal hash alike.
size_t HashValue(Value value);

}  // namespace funclang

#endif  // INTERP_RUNTIME_EQUALITY_H_
