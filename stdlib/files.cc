#include "stdlib/files.h"

#include <array>

namespace funclang {

std::span<const LibraryFile> LibraryFiles() {
  static constexpr auto kFiles = std::to_array<LibraryFile>({
#include "stdlib/files.inc"
  });
  return kFiles;
}

}  // namespace funclang
