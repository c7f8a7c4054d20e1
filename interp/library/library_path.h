// A library's name as a path, which is how both the index and the file system
// find it: (srfi 1) is srfi/1.

#ifndef INTERP_LIBRARY_LIBRARY_PATH_H_
#define INTERP_LIBRARY_LIBRARY_PATH_H_

#include <optional>
#include <string>

#include "interp/runtime/objects.h"
#include "interp/runtime/value.h"

namespace funclang {

// Nothing if it is not a name. R6RS's versions, as in (rnrs (6)), are
// dropped.
inline std::optional<std::string> LibraryPath(Value name) {
  if (ListLength(name).value_or(0) == 0) return std::nullopt;
  std::string path;
  for (; name.is_pair(); name = name.pair()->cdr) {
    const Value part = name.pair()->car;
    if (part.is_pair() && name.pair()->cdr.is_nil() && !path.empty()) break;
    if (!part.Is<Symbol>() && !(part.is_integer() && part.integer() >= 0)) {
      return std::nullopt;
    }
    if (!path.empty()) path += '/';
    const std::string word = part.is_integer() ? std::to_string(part.integer())
                                               : part.As<Symbol>()->name();
    // R6RS has no numbers in names, and writes (srfi :1).
    path += path == "srfi/" && word.starts_with(':') ? word.substr(1) : word;
  }
  return path;
}

}  // namespace funclang

#endif  // INTERP_LIBRARY_LIBRARY_PATH_H_
