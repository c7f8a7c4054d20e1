#include "tools/check/formats.h"

#include <algorithm>
#include <cstddef>
#include <nlohmann/json.hpp>
#include <string_view>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "interp/text/unicode.h"

namespace funclang {
namespace {

using Json = nlohmann::ordered_json;

// Nothing is left that a terminal would obey, or a reader take for the end of a
// line.
std::string Harmless(std::string_view text, std::string_view line_end) {
  std::string safe;
  while (text.ends_with('\n')) text.remove_suffix(1);
  while (!text.empty()) {
    const CodePoint next = DecodeUtf8(text);
    const char32_t c = next.valid ? next.value : kReplacementCharacter;
    const bool moves_text =
        (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
    if (c == '\n') {
      safe += line_end;
    } else if (IsControl(c) || moves_text) {
      absl::StrAppendFormat(&safe, "\\x%X;", static_cast<uint32_t>(c));
    } else {
      safe += EncodeUtf8(c);
    }
    text.remove_prefix(next.bytes);
  }
  return safe;
}

std::string HarmlessLine(std::string_view text) {
  return Harmless(text, "\\n");
}

std::string Wanted(const Sheet::Entry& test) {
  return test.error ? test.output + "error: " + *test.error : test.output;
}

size_t CountPassed(const Outcome& outcome) {
  return std::ranges::count_if(outcome.verdicts, &Verdict::passed);
}

std::string Labelled(std::string_view label, const std::string& text) {
  constexpr std::string_view kIndent = "\n          ";
  return absl::StrFormat("  %-8s%s\n", std::string(label),
                         text.empty() ? "(nothing)" : Harmless(text, kIndent));
}

std::string Difference(const Sheet::Entry& test, const Verdict& verdict) {
  return Labelled("wanted:", Wanted(test)) + Labelled("got:", verdict.got);
}

std::string Notes(const Outcome& outcome) {
  std::string text;
  for (const std::string& note : outcome.notes) text += Labelled("note:", note);
  return text;
}

class Reporter {
 public:
  Reporter(const Sheet& sheet, std::span<const Outcome> outcomes)
      : sheet_(sheet), tests_(sheet.Tests()), outcomes_(outcomes) {}

  std::string Text() const {
    std::string text;
    size_t whole = 0;
    for (const Outcome& outcome : outcomes_) {
      absl::StrAppend(&text, HarmlessLine(outcome.file), ": ",
                      CountPassed(outcome), " of ", tests_.size(), " passed\n",
                      Notes(outcome));
      whole += CountPassed(outcome) == tests_.size() ? 1 : 0;
      for (size_t i = 0; i < tests_.size(); ++i) {
        if (outcome.verdicts[i].passed) continue;
        absl::StrAppend(&text, "  FAIL    ", HarmlessLine(tests_[i]->title),
                        ", at ", HarmlessLine(sheet_.name), ":",
                        tests_[i]->line, "\n",
                        Difference(*tests_[i], outcome.verdicts[i]));
      }
    }
    if (outcomes_.size() > 1) {
      absl::StrAppend(&text, whole, " of ", outcomes_.size(),
                      " files passed every test\n");
    }
    return text;
  }

  std::string Tap() const {
    std::string text = absl::StrCat("TAP version 13\n1..",
                                    outcomes_.size() * tests_.size(), "\n");
    size_t number = 0;
    for (const Outcome& outcome : outcomes_) {
      for (const std::string& note : outcome.notes) {
        text += "# " + Harmless(note, "\n# ") + "\n";
      }
      for (size_t i = 0; i < tests_.size(); ++i) {
        const Verdict& verdict = outcome.verdicts[i];
        absl::StrAppend(&text, verdict.passed ? "ok " : "not ok ", ++number,
                        " - ", WithNoDirective(NameOf(outcome, i)), "\n");
        if (verdict.passed) continue;
        absl::StrAppend(&text, "  ---\n",
                        YamlField("wanted", Wanted(*tests_[i])),
                        YamlField("got", verdict.got),

                        "  ...\n");
      }
    }
    return text;
  }

  std::string Gradescope() const {
    Json tests = Json::array();
    size_t score = 0;
    std::string notes;
    for (const Outcome& outcome : outcomes_) {
      score += CountPassed(outcome);
      notes += Notes(outcome);
      for (size_t i = 0; i < tests_.size(); ++i) {
        const Verdict& verdict = outcome.verdicts[i];
        tests.push_back(
            {{"name", NameOf(outcome, i)},
             {"name_format", "text"},
             {"score", verdict.passed ? 1 : 0},
             {"max_score", 1},
             {"status", verdict.passed ? "passed" : "failed"},
             {"output", verdict.passed ? "" : Difference(*tests_[i], verdict)},
             {"output_format", "text"}});
      }
    }
    const Json results = {{"score", score},
                          {"output", notes},
                          {"output_format", "text"},
                          {"tests", tests}};
    return results.dump(2) + "\n";
  }

  std::string Csv() const {
    std::string text = "file,passed,total";
    for (const Sheet::Entry* test : tests_) text += "," + Cell(test->title);
    text += ",note\n";
    for (const Outcome& outcome : outcomes_) {
      absl::StrAppend(&text, Cell(outcome.file), ",", CountPassed(outcome), ",",
                      tests_.size());
      for (const Verdict& verdict : outcome.verdicts) {
        text += verdict.passed ? ",1" : ",0";
      }
      const std::string note = outcome.notes.empty() ? "" : outcome.notes[0];
      text += "," + Cell(note.substr(0, note.find('\n'))) + "\n";
    }
    return text;
  }

 private:
  std::string NameOf(const Outcome& outcome, size_t test) const {
    return HarmlessLine((outcomes_.size() > 1 ? outcome.file + ": " : "") +
                        tests_[test]->title);
  }

  // After # SKIP or # TODO, a reader of TAP would excuse the failure.
  static std::string WithNoDirective(const std::string& name) {
    const std::string lower = absl::AsciiStrToLower(name);
    if (!absl::StrContains(lower, "skip") &&
        !absl::StrContains(lower, "todo")) {
      return name;
    }
    return absl::StrReplaceAll(name, {{"\\", "\\\\"}, {"#", "\\#"}});
  }

  // A string of JSON is one of YAML too.
  static std::string YamlField(const char* name, const std::string& text) {
    return absl::StrCat("  ", name, ": ", Json(Harmless(text, "\n")).dump(),
                        "\n");
  }

  // A spreadsheet takes a cell for a formula by its first character, unless
  // that is '.
  static std::string Cell(const std::string& text) {
    std::string cell = HarmlessLine(text);
    const size_t first = cell.find_first_not_of(' ');
    if (first != std::string::npos && absl::StrContains("=+-@", cell[first])) {
      cell.insert(0, "'");
    }
    if (cell.find_first_of("\",;") == std::string::npos) return cell;
    return '"' + absl::StrReplaceAll(cell, {{"\"", "\"\""}}) + '"';
  }

  const Sheet& sheet_;
  const std::vector<const Sheet::Entry*> tests_;
  const std::span<const Outcome> outcomes_;
};

}  // namespace

std::string MakeReport(Format format, const Sheet& sheet,
                       std::span<const Outcome> outcomes) {
  const Reporter reporter(sheet, outcomes);
  switch (format) {
    case Format::kText:
      return reporter.Text();
    case Format::kTap:
      return reporter.Tap();
    case Format::kGradescope:
      return reporter.Gradescope();
    case Format::kCsv:
      return reporter.Csv();
  }
}

}  // namespace funclang
