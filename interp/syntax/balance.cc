#include "interp/syntax/balance.h"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "absl/strings/str_format.h"
#include "interp/text/lexical.h"

namespace funclang {
namespace {

struct Disagreement {
  Span bracket;
  Span witness;  // The start of the line whose indentation disagrees.
};

struct Disagreements {
  std::optional<Disagreement> left_open;
  std::optional<Disagreement> closed_early;
};

// Looks at the last top-level form before `end`.
Disagreements CompareWithIndentation(const Source* source, size_t end) {
  struct Opener {
    Span span;
    size_t indent;  // A line indented no further than this is outside.
  };
  const std::string_view text = source->text;
  Disagreements found;
  std::vector<Opener> open;
  std::optional<Opener> last_closed;
  size_t line_start = 0;
  size_t indent = 0;
  for (size_t before = 0, at = 0;
       (at = SkipBlank(text, before, source->language)) < end;) {
    const char c = text[at];
    const Span here = {source, static_cast<uint32_t>(at),
                       static_cast<uint32_t>(at + 1)};
    const size_t newline = text.substr(before, at - before).rfind('\n');
    if (newline != std::string_view::npos || before == 0) {
      line_start = before + newline + 1;
      indent = 0;
      for (const char blank : text.substr(line_start, at - line_start)) {
        indent += blank == '\t' ? 8 - (indent % 8) : 1;
      }
      if (IsCloser(c)) {
        // A closer on a line of its own may stand anywhere.
      } else if (!open.empty()) {
        if (indent <= open.back().indent && !found.left_open) {
          found.left_open = {open.back().span, here};
        }
      } else if (last_closed && indent > last_closed->indent) {
        found = {.closed_early = {{last_closed->span, here}}};
      } else {
        found = {};
      }
    }
    if (IsOpener(c)) {
      // Bindings line up under the first one.
      const bool of_lists = !open.empty() && IsOpener(text[at + 1]);
      open.push_back({here, of_lists ? at - line_start : indent});
    } else if (IsCloser(c) && !open.empty()) {
      last_closed = {here, open.back().indent};
      open.pop_back();
    }
    before = std::min(EndOfUnit(text, at, source->language), text.size());
  }
  return found;
}

}  // namespace

Diagnostic ExplainUnclosed(const Span& opener) {
  Diagnostic report = {.fault = Fault::kIncomplete, .span = opener};
  // The last byte is left out because each opener looks one ahead.
  if (const auto suspect =
          CompareWithIndentation(opener.source, opener.source->text.size() - 1)
              .left_open) {
    report.span = suspect->bracket;
    report.hint =
        absl::StrFormat("by the indentation, it should close before line %d",
                        Locate(suspect->witness).line);
  }
  const char bracket = report.span.text()[0];
  report.message =
      absl::StrFormat("Unclosed parenthesis: this %c is missing its %c",
                      bracket, CloserFor(bracket));
  return report;
}

Diagnostic ExplainStrayCloser(const Span& closer) {
  const char bracket = closer.text()[0];
  if (const auto suspect =
          CompareWithIndentation(closer.source, closer.begin).closed_early) {
    return {.span = suspect->bracket,
            .message = absl::StrFormat(
                "Extra parenthesis: this %c seems to close its form too early",
                suspect->bracket.text()[0]),
            .hint = absl::StrFormat(
                "line %d is indented as part of the form, and the %c at %s has "
                "nothing left to close",
                Locate(suspect->witness).line, bracket, DescribePlace(closer))};
  }
  return {.span = closer,
          .message = absl::StrFormat(
              "Extra parenthesis: this %c has nothing to close", bracket)};
}

Diagnostic ExplainMismatch(const Span& opener, const Span& closer) {
  return {.span = closer,
          .message = absl::StrFormat(
              "Mismatched parenthesis: expected %c to close the %c at %s",
              CloserFor(opener.text()[0]), opener.text()[0],
              DescribePlace(opener))};
}

}  // namespace funclang
