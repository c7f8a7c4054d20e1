// Finding and reading the user's files.

#ifndef INTERP_IO_FILES_H_
#define INTERP_IO_FILES_H_

#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "interp/system/system.h"
#include "interp/text/diagnostic.h"
#include "interp/text/source.h"

namespace funclang {

// Looks beside the file that `from` is in, then in the working folder, then in
// each folder of `path`.
Result<std::string> FindFile(const std::string& name, const Span& from,
                             std::span<const std::string> path);

// What a program may do with the system's files.
enum class FileAccess : uint8_t { kNone, kRead, kReadAndWrite };

// The files as a program may use them.
struct ProgramFiles {
  // As FindFile does. `from` is where the program asks.
  Result<std::string> Find(const std::string& name, const Span& from) const;

  FileAccess access;
  std::span<const std::string> path;
};

// Decoded, as source text is: see Input::ReadSource.
Result<std::string> ReadSourceFile(const std::string& path);
// Decoded, with every character that it has.
Result<std::string> ReadTextFile(const std::string& path);
Result<std::string> ReadBinaryFile(const std::string& path);

// From now on this process cannot read that file, by any name. Nor can it read
// any that is not stored, since those may lead to the same text.
void HideFile(const std::optional<sys::FileFacts>& file);

bool SameFile(const std::string& a, const std::string& b);

}  // namespace funclang

#endif  // INTERP_IO_FILES_H_
