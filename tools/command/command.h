// The funclang command.

#ifndef TOOLS_COMMAND_COMMAND_H_
#define TOOLS_COMMAND_COMMAND_H_

namespace funclang {

struct Settings;

// Gives the exit status. Only tests adjust the settings that the flags give.
int RunCommand(int argc, char** argv, void (*adjust)(Settings&) = nullptr);

}  // namespace funclang

#endif  // TOOLS_COMMAND_COMMAND_H_
