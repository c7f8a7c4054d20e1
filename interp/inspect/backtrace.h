// The pending calls of an error report, in a few lines however many there are.

#ifndef INTERP_INSPECT_BACKTRACE_H_
#define INTERP_INSPECT_BACKTRACE_H_

#include <cstddef>
#include <string>

#include "interp/machine/mark.h"
#include "interp/text/source.h"

namespace funclang {

struct Backtrace {
  // Innermost first, with repeats and cycles folded.
  std::string lines;
  // The function that has the most calls pending, and how many.
  std::string commonest;
  size_t commonest_count = 0;
};

// Leaves out the frame of the failing call itself, which is at `failure`.
Backtrace MakeBacktrace(const Continuation* k, const Span& failure);

}  // namespace funclang

#endif  // INTERP_INSPECT_BACKTRACE_H_
