// :help NAME. The lines for names are those of docs/reference.md, which is
// built in.

#ifndef TOOLS_COMMAND_HELP_H_
#define TOOLS_COMMAND_HELP_H_

#include <string>

#include "interp/runner/runner.h"

namespace funclang {

// What the name means.
std::string Help(Runner& runner, const Language* language,
                 const std::string& name);

// The reference's lines for a built-in name. Empty if it has none.
std::string ReferenceFor(const std::string& name);

}  // namespace funclang

#endif  // TOOLS_COMMAND_HELP_H_
