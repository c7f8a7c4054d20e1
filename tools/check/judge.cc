#include "tools/check/judge.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>

#include "absl/strings/ascii.h"
#include "interp/text/lexical.h"
#include "interp/text/number_text.h"
#include "tools/check/pasted_text.h"

namespace funclang {
namespace {

std::string WithSingleSpaces(std::string_view text) {
  std::string plain = Straightened(text);
  std::ranges::replace(plain, '\n', ' ');
  absl::RemoveExtraAsciiWhitespace(&plain);
  return plain;
}

// Takes a string, a word, or one of the characters that end a word.
std::string_view TakePiece(std::string_view& text) {
  size_t size = text[0] == '"' ? EndOfString(text, 0)
                               : text.find_first_of(" ()[]{}\",;:=");
  if (size == 0 || (text[0] == '"' && size == std::string_view::npos)) size = 1;
  const std::string_view piece = text.substr(0, size);
  text.remove_prefix(piece.size());
  return piece;
}

std::optional<double> ValueOfNumber(std::string_view word) {
  const size_t slash = word.find('/');
  if (slash == std::string_view::npos) return ParseNumber(word);
  const std::optional<double> top = ParseNumber(word.substr(0, slash));
  const std::optional<double> bottom = ParseNumber(word.substr(slash + 1));
  return top && bottom && *bottom > 0 ? std::optional(*top / *bottom)
                                      : std::nullopt;
}

// A whole number or a fraction that a double might not tell from its
// neighbours.
bool IsLongAndExact(std::string_view word) {
  constexpr size_t kDigitsOfADouble = 15;
  return word.size() > kDigitsOfADouble &&
         word.find_first_not_of("+-/0123456789") == std::string_view::npos;
}

bool SameNumber(std::string_view a, std::string_view b, bool exact) {
  if (exact && IsLongAndExact(a) && IsLongAndExact(b)) return false;
  const std::optional<double> value = ValueOfNumber(a);
  return value && std::isfinite(*value) && value == ValueOfNumber(b);
}

bool SameOutput(std::string_view wanted, std::string_view got, bool exact) {
  while (!wanted.empty() && !got.empty()) {
    const std::string_view a = TakePiece(wanted);
    const std::string_view b = TakePiece(got);
    if (a != b && !SameNumber(a, b, exact)) return false;
  }
  return wanted.empty() && got.empty();
}

}  // namespace

bool Passes(const Sheet::Entry& test, std::string_view printed,
            const Diagnostic* failure, bool exact) {
  if (test.error.has_value() != (failure != nullptr)) return false;
  if (failure != nullptr &&
      (!IsProgramsError(failure->fault) ||
       WithSingleSpaces(failure->message).find(WithSingleSpaces(*test.error)) ==
           std::string::npos)) {
    return false;
  }
  return test.output.empty() || SameOutput(WithSingleSpaces(test.output),
                                           WithSingleSpaces(printed), exact);
}

}  // namespace funclang
