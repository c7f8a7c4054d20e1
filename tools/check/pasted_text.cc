#include "tools/check/pasted_text.h"

#include <array>
#include <cstddef>

#include "interp/text/lexical.h"
#include "interp/text/unicode.h"

namespace funclang {
namespace {

constexpr char32_t kFirstLigature = 0xFB00;
constexpr std::array kLigatures = {"ff", "fi", "fl", "ffi", "ffl"};

bool IsInvisible(char32_t c) {
  return c == 0xAD || (c >= 0x200B && c <= 0x200F) || c == 0x2060 ||
         c == 0xFEFF;
}

}  // namespace

std::string Straightened(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const CodePoint next = DecodeUtf8(text);
    const char32_t c = next.value;
    if (const char* meant = MeantBy(c)) {
      plain += meant;
    } else if (c >= kFirstLigature && c < kFirstLigature + kLigatures.size()) {
      plain += kLigatures[c - kFirstLigature];
    } else if (!IsInvisible(c)) {
      plain += IsWhiteSpace(c) && c != '\n' ? " " : text.substr(0, next.bytes);
    }
    text.remove_prefix(next.bytes);
  }
  return plain;
}

std::string StraightenedCode(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    size_t kept = 0;
    if (text[0] == '"') kept = EndOfString(text, 0);
    if (text.starts_with("#\\") && text.size() > 2) {
      kept = 2 + DecodeUtf8(text.substr(2)).bytes;
    }
    const bool keeps = kept != 0 && kept != std::string_view::npos;
    const std::string_view part =
        text.substr(0, keeps ? kept : DecodeUtf8(text).bytes);
    plain += keeps ? std::string(part) : Straightened(part);
    text.remove_prefix(part.size());
  }
  return plain;
}

}  // namespace funclang
