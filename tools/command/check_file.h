// Checks one file against a sheet. The file is loaded once, and the set-up is
// run as it comes. Each test runs in a copy of the process, so it can leave
// nothing behind.

#ifndef TOOLS_COMMAND_CHECK_FILE_H_
#define TOOLS_COMMAND_CHECK_FILE_H_

#include <string>

#include "tools/check/sheet.h"
#include "tools/command/flags.h"
#include "tools/system/child_process.h"

namespace funclang {

// Call it in a process of its own. What it sends is for Outcome::Receive.
void CheckFile(const Flags& flags, const Sheet& sheet, const std::string& file,
               const sys::ChildProcess::Send& send);

}  // namespace funclang

#endif  // TOOLS_COMMAND_CHECK_FILE_H_
