#include "interp/text/source.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "gc/containers.h"
#include "gc/heap.h"
#include "interp/text/lexical.h"
#include "interp/text/unicode.h"

namespace funclang {

const Source* NewSource(const Source& source) {
  return new (gc::kHeap)
      Source{gc::CopyText(source.name), gc::CopyText(source.text),
             source.language, source.first_line, source.is_file};
}

Position Locate(const Span& span) {
  const std::string_view text = span.source->text;
  const std::string_view before = text.substr(0, span.begin);
  const size_t start = before.rfind('\n') + 1;
  const size_t end = std::min(text.find('\n', span.begin), text.size());
  const auto lines_above = std::count(before.begin(), before.end(), '\n');
  return {
      span.source->first_line + static_cast<uint32_t>(lines_above),
      static_cast<uint32_t>(CountCodePoints(before.substr(start)) + 1),
      {span.source, static_cast<uint32_t>(start), static_cast<uint32_t>(end)}};
}

std::string DescribePlace(const Span& span) {
  if (span.source == nullptr) return "<host>";
  const Position position = Locate(span);
  return absl::StrCat(std::string(span.source->name), ":", position.line, ":",
                      position.column);
}

std::string OnOneLine(std::string_view text, const Language* language) {
  std::string line;
  for (size_t at = 0; at < text.size();) {
    if (const size_t next = SkipBlank(text, at, language); next != at) {
      const bool after_opener = !line.empty() && IsOpener(line.back());
      const bool before_closer = next < text.size() && IsCloser(text[next]);
      if (!after_opener && !before_closer) line += ' ';
      at = next;
    } else {
      const size_t end = std::min(EndOfUnit(text, at, language), text.size());
      for (; at < end; ++at) {
        line += text[at] == '\n' ? "\\n" : text.substr(at, 1);
      }
    }
  }
  return line;
}

}  // namespace funclang
