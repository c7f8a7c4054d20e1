// How the command tells of a failure: on standard error, and by its status.

#ifndef TOOLS_COMMAND_FAILURE_H_
#define TOOLS_COMMAND_FAILURE_H_

#include "interp/runner/runner.h"
#include "interp/text/diagnostic.h"

namespace funclang {

// Prints it, in colour on a terminal, and gives its exit status.
int ReportFailure(const Diagnostic& diagnostic);
// The same, after what the program has printed.
int ReportFailure(Runner& runner, const Diagnostic& diagnostic);

// Whether this status came from Ctrl-C, and not from the program's `exit`.
bool IsForInterrupt(int status);

// Whether the entries after it are not to run, when they come from a pipe.
inline bool EndsPipe(Fault fault) { return fault >= Fault::kTimeout; }

}  // namespace funclang

#endif  // TOOLS_COMMAND_FAILURE_H_
