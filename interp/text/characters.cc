#include "interp/text/characters.h"

#include <utf8proc.h>

#include <array>
#include <charconv>
#include <cstdint>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_format.h"
#include "interp/text/unicode.h"

namespace funclang {
namespace {

// The first name of each is R7RS's.
constexpr auto kNames =
    std::to_array<std::pair<std::string_view, char32_t>>({{"null", 0},
                                                          {"alarm", 7},
                                                          {"backspace", 8},
                                                          {"tab", 9},
                                                          {"newline", 10},
                                                          {"return", 13},
                                                          {"escape", 27},
                                                          {"space", 32},
                                                          {"delete", 127},
                                                          {"nul", 0},
                                                          {"linefeed", 10},
                                                          {"page", 12},
                                                          {"esc", 27},
                                                          {"altmode", 27},
                                                          {"rubout", 127}});

constexpr char32_t kSharpS = 0xDF;
constexpr char32_t kCapitalIWithDot = 0x130;
constexpr char32_t kCapitalSigma = 0x3A3;
constexpr char32_t kFinalSigma = 0x3C2;

utf8proc_int32_t Code(char32_t c) { return static_cast<utf8proc_int32_t>(c); }
utf8proc_category_t Category(char32_t c) { return utf8proc_category(Code(c)); }

std::u32string Folded(char32_t c) {
  std::array<utf8proc_int32_t, 4> parts{};
  const auto count = utf8proc_decompose_char(
      Code(c), parts.data(), parts.size(), UTF8PROC_CASEFOLD, nullptr);
  return {parts.begin(), parts.begin() + count};
}

// `convert` takes a character and its neighbours, and gives any number.
std::string Converted(std::string_view text, auto convert) {
  std::string result;
  for (char32_t before = 0; !text.empty();) {
    const CodePoint next = DecodeUtf8(text);
    text.remove_prefix(next.bytes);
    const char32_t after = text.empty() ? 0 : DecodeUtf8(text).value;
    for (const char32_t c : convert(before, next.value, after)) {
      result += EncodeUtf8(c);
    }
    before = next.value;
  }
  return result;
}

}  // namespace

bool IsAlphabetic(char32_t c) {
  if (c < 0x80) return absl::ascii_isalpha(static_cast<unsigned char>(c));
  const utf8proc_category_t category = Category(c);
  return (category >= UTF8PROC_CATEGORY_LU &&
          category <= UTF8PROC_CATEGORY_LO) ||
         category == UTF8PROC_CATEGORY_NL;
}

bool IsUpperCase(char32_t c) { return Category(c) == UTF8PROC_CATEGORY_LU; }
bool IsLowerCase(char32_t c) { return Category(c) == UTF8PROC_CATEGORY_LL; }

bool IsUnicodeSpace(char32_t c) {
  if (c < 0x80) return absl::ascii_isspace(static_cast<unsigned char>(c));
  const utf8proc_category_t category = Category(c);
  return c == 0x85 ||
         (category >= UTF8PROC_CATEGORY_ZS && category <= UTF8PROC_CATEGORY_ZP);
}

std::optional<int> DigitValue(char32_t c) {
  if (c < 0x80) {
    return c >= '0' && c <= '9' ? std::optional<int>(c - '0') : std::nullopt;
  }
  // Unicode lays digits out in runs of ten, each from its zero.
  int before = -1;
  for (; Category(c) == UTF8PROC_CATEGORY_ND; --c) ++before;
  return before < 0 ? std::nullopt : std::optional(before % 10);
}

char32_t UpperCase(char32_t c) {
  return c == kSharpS ? c : static_cast<char32_t>(utf8proc_toupper(Code(c)));
}

char32_t LowerCase(char32_t c) {
  return static_cast<char32_t>(utf8proc_tolower(Code(c)));
}

std::string UpperCase(std::string_view text) {
  return Converted(text, [](char32_t, char32_t c, char32_t) {
    // A small letter that has no capital of its own folds to several that do.
    std::u32string parts = IsLowerCase(c) ? Folded(c) : U"";
    if (parts.size() < 2) parts = {c};
    for (char32_t& part : parts) part = UpperCase(part);
    return parts;
  });
}

std::string LowerCase(std::string_view text) {
  return Converted(text, [](char32_t before, char32_t c, char32_t after) {
    if (c == kCapitalIWithDot) return Folded(c);
    const bool ends_word = IsAlphabetic(before) && !IsAlphabetic(after);
    return std::u32string{c == kCapitalSigma && ends_word ? kFinalSigma
                                                          : LowerCase(c)};
  });
}

std::string FoldCase(std::string_view text) {
  return Converted(text,
                   [](char32_t, char32_t c, char32_t) { return Folded(c); });
}

bool IsUtf8(std::string_view bytes) {
  while (!bytes.empty()) {
    utf8proc_int32_t c = 0;
    const utf8proc_ssize_t size = utf8proc_iterate(
        reinterpret_cast<const utf8proc_uint8_t*>(bytes.data()),
        static_cast<utf8proc_ssize_t>(bytes.size()), &c);
    if (size <= 0) return false;
    bytes.remove_prefix(size);
  }
  return true;
}

std::string CharacterName(char32_t c) {
  for (const auto& [name, named] : kNames) {
    if (named == c && named != '\f') return std::string(name);
  }
  return IsControl(c) || IsUnicodeSpace(c)
             ? absl::StrFormat("x%x", static_cast<uint32_t>(c))
             : EncodeUtf8(c);
}

std::optional<char32_t> CharacterFromHex(std::string_view digits) {
  uint32_t value = 0;
  const auto [end, error] =
      std::from_chars(digits.begin(), digits.end(), value, 16);
  if (error != std::errc() || end != digits.end() || !IsScalarValue(value)) {
    return std::nullopt;
  }
  return value;
}

std::optional<char32_t> CharacterNamed(std::string_view name) {
  if (name.empty()) return std::nullopt;
  if (DecodeUtf8(name).bytes == name.size()) return DecodeUtf8(name).value;
  const std::string folded = FoldCase(name);
  for (const auto& [known, c] : kNames) {
    if (known == folded) return c;
  }
  return folded[0] == 'x' ? CharacterFromHex(name.substr(1)) : std::nullopt;
}

}  // namespace funclang
