#include "tools/check/sheet.h"

#include <cstddef>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "interp/text/lexical.h"
#include "interp/text/source.h"
#include "tools/check/pasted_text.h"

namespace funclang {
namespace {

std::string Trimmed(const std::string& text) {
  return std::string(absl::StripAsciiWhitespace(text));
}

// What follows the prompt, if the line has one. A PDF may lose the space after
// it.
std::optional<std::string> AfterPrompt(const std::string& line) {
  const std::string plain = Trimmed(Straightened(line));
  if (plain != "$" &&
      !(plain.starts_with('$') && (plain[1] == ' ' || IsOpener(plain[1])))) {
    return std::nullopt;
  }
  return line.substr(line.find('$') + 1);
}

// Our own reports begin with a place, such as main.fl:3:14.
std::optional<std::string> WantedError(const std::string& line) {
  constexpr std::string_view kWord = "error:";
  const size_t at = line.find(kWord);
  if (at == std::string::npos) return std::nullopt;
  const std::vector<std::string> place =
      absl::StrSplit(line.substr(0, at), ':');
  int number = 0;
  const bool has_place = place.size() == 4 &&
                         absl::SimpleAtoi(place[1], &number) &&
                         absl::SimpleAtoi(place[2], &number) && place[3] == " ";
  if (at > 0 && !has_place) return std::nullopt;
  return Trimmed(line.substr(at + kWord.size()));
}

// As when a PDF joins two lines. It would pass for set-up, and the test would
// be lost.
bool HasResultOnItsLine(const Sheet::Entry& entry, const Language* language) {
  return !entry.is_test() && !language->is_v() && !entry.title.empty() &&
         IsOpener(entry.title.front()) && !IsCloser(entry.title.back());
}

class SheetParser {
 public:
  SheetParser(std::string_view text, const Language* language,
              const NeedsMore& needs_more)
      : lines_(absl::StrSplit(std::string(text), '\n')),
        language_(language),
        needs_more_(needs_more) {}

  Result<Sheet> Parse(const std::string& name) {
    Sheet sheet = {.name = name};
    while (next_ < lines_.size()) {
      const std::optional<std::string> start = AfterPrompt(lines_[next_++]);
      if (!start || Trimmed(Straightened(*start)).empty()) continue;
      Sheet::Entry entry = {.line = static_cast<uint32_t>(next_)};
      if (!TakeText(*start, entry)) {
        return Diagnostic{
            .fault = Fault::kUnreadable,
            .message = absl::StrCat("The entry at ", name, ":", entry.line,
                                    " is never closed")};
      }
      TakeWanted(entry);
      if (HasResultOnItsLine(entry, language_)) {
        return Diagnostic{
            .fault = Fault::kUnreadable,
            .message = absl::StrCat("The entry at ", name, ":", entry.line,
                                    " goes on after its brackets close"),
            .hint = "what it must print goes on the next line"};
      }
      sheet.entries.push_back(std::move(entry));
    }
    if (!sheet.Tests().empty()) return sheet;
    return Diagnostic{.fault = Fault::kUnreadable,
                      .message = name + " has no test",
                      .hint =
                          "a test is a line such as $ (+ 1 2), and then a line "
                          "with what it prints"};
  }

 private:
  bool AtEndOfEntry() const {
    return next_ == lines_.size() || AfterPrompt(lines_[next_]);
  }

  bool IsOpen(std::string text) const {
    // A submission may turn out to be Scheme, where #\( is a character.
    for (size_t at = 0; (at = text.find("#\\", at)) != std::string::npos;
         ++at) {
      if (at + 2 < text.size() &&
          (at == 0 || absl::ascii_isspace(text[at - 1]) ||
           IsOpener(text[at - 1]))) {
        text[at + 2] = 'c';
      }
    }
    return BracketCounter(language_).IsOpenAfter(text + "\n");
  }

  // False if it is never closed.
  bool TakeText(std::string text, Sheet::Entry& entry) {
    for (entry.text = Trimmed(StraightenedCode(text));
         IsOpen(entry.text) || (!AtEndOfEntry() && needs_more_(entry.text));
         entry.text = Trimmed(StraightenedCode(text))) {
      if (AtEndOfEntry()) return false;
      const std::string& line = lines_[next_++];
      const bool has_prompt =
          Trimmed(line).starts_with("> ") && !IsOpener(entry.text.back());
      text += "\n" + line.substr(has_prompt ? line.find('>') + 2 : 0);
    }
    entry.title = Trimmed(OnOneLine(entry.text, language_));
    return true;
  }

  void TakeWanted(Sheet::Entry& entry) {
    // What follows an error's first line is the rest of its report.
    while (!AtEndOfEntry() && !entry.error) {
      const std::string line = Trimmed(Straightened(lines_[next_++]));
      if (line.empty()) return;
      entry.error = WantedError(line);
      if (!entry.error) entry.output += line + "\n";
    }
  }

  const std::vector<std::string> lines_;
  const Language* language_;
  const NeedsMore& needs_more_;
  size_t next_ = 0;
};

}  // namespace

std::vector<const Sheet::Entry*> Sheet::Tests() const {
  std::vector<const Entry*> tests;
  for (const Entry& entry : entries) {
    if (entry.is_test()) tests.push_back(&entry);
  }
  return tests;
}

Result<Sheet> ParseSheet(const std::string& name, std::string_view text,
                         const Language* language,
                         const NeedsMore& needs_more) {
  return SheetParser(text, language, needs_more).Parse(name);
}

}  // namespace funclang
