// The Funclang files of this folder, built into the program.
//
//   base/      derived syntax and control; always there
//   prelude/   the default prelude
//   std/       the libraries that (require "std/NAME") gives
//
// Each definition starts a line, and is read only when it is first needed. A
// name that begins with % is private to the library.

#ifndef STDLIB_FILES_H_
#define STDLIB_FILES_H_

#include <span>
#include <string_view>

namespace funclang {

struct LibraryFile {
  std::string_view path;  // Such as "stdlib/std/amb.fl".
  std::string_view text;
};

std::span<const LibraryFile> LibraryFiles();

}  // namespace funclang

#endif  // STDLIB_FILES_H_
