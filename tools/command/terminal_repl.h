// The read-eval-print loop, on a terminal or from a pipe.

#ifndef TOOLS_COMMAND_TERMINAL_REPL_H_
#define TOOLS_COMMAND_TERMINAL_REPL_H_

#include "interp/runner/runner.h"
#include "interp/text/source.h"
#include "tools/command/flags.h"

namespace funclang {

// On a terminal, --timeout and --max-output apply to each entry. From a pipe,
// the exit status is the highest of `status` and those of the errors met.
int RunRepl(Runner& runner, const Language* language, const Flags& flags,
            int status);

}  // namespace funclang

#endif  // TOOLS_COMMAND_TERMINAL_REPL_H_
