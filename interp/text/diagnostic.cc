#include "interp/text/diagnostic.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "interp/text/lexical.h"
#include "interp/text/unicode.h"

namespace funclang {
namespace {

// In code points.
constexpr size_t kLongestMessage = 400;
constexpr size_t kLongestLine = 110;
constexpr size_t kContextBefore = 50;

constexpr size_t kMostMessageLines = 5;
constexpr size_t kTabStop = 4;

constexpr const char* kBold = "1";
constexpr const char* kRed = "1;31";
constexpr const char* kCyan = "36";

std::string Paint(const std::string& text, const char* style, bool color) {
  return color ? absl::StrCat("\x1b[", style, "m", text, "\x1b[0m") : text;
}

std::string ShortMessage(const std::string& message) {
  std::string text = Abbreviate(message, kLongestMessage);
  size_t lines = 1;
  for (char& c : text) {
    if (c == '\n' && ++lines > kMostMessageLines) c = ' ';
  }
  return text;
}

// Tabs become spaces in both lines, so that the marker lines up anywhere.
std::string MarkedLine(const Span& span, bool color) {
  const Position position = Locate(span);
  const std::string_view text = span.source->text;
  const std::string_view whole = position.whole_line.text();
  size_t at = position.whole_line.begin;
  std::string line;
  if (CountCodePoints(whole) > kLongestLine &&
      position.column > kContextBefore) {
    at += OffsetOfCodePoint(whole, position.column - kContextBefore);
    line = "...";
  }
  size_t column = line.size();
  size_t indent = column;
  size_t marked = 0;
  for (size_t shown = 0; at < position.whole_line.end; ++shown) {
    if (shown == kLongestLine) {
      line += "...";
      break;
    }
    const CodePoint next = DecodeUtf8(text.substr(at));
    const size_t width = next.value == '\t' ? kTabStop - (column % kTabStop)
                                            : DisplayWidth(next.value);
    line += IsControl(next.value) ? std::string(width, ' ')
                                  : EncodeUtf8(next.value);
    if (at < span.end) (at < span.begin ? indent : marked) += width;
    column += width;
    at += next.bytes;
  }
  const std::string number = absl::StrCat(position.line);
  const std::string marker(std::max<size_t>(marked, 1), '^');
  return absl::StrCat(
      "  ", number, " | ", line, "\n  ", std::string(number.size(), ' '), " | ",
      std::string(indent, ' '), Paint(marker, kRed, color), "\n");
}

}  // namespace

Diagnostic NestingTooDeep(const Span& span) {
  return {.fault = Fault::kNesting,
          .span = span,
          .message = absl::StrCat("Too much nesting: the limit is ",
                                  kMaxSourceNesting, " levels")};
}

Diagnostic RefusedBySystem() {
  return {.fault = Fault::kHeapFull,
          .message = "Out of memory: the system refused to give more"};
}

std::string Render(const Diagnostic& diagnostic, bool color) {
  const bool placed = diagnostic.span.source != nullptr;
  const std::string place =
      placed ? DescribePlace(diagnostic.span) : "funclang";
  std::string text = absl::StrCat(
      Paint(place + ":", kBold, color), " ", Paint("error:", kRed, color), " ",
      Paint(ShortMessage(diagnostic.message), kBold, color), "\n");
  if (placed) text += MarkedLine(diagnostic.span, color);
  for (const auto& hint :
       absl::StrSplit(diagnostic.hint, '\n', absl::SkipEmpty())) {
    absl::StrAppend(&text, "  ", Paint("hint:", kCyan, color), " ",
                    ShortMessage(std::string(hint)), "\n");
  }
  return text + diagnostic.pending_calls;
}

}  // namespace funclang
