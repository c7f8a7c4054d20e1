// Continuations for people to look at, as text.

#ifndef INTERP_INSPECT_VIEWS_H_
#define INTERP_INSPECT_VIEWS_H_

#include <cstddef>
#include <string>

#include "interp/inspect/pieces.h"
#include "interp/runtime/value.h"

namespace funclang {

// In frames.
size_t ContinuationDepth(AnyContinuation k);
size_t CountFrames(Walker from);

// A line for each function that waits, innermost first, and a count for what is
// past `most_lines`. Like the next, it gives up if a stop is requested.
std::string ContinuationLines(AnyContinuation k, size_t most_lines);
// The same, except that the simplest delimited ones are a bare expression.
std::string ContinuationToString(AnyContinuation k);

// Where a delimited continuation ends. Empty for a whole one.
std::string EndingOf(AnyContinuation k);
// Whether text this long, and the copies made of it, can still be had.
bool MayGrow(const std::string& text, size_t other_bytes = 0);

}  // namespace funclang

#endif  // INTERP_INSPECT_VIEWS_H_
