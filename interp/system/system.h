// All that the interpreter needs from the system it runs on, but for memory,
// which is in gc/system.h. Each system provides it in a folder of its own, and
// nothing else in interp/ knows which is in use.
//
// A file is a number, as in POSIX, and whatever fails sets errno.

#ifndef INTERP_SYSTEM_SYSTEM_H_
#define INTERP_SYSTEM_SYSTEM_H_

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace funclang::sys {

inline constexpr int kStandardInput = 0;
inline constexpr int kStandardOutput = 1;
inline constexpr int kStandardError = 2;

// Negative if it fails. It does not wait for a pipe to get a writer.
int OpenToRead(const std::string& path);
// Null if it fails. What is left in its buffer is written at exit.
std::FILE* OpenToWrite(const std::string& path);
void Close(int file);
bool Remove(const std::string& path);

// Each gives the bytes that it moved, or -1. With EINTR or EAGAIN, try again.
ptrdiff_t Read(int file, std::span<char> bytes);
ptrdiff_t Write(int file, std::string_view bytes);

enum class Direction : uint8_t { kRead, kWrite };
// Whether a read, or a write of up to kSureWrite bytes, would not wait.
bool IsReadyWithin(int file, Direction direction, int milliseconds);
inline constexpr size_t kSureWrite = 512;

bool IsTerminal(int file);

struct FileFacts {
  // The same by whatever name the file is reached.
  std::pair<uint64_t, uint64_t> identity;
  // A plain file or a folder on a disk. Not a pipe or a device, which give
  // their text only once, nor one of the system's views of a process.
  bool is_stored;
};
// Nothing if there is no such file.
std::optional<FileFacts> FactsOf(const std::string& path);
std::optional<FileFacts> FactsOf(int file);

bool IsAbsolute(const std::string& path);
// Those that may stand between the names in a path. One of them is '/'.
std::string_view Separators();

// What the process has used since some moment. Where that cannot be known, the
// time that has passed.
double ProcessorSeconds();

// Each is NAME=VALUE, and a null ends them.
char** Environment();

// Runs work that has no safe points, and throws what it throws. Where there are
// threads, a requested stop does not wait for it: it is then left to end by
// itself, and this gives false. So it must own all that it uses.
bool RunApart(std::function<void()> work);

}  // namespace funclang::sys

#endif  // INTERP_SYSTEM_SYSTEM_H_
