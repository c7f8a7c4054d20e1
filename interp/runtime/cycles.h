// Finding where data meets itself, at any depth. These may collect. They give
// up, with an answer that means nothing, if a stop is requested or the heap has
// no room.

#ifndef INTERP_RUNTIME_CYCLES_H_
#define INTERP_RUNTIME_CYCLES_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "interp/runtime/value.h"

namespace funclang {

// What a box, a vector or a record's instance holds. Empty for any other
// value.
std::span<const Value> ContentsOf(Value value);

// Looks at no more than `most_steps` parts, and needs no table.
bool HasCycle(Value value, size_t most_steps = SIZE_MAX);

// The pairs and containers that are met again inside themselves, or, with
// `or_shared`, met again anywhere.
std::vector<Value> FindRepeated(Value value, bool or_shared);

}  // namespace funclang

#endif  // INTERP_RUNTIME_CYCLES_H_
