#include "tools/command/stepper.h"

#include <algorithm>
#include <iterator>
#include <ranges>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "interp/text/number_text.h"
#include "interp/text/unicode.h"

namespace funclang {
namespace {

using Event = Recording::Event;

constexpr size_t kMostWaiting = 4;
constexpr size_t kMostBefore = 30;
constexpr size_t kMostFromThere = 60;

}  // namespace

Stepper::Stepper(const Recording& recording)
    : recording_(recording), looks_(recording.nodes.size()) {
  for (const Recording::Look& look : recording.looks) {
    looks_[look.node].push_back(&look);
  }
}

std::string Stepper::Marked(const Recording::Place& place) const {
  if (place.file == Recording::kNone) return "";
  const std::string_view text = recording_.files[place.file].text;
  const size_t start =
      place.begin == 0 ? 0 : text.rfind('\n', place.begin - 1) + 1;
  const std::string before = AbbreviateStart(
      absl::StrReplaceAll(std::string(text.substr(start, place.begin - start)),
                          {{"\t", " "}}),
      kMostBefore);
  const std::string_view rest =
      text.substr(place.begin, text.find('\n', place.begin) - place.begin);
  const size_t carets = std::min(
      CountCodePoints(rest.substr(0, place.end - place.begin)), kMostFromThere);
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

std::string Stepper::Variables(int32_t scope) const {
  std::string lines;
  for (; scope != Recording::kNone; scope = recording_.bindings[scope].outer) {
    const Recording::Binding& binding = recording_.bindings[scope];
    if (binding.is_plain) continue;
    lines.insert(
        0,
        absl::StrCat("  ", Text(binding.name), " = ", Text(binding.value.text),
                     binding.captured == 0 ? "" : ", which has captured ",
                     Text(binding.captured), "\n"));
  }
  return lines;
}

std::string Stepper::Show() const {
  const Recording::Step& step = recording_.steps[at_];
  std::string text = absl::StrCat(
      at_ + 1, "/", recording_.steps.size(), ": ", Text(step.narration),
      step.narration == 0 ? "" : ".\n  ", Text(step.sentence), "\n",
      Marked(step.place), Waiting(step.node));
  std::erase(text, Recording::kCode);
  text += Variables(step.scope);
  for (const Recording::Output& output : std::ranges::equal_range(
           recording_.output, at_, {}, &Recording::Output::step)) {
    if (output.is_report) continue;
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

void Stepper::GoTo(int32_t step) {
  if (step != Recording::kNone) at_ = step;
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
  } else if (typed.empty() || (typed == "o" && here.over == Recording::kNone)) {
    ++at_;
  } else if (typed == "o" || typed == "u") {
    GoTo(typed == "o" ? here.over : here.out);
  } else if (typed == "d") {
    at_ = std::max<size_t>(at_, recording_.opening_steps);
  } else if (typed == "n") {
    GoToNext([](const Recording::Step& step) { return step.narration != 0; });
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
