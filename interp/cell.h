// What is behind a Handle. Any thread may hold one.

#ifndef INTERP_CELL_H_
#define INTERP_CELL_H_

#include <cstdint>

#include "gc/roots.h"
#include "interp/interpreter.h"
#include "interp/runtime/value.h"

namespace funclang {

// Interpreters are numbered from 1, and a number is never used again.
using Owner = uint64_t;
inline constexpr Owner kAnyone = 0;
inline constexpr Owner kNobody = UINT64_MAX - 1;
// Of a value that could not be made, because the system refused the memory.
inline constexpr Owner kNeverMade = UINT64_MAX;

struct Handle::Cell : gc::Root {
  static Handle Hold(Value value, Owner maker = kAnyone);

  Value value;
  Owner owner;
};

}  // namespace funclang

#endif  // INTERP_CELL_H_
