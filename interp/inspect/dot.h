// Continuations as a graph, in which a frame that several share appears once.

#ifndef INTERP_INSPECT_DOT_H_
#define INTERP_INSPECT_DOT_H_

#include <span>
#include <string>

#include "interp/runtime/value.h"

namespace funclang {

// Graphviz text. It gives up if a stop is requested.
std::string ContinuationsToDot(std::span<const Value> continuations);

}  // namespace funclang

#endif  // INTERP_INSPECT_DOT_H_
