#include "interp/text/lexical.h"

#include <algorithm>
#include <array>
#include <cstdint>

#include "absl/strings/str_format.h"
#include "interp/text/unicode.h"

namespace funclang {
namespace {

struct Lookalike {
  char32_t character;
  const char* name;
  const char* replacement;
};

constexpr std::array<Lookalike, 18> kLookalikes = {{
    {0x00B4, "acute accent", "'"},
    {0x00D7, "multiplication sign", "*"},
    {0x00F7, "division sign", "/"},
    {0x2010, "hyphen", "-"},
    {0x2011, "non-breaking hyphen", "-"},
    {0x2012, "figure dash", "-"},
    {0x2013, "en dash", "-"},
    {0x2014, "em dash", "-"},
    {0x2018, "left curly quote", "'"},
    {0x2019, "right curly quote", "'"},
    {0x201C, "left curly quote", "\""},
    {0x201D, "right curly quote", "\""},
    {0x201E, "low curly quote", "\""},
    {0x2026, "ellipsis", "..."},
    {0x2212, "minus sign", "-"},
    {0x2217, "asterisk operator", "*"},
    {0xFF08, "full-width parenthesis", "("},
    {0xFF09, "full-width parenthesis", ")"},
}};

bool StartsLineComment(std::string_view text, size_t at,
                       const Language* language) {
  const std::string_view rest = text.substr(at);
  if (at == 0 && rest.starts_with("#!")) {
    return language->lexis != Lexis::kScheme ||
           !rest.starts_with("#!fold-case");
  }
  return rest.starts_with(language->comment) ||
         (language->lexis == Lexis::kFunclang && rest.starts_with("//"));
}

bool StartsBlockComment(std::string_view text, size_t at,
                        const Language* language) {
  if (language->lexis == Lexis::kScheme) {
    return text.substr(at).starts_with("#|");
  }
  return language->lexis == Lexis::kFunclang &&
         text.substr(at).starts_with("/*");
}

// Or npos. Scheme's nest, and Funclang's do not.
size_t EndOfBlockComment(std::string_view text, size_t at) {
  const bool nests = text[at] == '#';
  for (size_t depth = 1; (at += 2) < text.size();) {
    while (at < text.size() &&
           !text.substr(at).starts_with(nests ? "|#" : "*/") &&
           !(nests && text.substr(at).starts_with("#|"))) {
      ++at;
    }
    if (at == text.size()) break;
    if (text[at] == '#') {
      ++depth;
    } else if (--depth == 0) {
      return at + 2;
    }
  }
  return std::string_view::npos;
}

const Lookalike* FindLookalike(char32_t c) {
  const auto found = std::ranges::find(kLookalikes, c, &Lookalike::character);
  return found != kLookalikes.end() ? &*found : nullptr;
}

}  // namespace

bool IsWhiteSpace(char32_t c) {
  constexpr char32_t kDosEndOfFile = 0x1A;
  if (c < 0x80) {
    return c == ' ' || (c >= '\t' && c <= '\r') || c == kDosEndOfFile;
  }
  // No-break and typographic spaces, and a byte-order mark in joined files.
  return c == 0x85 || c == 0xA0 || (c >= 0x2000 && c <= 0x200B) ||
         c == 0x2028 || c == 0x2029 || c == 0x202F || c == 0x205F ||
         c == 0x2060 || c == 0x3000 || c == 0xFEFF;
}

size_t FindLineEnd(std::string_view text, size_t at) {
  return std::find_if(text.begin() + at, text.end(), IsLineEnd) - text.begin();
}

size_t LineEndSize(std::string_view text, size_t at) {
  if (at >= text.size() || !IsLineEnd(text[at])) return 0;
  return text.substr(at).starts_with("\r\n") ? 2 : 1;
}

size_t SkipBlank(std::string_view text, size_t at, const Language* language) {
  while (at < text.size()) {
    const CodePoint next = DecodeUtf8(text.substr(at));
    if (IsWhiteSpace(next.value)) {
      at += next.bytes;
    } else if (StartsLineComment(text, at, language)) {
      at = FindLineEnd(text, at);
    } else if (StartsBlockComment(text, at, language)) {
      const size_t end = EndOfBlockComment(text, at);
      if (end == std::string_view::npos) break;
      at = end;
    } else {
      break;
    }
  }
  return at;
}

size_t EndOfString(std::string_view text, size_t at) {
  for (const char quote = text[at++]; at < text.size(); ++at) {
    if (text[at] == quote) return at + 1;
    if (text[at] == '\\') ++at;
  }
  return std::string_view::npos;
}

size_t EndOfUnit(std::string_view text, size_t at, const Language* language) {
  const bool scheme = language->lexis == Lexis::kScheme;
  if (text[at] == '"' ? scheme || language->lexis == Lexis::kFunclang
                      : scheme && text[at] == '|') {
    return EndOfString(text, at);
  }
  if (scheme && text.substr(at).starts_with("#;")) return at + 2;
  if (scheme && text.substr(at).starts_with("#\\") && at + 2 < text.size()) {
    at += 2;
  }
  return at + DecodeUtf8(text.substr(at)).bytes;
}

const char* MeantBy(char32_t c) {
  const Lookalike* found = FindLookalike(c);
  return found != nullptr ? found->replacement : nullptr;
}

std::optional<std::string> DescribeLookalike(char32_t c) {
  const Lookalike* found = FindLookalike(c);
  if (found == nullptr) return std::nullopt;
  return absl::StrFormat("Unexpected %s %s (U+%04X): type %s instead",
                         found->name, EncodeUtf8(c), static_cast<uint32_t>(c),
                         found->replacement);
}

std::string DescribeStrayCharacter(char32_t c) {
  if (IsControl(c)) {
    return absl::StrFormat("Unexpected control character U+%04X",
                           static_cast<uint32_t>(c));
  }
  return DescribeLookalike(c).value_or("Unexpected character " + EncodeUtf8(c));
}

bool BracketCounter::IsOpenAfter(std::string_view text) {
  while ((scanned_ = SkipBlank(text, scanned_, language_)) < text.size()) {
    const char c = text[scanned_];
    if (StartsBlockComment(text, scanned_, language_)) return true;
    const size_t end = EndOfUnit(text, scanned_, language_);
    if (end == std::string_view::npos) return true;
    if (IsOpener(c)) open_.push_back(scanned_);
    if (IsCloser(c) && !open_.empty()) open_.pop_back();
    scanned_ = end;
  }
  return !open_.empty();
}

}  // namespace funclang
