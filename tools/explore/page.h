// Puts a recording in a page that needs nothing else. The recording is encoded,
// deflated and then put in base 64, so no text of the program's is ever read as
// markup.

#ifndef TOOLS_EXPLORE_PAGE_H_
#define TOOLS_EXPLORE_PAGE_H_

#include <cstddef>
#include <string>

#include "interp/record/recording.h"
#include "interp/text/diagnostic.h"

namespace funclang {

inline constexpr size_t kDefaultMostSteps = 100'000;

// It is under 10 MB for each 100,000 steps or part of that: steps are dropped
// if need be.
std::string MakePage(const Recording& recording);
Result<> WritePage(const Recording& recording, const std::string& path);

// Whether the file is missing, or is such a page.
bool MayOverwrite(const std::string& path);

}  // namespace funclang

#endif  // TOOLS_EXPLORE_PAGE_H_
