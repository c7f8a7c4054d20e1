// Continuations for people to look at, as text and as a graph.

#ifndef INTERP_INSPECT_VIEWS_H_
#define INTERP_INSPECT_VIEWS_H_

#include <cstddef>
#include <span>
#include <string>

#include "interp/inspect/pieces.h"
#include "interp/runtime/value.h"

namespace funclang {

// In frames.
size_t ContinuationDepth(AnyContinuation k);
size_t CountFrames(Walker from);

// A line for each function that waits, innermost first, and a count for what is
// past `most_lines`. Like the next two, it gives up if a stop is requested.
std::string ContinuationLines(AnyContinuation k, size_t most_lines);
// The same, except that the simplest delimited ones are a bare expression.
std::string ContinuationToString(AnyContinuation k);

// Graphviz text, in which a frame that several share appears once.
std::string ContinuationsToDot(std::span<const Value> continuations);

}  // namespace funclang

#endif  // INTERP_INSPECT_VIEWS_H_
