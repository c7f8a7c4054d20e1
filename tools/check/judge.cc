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

bool IsWholeOrFraction(std::string_view word) {
  return word.find_first_not_of("+-/0123456789") == std::string_view::npos;
}

bool SameNumber(std::string_view a, std::string_view b, bool exact) {
  constexpr size_t kDigitsOfADouble = 15;
  if (exact && IsWholeOrFraction(a) && IsWholeOrFraction(b) &&
      std::max(a.size(), b.size()) > kDigitsOfADouble) {
    return a.substr(a.starts_with('+') ? 1 : 0) == b;
  }
  const std::optional<double> value = ValueOfNumber(a);
  return value && std::isfinite(*value) && value == ValueOfNumber(b);
}

// Takes what is wanted from the start of `got`. False if it is not there.
bool TakeAlike(std::string_view wanted, std::string_view& got, bool exact) {
  while (!wanted.empty() && !got.empty()) {
    const std::string_view a = TakePiece(wanted);
    const std::string_view b = TakePiece(got);
    if (a != b && !SameNumber(a, b, exact)) return false;
  }
  return wanted.empty();
}

bool SameOutput(std::string_view wanted, std::string_view got, bool exact) {
  return TakeAlike(wanted, got, exact) && got.empty();
}

bool Holds(std::string_view message, std::string_view wanted, bool exact) {
  if (message.find(wanted) != std::string_view::npos) return true;
  for (; !message.empty(); TakePiece(message)) {
    if (std::string_view rest = message; TakeAlike(wanted, rest, exact)) {
      return true;
    }
  }
  return false;
}

}  // namespace

bool Passes(const Sheet::Entry& test, std::string_view printed,
            const Diagnostic* failure, bool exact) {
  if (test.error.has_value() != (failure != nullptr)) return false;
  if (failure != nullptr && !(IsProgramsError(failure->fault) &&
                              Holds(WithSingleSpaces(failure->message),
                                    WithSingleSpaces(*test.error), exact))) {
    return false;
  }
  return test.output.empty() || SameOutput(WithSingleSpaces(test.output),
                                           WithSingleSpaces(printed), exact);
}

}  // namespace funclang
