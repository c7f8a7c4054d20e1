// Other scoping rules, as rewritten copies of a function's core tree.
//
// Under dynamic scope a call hands over a scope: the caller's variables by
// name, each in its box. The callee looks up its free names there. It is one
// copy for each function, whatever the caller, and code that asks for none of
// this is untouched.

#ifndef INTERP_CORE_RESCOPE_H_
#define INTERP_CORE_RESCOPE_H_

#include <cstdint>

#include "absl/functional/function_ref.h"
#include "interp/core/tree.h"
#include "interp/runtime/global.h"
#include "interp/runtime/op.h"

namespace funclang::core {

enum class Rescoping : uint8_t {
  // The function looks up its free names in its caller's scope.
  kDynamicFunction,
  // So does every function in the tree, and every call hands over a scope.
  kDynamicEverywhere,
  // The parameters print as their values in the functions that capture them.
  kSubstitution,
};

// The copy still needs Prepare. It shares the variables that are bound outside
// `lambda`. `global_named` gives the global that a dynamic name falls back on.
Lambda* Rescope(const Lambda* lambda, Rescoping how, PrimitiveLookup primitive,
                absl::FunctionRef<Global*(const Symbol*)> global_named);

// A closure of `variant` with the same captured values as `original`.
Closure* CloseLike(const Lambda* variant, Closure* original);

}  // namespace funclang::core

#endif  // INTERP_CORE_RESCOPE_H_
