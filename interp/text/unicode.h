// UTF-8, which is how all text is held once it has been read.

#ifndef INTERP_TEXT_UNICODE_H_
#define INTERP_TEXT_UNICODE_H_

#include <cstddef>
#include <string>
#include <string_view>

namespace funclang {

inline constexpr char32_t kReplacementCharacter = 0xFFFD;

struct CodePoint {
  char32_t value;
  size_t bytes;
  bool valid = true;
};

// For DecodeUtf8, if the first byte is not ASCII.
CodePoint DecodeSeveralBytes(std::string_view text);
// The first code point of text that is not empty. A bad byte stands alone.
inline CodePoint DecodeUtf8(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  return lead < 0x80 ? CodePoint{lead, 1} : DecodeSeveralBytes(text);
}
// The size of its longest beginning that is good UTF-8.
size_t ValidUtf8Size(std::string_view bytes);
inline bool IsUtf8(std::string_view bytes) {
  return ValidUtf8Size(bytes) == bytes.size();
}
// Half of a surrogate pair becomes the replacement character.
std::string EncodeUtf8(char32_t c);
// The same in place. It gives the end of what it wrote.
char* WriteUtf8(char32_t c, char* to);
inline size_t Utf8Size(char32_t c) {
  return 1 + (c >= 0x80 ? 1 : 0) + (c >= 0x800 ? 1 : 0) +
         (c >= 0x10000 ? 1 : 0);
}

size_t CountCodePoints(std::string_view text);
// The offset of code point number `index`, or the size if there are fewer.
size_t OffsetOfCodePoint(std::string_view text, size_t index);

// At most `limit` code points, ending in "..." if some were dropped.
std::string Abbreviate(std::string_view text, size_t limit);
// The same, but it keeps the end.
std::string AbbreviateStart(std::string_view text, size_t limit);

inline bool IsControl(char32_t c) {
  return c < 0x20 || (c >= 0x7F && c < 0xA0);
}
inline bool IsHighSurrogate(char32_t c) { return c >= 0xD800 && c < 0xDC00; }
inline bool IsLowSurrogate(char32_t c) { return c >= 0xDC00 && c < 0xE000; }
inline bool IsScalarValue(uint64_t code) {
  return code <= 0x10FFFF && (code < 0xD800 || code >= 0xE000);
}
inline char32_t JoinSurrogates(char32_t high, char32_t low) {
  return 0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00);
}

// Terminal columns: 0 for a combining mark, 2 for East Asian text and emoji.
size_t DisplayWidth(char32_t c);

}  // namespace funclang

#endif  // INTERP_TEXT_UNICODE_H_
