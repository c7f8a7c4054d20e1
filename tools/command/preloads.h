// What the command line asks to have loaded before the program.

#ifndef TOOLS_COMMAND_PRELOADS_H_
#define TOOLS_COMMAND_PRELOADS_H_

#include "interp/session/session.h"
#include "interp/text/diagnostic.h"
#include "tools/command/flags.h"

namespace funclang {

Result<> LoadPreloads(Session& session, const Flags& flags,
                      const Language* language);

}  // namespace funclang

#endif  // TOOLS_COMMAND_PRELOADS_H_
