// What the command needs of its own process. Each system provides the headers
// of this folder in a folder of its own.

#ifndef TOOLS_SYSTEM_PROCESS_H_
#define TOOLS_SYSTEM_PROCESS_H_

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace funclang::sys {

// Makes Ctrl-C and the timer into requests to stop, and a failed write into an
// error that the writer sees.
void CatchStops();
// Zero stops the timer.
void StartTimer(double seconds);
// Has the machine asked how it is going, a few times for each second of work.
void AskForProgress();
// As if Ctrl-C had never been caught. A shell stops its own loop or script only
// for that: the same number as an exit status is not enough.
void EndByInterrupt();

// The width of the terminal that standard error is, or 0 if it is not known.
// Nothing while this is a job in the background.
std::optional<size_t> ColumnsInForeground();
// From now on, standard input is empty, and output and errors are dropped.
void DisconnectStandardFiles();

// In zlib's format. Throws std::bad_alloc if the system refuses the memory.
std::string Deflate(std::string_view bytes);

}  // namespace funclang::sys

#endif  // TOOLS_SYSTEM_PROCESS_H_
