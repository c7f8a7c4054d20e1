#include "tools/command/stepper.h"

#include <algorithm>
#include <iterator>
#include <ranges>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "interp/text/number_text.h"
#include "interp/text/unicode.h"

namespace funclang {
namespace {

using Event = Recording::Event;

constexpr size_t kMostWaiting = 4;
constexpr size_t kMostBefore = 30;
constexpr size_t kMostFromThere = 60;

bool EndsForm(const Recording::Step& step) {
  return step.event >= Event::kError ||
         (step.event == Event::kReturn && step.node == Recording::kRoot);
}

// An inner one hides an outer one of the same name.
std::string VariableLines(const std::string& scope) {
  const std::vector<std::string> variables =
      absl::StrSplit(scope, Recording::kEndOfVariable, absl::SkipEmpty());
  absl::flat_hash_set<std::string> names;
  std::string lines;
  for (const std::string& variable : std::views::reverse(variables)) {
    const std::vector<std::string> parts =
        absl::StrSplit(variable, Recording::kEndOfPart);
    if (!names.insert(parts[0]).second) continue;
    lines.insert(0,
                 absl::StrCat("  ", parts[0], " = ", parts[1],
                              parts[2].empty() ? "" : ", which has captured ",
                              parts[2], "\n"));
  }
  return lines;
}

}  // namespace

Stepper::Stepper(const Recording& recording)
    : recording_(recording), looks_(recording.nodes.size()) {
  for (const Recording::Look& look : recording.looks) {
    looks_[look.node].push_back(&look);
  }
}

std::string Stepper::Marked(const Recording::Step& step) const {
  if (step.file == Recording::kNone) return "";
  const std::string_view text = recording_.files[step.file].text;
  const size_t start =
      step.begin == 0 ? 0 : text.rfind('\n', step.begin - 1) + 1;
  const std::string before = AbbreviateStart(
      absl::StrReplaceAll(std::string(text.substr(start, step.begin - start)),
                          {{"\t", " "}}),
      kMostBefore);
  const std::string_view rest =
      text.substr(step.begin, text.find('\n', step.begin) - step.begin);
  const size_t carets = std::min(
      CountCodePoints(rest.substr(0, step.end - step.begin)), kMostFromThere);
  return absl::StrCat("  ", before, Abbreviate(rest, kMostFromThere), "\n  ",
                      std::string(CountCodePoints(before), ' '),
                      std::string(carets, '^'), "\n");
}

std::string Stepper::Waiting(Recording::NodeIndex node) const {
  std::string text;
  for (size_t lines = 0; lines < kMostWaiting && !looks_[node].empty();
       ++lines) {
    const Recording::Look* look = *std::prev(std::ranges::upper_bound(
        looks_[node], at_, {}, &Recording::Look::step));
    absl::StrAppend(&text, lines == 0 ? "  waiting: " : "           ",
                    Text(look->line_before), "[]", Text(look->line_after),
                    "\n");
    node = look->next_line;
  }
  if (const size_t frames = recording_.nodes[node].frames; frames > 0) {
    absl::StrAppend(&text, "           ... and ", FormatCount(frames),
                    " more\n");
  }
  return text;
}

std::string Stepper::Show() const {
  const Recording::Step& step = recording_.steps[at_];
  std::string text;
  if (recording_.cut_short && at_ + 1 == recording_.steps.size()) {
    text = "Recording stopped here, and the run went on at full speed.\n";
  }
  absl::StrAppend(&text, at_ + 1, "/", recording_.steps.size(), ": ",
                  Text(step.sentence), "\n", Marked(step), Waiting(step.node));
  std::erase(text, Recording::kCode);
  text += VariableLines(Text(step.scope));
  for (const Recording::Change& output : std::ranges::equal_range(
           recording_.output, at_, {}, &Recording::Change::step)) {
    absl::StrAppend(
        &text, "  prints: ",
        Abbreviate(absl::StrReplaceAll(Text(output.text), {{"\n", "\\n"}}),
                   kMostFromThere),
        "\n");
  }
  return text;
}

void Stepper::GoToNext(
    const std::function<bool(const Recording::Step&)>& wanted) {
  const auto& steps = recording_.steps;
  const auto found = std::find_if(steps.begin() + at_ + 1, steps.end(), wanted);
  if (found != steps.end()) at_ = found - steps.begin();
}

void Stepper::GoOut() {
  GoToNext([depth = recording_.steps[at_].depth](const Recording::Step& step) {
    return step.depth < depth || EndsForm(step);
  });
}

bool Stepper::Obey(std::string_view typed) {
  const Recording::Step& here = recording_.steps[at_];
  const auto find = [this](Event first, Event last) {
    GoToNext([=](const Recording::Step& step) {
      return step.event >= first && step.event <= last;
    });
  };
  if (size_t number = 0; absl::SimpleAtoi(std::string(typed), &number)) {
    at_ = std::clamp<size_t>(number, 1, recording_.steps.size()) - 1;
  } else if (typed == "u" || (typed == "o" && here.event == Event::kTailCall)) {
    GoOut();
  } else if (typed == "o" && here.event == Event::kCall) {
    GoToNext([&here](const Recording::Step& step) {
      return step.depth <= here.depth || EndsForm(step);
    });
  } else if (typed.empty() || typed == "o") {
    ++at_;
  } else if (typed == "b") {
    at_ -= at_ > 0 ? 1 : 0;
  } else if (typed == "c") {
    find(Event::kCapture, Event::kCapture);
  } else if (typed == "r") {
    find(Event::kResume, Event::kResume);
  } else if (typed == "e") {
    find(Event::kRaise, Event::kError);
  } else if (typed == "k") {
    if (here.capture != Recording::kNone) {
      at_ = recording_.captures[here.capture].step;
    }
  } else if (typed == "q" || typed == ":quit") {
    at_ = recording_.steps.size();
  } else {
    return false;
  }
  return true;
}

}  // namespace funclang
