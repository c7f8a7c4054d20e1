// The primitives: one file for each family, and one table row for each. A name
// that begins with % is for stdlib/ alone, and users cannot see it.

#ifndef INTERP_BUILTINS_BUILTINS_H_
#define INTERP_BUILTINS_BUILTINS_H_

#include <span>
#include <vector>

#include "interp/runtime/function.h"
#include "interp/runtime/op.h"

namespace funclang {

std::span<const Primitive> NumberPrimitives();
std::span<const Primitive> DataPrimitives();
std::span<const Primitive> StringPrimitives();
std::span<const Primitive> VectorPrimitives();
std::span<const Primitive> ControlPrimitives();
std::span<const Primitive> VariablePrimitives();
std::span<const Primitive> SystemPrimitives();
// The sister languages' own operators, which no Funclang name gives.
std::span<const Primitive> DialectPrimitives();

// All but the last family.
std::vector<const Primitive*> NamedPrimitives();

const Primitive* PrimitiveFor(Op op);

}  // namespace funclang

#endif  // INTERP_BUILTINS_BUILTINS_H_
