// The process's side of things: standard error, signals and exit statuses.

#ifndef TOOLS_COMMAND_TERMINAL_H_
#define TOOLS_COMMAND_TERMINAL_H_

#include "interp/session/session.h"
#include "interp/text/diagnostic.h"

namespace funclang {

// Prints it, in colour on a terminal, and gives its exit status.
int ReportFailure(const Diagnostic& diagnostic);
// The same, after what the program has printed.
int ReportFailure(Session& session, const Diagnostic& diagnostic);

// A shell stops its own loop or script only if the command died of the signal:
// the same number as an exit status is not enough.
void EndBySignalIfInterrupted(int status);

// Makes Ctrl-C and the timer into stop requests, and a failed write into an
// error that the writer sees.
void InstallSignalHandlers();
// Zero stops the timer.
void StartTimer(double seconds);

}  // namespace funclang

#endif  // TOOLS_COMMAND_TERMINAL_H_
