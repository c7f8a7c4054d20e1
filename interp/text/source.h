// Program text and places in it. Every later form of a program, down to a
// frame on the heap, keeps a Span that leads back here.

#ifndef INTERP_TEXT_SOURCE_H_
#define INTERP_TEXT_SOURCE_H_

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "interp/text/language.h"

namespace funclang {

// Who wrote a text. An error in the built-in library is blamed on its caller.
enum class Origin : uint8_t {
  kUser,
  kBase,     // stdlib/base/
  kPrelude,  // stdlib/prelude/
  kStd,      // stdlib/std/
};

// Lives on the collected heap, as do its name and text unless they are static.
struct Source {
  std::string_view name;
  std::string_view text;  // UTF-8, with LF line ends.
  const Language* language = &kFunclang;
  uint32_t first_line = 1;
  bool is_file = false;
  Origin origin = Origin::kUser;
};

// Copies the name and text to the heap.
const Source* NewSource(const Source& source);

struct Span {
  std::string_view text() const {
    return source == nullptr ? "" : source->text.substr(begin, end - begin);
  }
  bool in_user_code() const {
    return source != nullptr && source->origin == Origin::kUser;
  }
  bool Contains(const Span& other) const {
    return source == other.source && begin <= other.begin && other.end <= end;
  }
  bool operator==(const Span&) const = default;

  const Source* source = nullptr;
  uint32_t begin = 0;
  uint32_t end = 0;
};

inline Span WholeOf(const Source* source) {
  return {source, 0, static_cast<uint32_t>(source->text.size())};
}

// Hears a translation a stretch at a time, each with the part of the program
// that it stands for.
using StretchSink = std::function<void(std::string_view text, const Span&)>;

struct Position {
  uint32_t line;
  uint32_t column;  // In code points, from 1.
  Span whole_line;
};

Position Locate(const Span& span);

// "file:line:column"
std::string DescribePlace(const Span& span);

// The text with comments dropped and each run of white space made one space.
std::string OnOneLine(std::string_view text, const Language* language);

}  // namespace funclang

#endif  // INTERP_TEXT_SOURCE_H_
