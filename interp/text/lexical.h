// What the languages' readers have in common: white space, comments,
// brackets, strings, and characters that arrive by pasting from slides.

#ifndef INTERP_TEXT_LEXICAL_H_
#define INTERP_TEXT_LEXICAL_H_

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "interp/text/source.h"

namespace funclang {

// Brackets may nest this deep in source text.
inline constexpr size_t kMaxSourceNesting = 50'000;

inline bool IsOpener(char c) { return c == '(' || c == '[' || c == '{'; }
inline char CloserFor(char opener) {
  if (opener == '(') return ')';
  return opener == '[' ? ']' : '}';
}
inline bool IsCloser(char c) { return c == ')' || c == ']' || c == '}'; }

bool IsWhiteSpace(char32_t c);

// A line ends at LF, CR or CRLF. Source text has only LF, but a port has what
// was written.
inline bool IsLineEnd(char c) { return c == '\n' || c == '\r'; }
// The offset of the first line end from `at` on, or the size if there is none.
size_t FindLineEnd(std::string_view text, size_t at = 0);
// Of the one that is at `at`: 2, 1, or 0 if none is.
size_t LineEndSize(std::string_view text, size_t at);

// The offset of the next thing that is neither white space nor a comment. It
// stops at a block comment that is never closed.
size_t SkipBlank(std::string_view text, size_t at, const Language* language);

// The offset after the string that opens at `at`, or npos if it never closes.
size_t EndOfString(std::string_view text, size_t at);
// The same for whatever is at `at` in which brackets and comments do not count:
// a string, a |name|, a #\( , or else one character.
size_t EndOfUnit(std::string_view text, size_t at, const Language* language);

// What was meant by a character that only looks right. Null for any other.
const char* MeantBy(char32_t c);
// For a character that only looks right, its name and what to type instead.
std::optional<std::string> DescribeLookalike(char32_t c);

// The message for a character that cannot stand where it does.
std::string DescribeStrayCharacter(char32_t c);

// Follows text a line at a time, to tell when it is worth trying to read.
class BracketCounter {
 public:
  explicit BracketCounter(const Language* language) : language_(language) {}

  // `text` is all that was given before, and whole lines more.
  bool IsOpenAfter(std::string_view text);
  // The offsets of the brackets that are then open, outermost first.
  const std::vector<size_t>& open() const { return open_; }
  // Whether it then ends inside a string or a comment, which starts at
  // scanned().
  bool IsInside(std::string_view text) const { return scanned_ < text.size(); }
  size_t scanned() const { return scanned_; }

 private:
  const Language* language_;
  size_t scanned_ = 0;
  std::vector<size_t> open_;
};

}  // namespace funclang

#endif  // INTERP_TEXT_LEXICAL_H_
