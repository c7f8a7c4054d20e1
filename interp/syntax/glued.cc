#include "interp/syntax/glued.h"

#include <algorithm>
#include <cstdint>
#include <string_view>

#include "absl/strings/ascii.h"
#include "interp/syntax/reader.h"
#include "interp/text/number_text.h"

namespace funclang {
namespace {

bool IsTextbookName(std::string_view text) {
  return !text.empty() && !absl::ascii_isdigit(text[0]) &&
         std::ranges::all_of(text, [](unsigned char c) {
           return absl::ascii_isalnum(c) || c == '$' || c == '_' || c >= 0x80;
         });
}

}  // namespace

std::optional<Halves> SplitWord(const Syntax* head) {
  std::string_view word;
  if (head->is_identifier()) {
    word = head->symbol()->text();
  } else if (head->verbatim && head->is_constant() && IsNumber(head->value())) {
    word = head->span().text();
  }
  if (word.size() < 2 ||
      head->span().source->language->lexis == Lexis::kScheme) {
    return std::nullopt;
  }

  const auto part = [&](size_t begin, size_t end) {
    const Span& whole = head->span();
    const Span span =
        whole.text() != word
            ? whole
            : Span{whole.source, whole.begin + static_cast<uint32_t>(begin),
                   whole.begin + static_cast<uint32_t>(end)};
    const std::string_view text = word.substr(begin, end - begin);
    const std::optional<Value> number =
        ReadNumber(text, *whole.source->language);
    return number ? Syntax::Constant(*number, span) : Syntax::Name(text, span);
  };
  if (std::string_view("+-*/<=>").find(word[0]) != std::string_view::npos &&
      (IsTextbookName(word.substr(1)) || ParseNumber(word.substr(1)))) {
    return Halves{part(0, 1), part(1, word.size()), /*is_method=*/false};
  }
  if (constexpr std::string_view kNull = "null?";
      word.starts_with(kNull) && IsTextbookName(word.substr(kNull.size()))) {
    return Halves{part(0, kNull.size()), part(kNull.size(), word.size()),
                  /*is_method=*/false};
  }
  const size_t dot = word.find('.');
  if (head->is_identifier() && dot != 0 && dot < word.size() - 1) {
    return Halves{part(0, dot), part(dot + 1, word.size()), /*is_method=*/true};
  }
  return std::nullopt;
}

}  // namespace funclang
