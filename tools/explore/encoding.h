// A recording as bytes, for page/recording.ts to read.
//
// It is a series of tables of numbers, and then the texts, end to end. A table
// is its counts of rows and of columns, and then its cells, column by column.
// Each is the difference from the cell before, which is mostly small, as a
// zigzag varint. So the page need decode no text until it shows it.

#ifndef TOOLS_EXPLORE_ENCODING_H_
#define TOOLS_EXPLORE_ENCODING_H_

#include <cstddef>
#include <string>

#include "interp/record/recording.h"

namespace funclang {

// It has the first `kept` steps and the last, and only what those use.
std::string Encode(const Recording& recording, size_t kept);

}  // namespace funclang

#endif  // TOOLS_EXPLORE_ENCODING_H_
