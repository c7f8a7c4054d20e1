// The funclang command.

#ifndef TOOLS_COMMAND_COMMAND_H_
#define TOOLS_COMMAND_COMMAND_H_

namespace funclang {

// Gives the exit status. Only tests turn the optimizer off.
int RunCommand(int argc, char** argv, bool optimize = true);

}  // namespace funclang

#endif  // TOOLS_COMMAND_COMMAND_H_
