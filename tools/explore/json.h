// A recording as JSON, for page/recording.ts to read.
//
// Each table is one flat list of numbers, which is quick to read. A cell holds
// its difference from the cell above it, which is mostly small.

#ifndef TOOLS_EXPLORE_JSON_H_
#define TOOLS_EXPLORE_JSON_H_

#include <cstddef>
#include <string>

#include "interp/record/recording.h"

namespace funclang {

// It has the first `kept` steps and the last, and only what those use.
std::string ToJson(const Recording& recording, size_t kept);

}  // namespace funclang

#endif  // TOOLS_EXPLORE_JSON_H_
