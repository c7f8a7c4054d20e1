// Continuations for people to look at. A frame's resume point knows the source
// that is waiting and the names of the values saved, so nothing is recorded
// while the program runs.

#ifndef INTERP_INSPECT_VIEWS_H_
#define INTERP_INSPECT_VIEWS_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>

#include "interp/machine/frame.h"
#include "interp/runtime/value.h"

namespace funclang {

// A whole continuation or a delimited one.
struct AnyContinuation {
  static bool Is(Value value) {
    return value.Is<Continuation>() || value.Is<Composable>();
  }
  Value value;
};

size_t ContinuationDepth(AnyContinuation k);

// A line for each frame, innermost first, or a count for those past
// `most_lines`. Like the next, it gives up if a stop is requested.
std::string ContinuationToString(AnyContinuation k,
                                 size_t most_lines = SIZE_MAX);

// Graphviz text, in which a frame that several share appears once.
std::string ContinuationsToDot(std::span<const Value> continuations);

}  // namespace funclang

#endif  // INTERP_INSPECT_VIEWS_H_
