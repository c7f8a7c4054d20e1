#include "tools/command/entry_reader.h"

#include <algorithm>
#include <string_view>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "interp/system/system.h"
#include "interp/text/unicode.h"
#include "tools/system/process.h"

namespace funclang {
namespace {

size_t ColumnOf(std::string_view text, size_t offset) {
  const std::string_view before = text.substr(0, offset);
  return CountCodePoints(before.substr(before.rfind('\n') + 1));
}

// Under the first of a list of lists, as for the bindings of a `let`, and
// otherwise a little in from the bracket.
size_t IndentAfter(std::string_view text, const BracketCounter& brackets) {
  constexpr size_t kDeepestIndent = 40;
  if (brackets.open().empty() || brackets.IsInside(text)) return 0;
  const size_t opener = brackets.open().back();
  return std::min(ColumnOf(text, opener) + (IsOpener(text[opener + 1]) ? 1 : 2),
                  kDeepestIndent);
}

std::string WhatIsUnclosed(std::string_view text, size_t first_line,
                           const BracketCounter& brackets) {
  const auto place = [&](size_t offset) {
    return absl::StrCat(
        " at line ",
        first_line + std::ranges::count(text.substr(0, offset), '\n'),
        ", column ", ColumnOf(text, offset) + 1);
  };
  if (brackets.IsInside(text)) {
    const size_t start = brackets.scanned();
    return (text[start] == '"' ? "the string" : "the comment or name") +
           place(start) + " is not closed";
  }
  if (brackets.open().empty()) return "it needs more";
  std::string closers;
  for (const size_t opener : brackets.open()) {
    closers.insert(closers.begin(), CloserFor(text[opener]));
  }
  const size_t last = brackets.open().back();
  return absl::StrCat("the ", std::string(1, text[last]), place(last),
                      " is not closed, and in all it needs ",
                      Abbreviate(closers, 40));
}

}  // namespace

EntryReader::EntryReader(Runner& runner, sys::LineEditor::Words words)
    : runner_(runner) {
  if (sys::IsTerminal(sys::kStandardInput)) {
    editor_ = sys::LineEditor::New(std::move(words));
  }
}

Result<std::optional<std::string>> EntryReader::ReadLine(const char* prompt,
                                                         size_t indent) {
  Output& output = runner_.output();
  if (is_terminal() && !output.at_line_start()) output.Write("\n");
  if (is_terminal() || !runner_.input().HasLineReady()) {
    if (Result<> flushed = output.Flush(); !flushed.ok()) {
      return flushed.error();
    }
  }
  if (!is_terminal()) {
    Result<std::optional<std::string>> line = runner_.input().ReadSourceLine();
    line_number_ = runner_.input().lines_read();
    at_end_ = !line.ok() || !line->has_value();
    return line;
  }
  sys::StartTimer(0);
  sys::LineEditor::Line line = editor_->Read(prompt, indent);
  Runner::ForgetStops();
  at_end_ = line.at_end;
  hung_up_ = line.hung_up;
  if (line.text) {
    line_number_ = next_line_number_;
    next_line_number_ += 1 + std::ranges::count(*line.text, '\n');
  }
  return std::move(line.text);
}

Result<std::optional<std::string>> EntryReader::ReadMore(
    const std::string& text, size_t first_line,
    const BracketCounter& brackets) {
  // A second Ctrl-D in a row drops the entry.
  for (bool told = false;;) {
    Result<std::optional<std::string>> line =
        ReadLine("> ", is_terminal() ? IndentAfter(text, brackets) : 0);
    if (!is_terminal() || !line.ok() || hung_up_) return line;
    const bool wants_to_leave = std::exchange(at_end_, false);
    const std::string word(absl::StripAsciiWhitespace(line->value_or("")));
    if (word != ":help" && word != ":quit" && (!wants_to_leave || told)) {
      return line;
    }
    told = wants_to_leave;
    if (!wants_to_leave) --next_line_number_;
    runner_.output().Write("This entry is unfinished: " +
                           WhatIsUnclosed(text, first_line, brackets) +
                           ".\nFinish it, or press Ctrl-C to drop it.\n");
  }
}

void EntryReader::Remember(const std::string& entry) {
  if (is_terminal()) {
    editor_->Remember(std::string(absl::StripAsciiWhitespace(entry)));
  }
}

}  // namespace funclang
