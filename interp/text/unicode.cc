#include "interp/text/unicode.h"

#include <algorithm>
#include <array>
#include <clocale>
#include <cstdint>
#include <cstring>
#include <cwchar>

namespace funclang {
namespace {

bool IsContinuation(char byte) { return (byte & 0xC0) == 0x80; }
bool IsSurrogate(char32_t c) { return IsHighSurrogate(c) || IsLowSurrogate(c); }

// Most text is ASCII, and can be passed over eight bytes at a time.
bool BeginsWithAsciiWord(std::string_view bytes) {
  uint64_t word = 0;
  if (bytes.size() < sizeof(word)) return false;
  std::memcpy(&word, bytes.data(), sizeof(word));
  return (word & 0x8080'8080'8080'8080) == 0;
}

}  // namespace

CodePoint DecodeSeveralBytes(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const CodePoint invalid = {kReplacementCharacter, 1, false};
  const size_t bytes = 2 + (lead >= 0xE0 ? 1 : 0) + (lead >= 0xF0 ? 1 : 0);
  if (lead < 0xC0 || lead >= 0xF8 || text.size() < bytes) return invalid;
  char32_t value = lead & (0x7FU >> bytes);
  for (const char byte : text.substr(1, bytes - 1)) {
    if (!IsContinuation(byte)) return invalid;
    value = (value << 6) | (byte & 0x3FU);
  }
  constexpr std::array<char32_t, 5> kLeast = {0, 0, 0x80, 0x800, 0x10000};
  if (value < kLeast[bytes] || value > 0x10FFFF || IsSurrogate(value)) {
    return invalid;
  }
  return {value, bytes};
}

size_t ValidUtf8Size(std::string_view bytes) {
  size_t at = 0;
  while (at < bytes.size()) {
    if (BeginsWithAsciiWord(bytes.substr(at))) {
      at += sizeof(uint64_t);
    } else if (const CodePoint next = DecodeUtf8(bytes.substr(at));
               next.valid) {
      at += next.bytes;
    } else {
      break;
    }
  }
  return at;
}

char* WriteUtf8(char32_t c, char* to) {
  if (IsSurrogate(c)) c = kReplacementCharacter;
  const size_t bytes = Utf8Size(c);
  for (size_t i = bytes - 1; i > 0; --i, c >>= 6) {
    to[i] = static_cast<char>(0x80 | (c & 0x3F));
  }
  to[0] = static_cast<char>(bytes == 1 ? c : (0xFF00U >> bytes) | c);
  return to + bytes;
}

std::string EncodeUtf8(char32_t c) {
  std::array<char, 4> bytes{};
  return {bytes.data(), WriteUtf8(c, bytes.data())};
}

size_t CountCodePoints(std::string_view text) {
  const size_t size = text.size();
  while (BeginsWithAsciiWord(text)) text.remove_prefix(sizeof(uint64_t));
  return size - std::ranges::count_if(text, IsContinuation);
}

size_t OffsetOfCodePoint(std::string_view text, size_t index) {
  for (size_t at = 0; at < text.size(); ++at) {
    if (!IsContinuation(text[at]) && index-- == 0) return at;
  }
  return text.size();
}

std::string Abbreviate(std::string_view text, size_t limit) {
  const size_t end = OffsetOfCodePoint(text, limit);
  return std::string(text.substr(0, end)) + (end < text.size() ? "..." : "");
}

std::string AbbreviateStart(std::string_view text, size_t limit) {
  const size_t length = CountCodePoints(text);
  if (length <= limit) return std::string(text);
  return "..." +
         std::string(text.substr(OffsetOfCodePoint(text, length - limit)));
}

size_t DisplayWidth(char32_t c) {
  if (c < 0x80) return 1;
  // The C library has the table, but only in a UTF-8 locale.
  static const auto utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  const auto previous = uselocale(utf8);
  const int width = wcwidth(static_cast<wchar_t>(c));
  uselocale(previous);
  return width < 0 ? 1 : width;
}

}  // namespace funclang
