// --check: reads the sheet, checks as many files at once as the machine has
// room for, and prints the report.

#ifndef TOOLS_COMMAND_CHECK_ALL_H_
#define TOOLS_COMMAND_CHECK_ALL_H_

#include "tools/command/flags.h"

namespace funclang {

// Gives the exit status.
int CheckAll(const Flags& flags);

}  // namespace funclang

#endif  // TOOLS_COMMAND_CHECK_ALL_H_
