#include "interp/text/characters.h"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <span>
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

struct CodeRange {
  char32_t first;
  char32_t last;
};
struct ShortFolding {
  char32_t from;
  char32_t to;
};
// Of a character whose upper case is several, as SS is of ß.
struct LongCapital {
  char32_t small;
  std::u32string_view capitals;
};
#include "interp/text/unicode_tables.inc"

bool IsIn(std::span<const CodeRange> ranges, char32_t c) {
  const auto range = std::ranges::lower_bound(ranges, c, {}, &CodeRange::last);
  return range != ranges.end() && range->first <= c;
}

// `convert` takes a character and the text after it, and gives any number.
std::string Converted(std::string_view text, auto convert) {
  std::string result;
  result.reserve(text.size());
  while (!text.empty()) {
    const CodePoint next = DecodeUtf8(text);
    text.remove_prefix(next.bytes);
    for (const char32_t c : convert(next.value, text)) result += EncodeUtf8(c);
  }
  return result;
}

// It looks past accents, apostrophes and the like.
bool StartsWithCased(std::string_view text) {
  while (!text.empty()) {
    const CodePoint next = DecodeUtf8(text);
    if (!IsIn(kCaseIgnorable, next.value)) return IsIn(kCased, next.value);
    text.remove_prefix(next.bytes);
  }
  return false;
}

}  // namespace

bool IsAlphabetic(char32_t c) { return IsIn(kAlphabetic, c); }
bool IsUpperCase(char32_t c) { return IsIn(kUppercase, c); }
bool IsLowerCase(char32_t c) { return IsIn(kLowercase, c); }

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

// One that would fold to several stays as it is, unless Unicode says otherwise.
char32_t FoldCase(char32_t c) {
  const std::u32string folded = Folded(c);
  if (folded.size() == 1) return folded[0];
  const auto found = std::ranges::find(kShortFoldings, c, &ShortFolding::from);
  return found != kShortFoldings.end() ? found->to : c;
}

std::string UpperCase(std::string_view text) {
  return Converted(text, [](char32_t c, std::string_view /*after*/) {
    const auto special =
        c < kSharpS ? kLongCapitals.end()
                    : std::ranges::find(kLongCapitals, c, &LongCapital::small);
    return special != kLongCapitals.end() ? std::u32string(special->capitals)
                                          : std::u32string{UpperCase(c)};
  });
}

std::string LowerCase(std::string_view text) {
  bool follows_cased = false;
  return Converted(text, [&follows_cased](char32_t c, std::string_view after) {
    const bool is_final_sigma =
        c == kCapitalSigma && follows_cased && !StartsWithCased(after);
    if (!IsIn(kCaseIgnorable, c)) follows_cased = IsIn(kCased, c);
    if (c == kCapitalIWithDot) return Folded(c);
    return std::u32string{is_final_sigma ? kFinalSigma : LowerCase(c)};
  });
}

std::string FoldCase(std::string_view text) {
  return Converted(
      text, [](char32_t c, std::string_view /*after*/) { return Folded(c); });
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
  const char* const last = digits.data() + digits.size();
  const auto [end, error] = std::from_chars(digits.data(), last, value, 16);
  if (error != std::errc() || end != last || !IsScalarValue(value)) {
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
