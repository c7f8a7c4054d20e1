// The line that says how a long run is going. It is for a person who is
// watching a terminal, and it leaves nothing behind.

#ifndef TOOLS_COMMAND_STATUS_LINE_H_
#define TOOLS_COMMAND_STATUS_LINE_H_

#include <string>

#include "interp/runner/runner.h"

namespace funclang {

// Such as "3 s, 12M, depth 800,000, sum repeats".
std::string StatusOf(const Progress& progress);

bool CanShowStatusLine();
// In place of the last. An empty one clears it.
void ShowStatusLine(const std::string& text, bool below_cursor = false);

// If there is such a person, has the runner show it.
void OfferStatusLine(Settings& settings);

}  // namespace funclang

#endif  // TOOLS_COMMAND_STATUS_LINE_H_
