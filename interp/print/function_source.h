// A function prints as its source, on one line.

#ifndef INTERP_PRINT_FUNCTION_SOURCE_H_
#define INTERP_PRINT_FUNCTION_SOURCE_H_

#include <optional>
#include <string>
#include <vector>

#include "interp/runtime/function.h"
#include "interp/runtime/value.h"

namespace funclang {

// Some text, and then perhaps a value that was substituted into the function.
// The printer takes the values, since they can nest without bound.
struct SourcePiece {
  std::string text;
  std::optional<Value> value;
};

std::vector<SourcePiece> SourceOf(Closure* closure, bool classic);

}  // namespace funclang

#endif  // INTERP_PRINT_FUNCTION_SOURCE_H_
