#include "tools/check/pasted_text.h"

#include <cstddef>

#include "absl/strings/str_replace.h"
#include "interp/text/lexical.h"
#include "interp/text/unicode.h"

namespace funclang {
namespace {

std::string WithoutLigatures(std::string_view text) {
  return absl::StrReplaceAll(
      std::string(text),
      {{"ﬀ", "ff"}, {"ﬁ", "fi"}, {"ﬂ", "fl"}, {"ﬃ", "ffi"}, {"ﬄ", "ffl"}});
}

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
    } else if (!IsInvisible(c)) {
      plain += IsWhiteSpace(c) && c != '\n' ? " " : text.substr(0, next.bytes);
    }
    text.remove_prefix(next.bytes);
  }
  return WithoutLigatures(plain);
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
    plain += keeps ? WithoutLigatures(part) : Straightened(part);
    text.remove_prefix(part.size());
  }
  return plain;
}

}  // namespace funclang
