// What all the kinds of step share, and the beginning and end of a recording.

#include "interp/record/recorder.h"

#include <algorithm>
#include <ranges>
#include <span>
#include <tuple>
#include <utility>

#include "absl/strings/str_cat.h"
#include "gc/safepoint.h"
#include "interp/inspect/variables.h"
#include "interp/record/moves.h"
#include "interp/record/table_bytes.h"
#include "interp/text/unicode.h"

namespace funclang {
namespace {

constexpr size_t kMostOutput = size_t{1} << 20;
constexpr size_t kLongestNarration = 300;
// A drawing shows the latest, so their frames are kept up to date.
constexpr size_t kFreshCaptures = 5;

}  // namespace

size_t Recorder::Bytes() const {
  const Recording& all = recording_;
  return BytesOf(all.texts, all.nodes, all.looks, all.captures, all.versions,
                 all.fields, all.bindings, all.globals, all.output, all.steps,
                 captured_, callbacks_) +
         texts_.bytes() + variables_.bytes() + tree_.bytes();
}

bool Recorder::HasRoom() {
  recording_.cut_short = recording_.cut_short ||
                         recording_.steps.size() >= limits_.steps ||
                         Bytes() > limits_.bytes;
  return !recording_.cut_short;
}

void Recorder::StopAtLimit() {
  // A new one, since what is left in its padding could pass for a pointer.
  lately_ = std::make_unique<Lately>();
  returned_to_ = Frames::Empty();
  variables_.ForgetAll();
  objects_.ForgetAll();
  when_full_();
}

void Recorder::TakeRoom() {
  constexpr gc::Bytes kAtOnce = 64 << 10;
  if (Bytes() <= room_taken_) return;
  room_taken_ = Bytes() + kAtOnce;
  // A refusal requests a stop, as for the program's own data.
  std::ignore = room_.Resize(room_taken_);
}

Recorder::InHand Recorder::InHandAt(const Span& span) {
  if (!span.in_user_code()) return {};
  const Source* source = span.source;
  const auto [file, is_new_file] =
      files_.try_emplace(source, recording_.files.size());
  if (is_new_file) {
    recording_.files.push_back({std::string(source->name),
                                std::string(source->text), source->first_line});
  }
  const auto [brief, fresh] =
      briefs_.try_emplace({file->second, span.begin, span.end});
  if (fresh) brief->second = texts_.Add(CodeInBrief(span, kLongestInBox));
  return {{file->second, span.begin, span.end}, brief->second};
}

Recorder::InHand Recorder::LastInHand() const {
  if (recording_.steps.empty()) return {};
  return {recording_.steps.back().place, recording_.steps.back().in_hand};
}

Recording::NodeIndex Recorder::NodeFor(Machine& machine, Frames frames) {
  machine.NoteCapture();
  return tree_.NodeFor(frames.Shared(), machine.marks);
}

Recording::Step& Recorder::AddStep(Draft draft, InHand in_hand,
                                   NodeIndex node) {
  recording_.steps.push_back({.place = in_hand.place,
                              .in_hand = in_hand.text,
                              .node = node,
                              .era = Recording::kNone,
                              .depth = recording_.nodes[node].frames});
  UpdateLastStep(std::move(draft));
  *lately_ = {};
  return recording_.steps.back();
}

void Recorder::UpdateLastStep(Draft draft) {
  const Recording::StepIndex index = next_step() - 1;
  Recording::Step& step = recording_.steps.back();
  step.event = draft.event;
  step.sentence = texts_.Add(std::move(draft.sentence));
  if (!narration_.empty()) {
    const std::string& earlier = recording_.texts[step.narration];
    step.narration = texts_.Add(absl::StrCat(
        earlier, earlier.empty() ? "" : "; ", std::exchange(narration_, "")));
  }
  objects_.CatchUp(index);
  if (draft.value != Value::Unit()) step.value = objects_.Add(draft.value);
  step.scope = variables_.RecordLocals();
  variables_.RecordGlobals(index, /*all=*/draft.event >= Event::kError);
  step.era = objects_.era();
  tree_.Describe(step.node, index, step.era);
  for (const Recording::Capture& capture :
       recording_.captures | std::views::reverse |
           std::views::take(kFreshCaptures)) {
    tree_.Describe(capture.top, index, step.era);
  }
}

// ~a stands for the next value, and ~c for the code that captured it.
void Recorder::OnNarration(Value words, Arguments values) {
  if (recording_.cut_short || narration_.size() > kLongestNarration) return;
  const gc::StopsPostponed whole;
  std::string told = words.Is<String>() ? "" : phrases_.Code(words);
  const std::string text =
      words.Is<String>()
          ? AsWords(Abbreviate(words.As<String>()->text(), kLongestNarration))
          : "";
  for (size_t at = 0; at < text.size(); ++at) {
    const std::string_view next = std::string_view(text).substr(at, 2);
    if (values.empty() || (next != "~a" && next != "~c")) {
      told += text[at];
      continue;
    }
    const int32_t capture = phrases_.CaptureOf(values[0]);
    if (next == "~c" && capture != Recording::kNone) {
      const Recording::Step& step =
          recording_.steps[recording_.captures[capture].step];
      told += AsCode(recording_.texts[step.in_hand]);
    } else {
      told += phrases_.Code(values[0]);
    }
    values = values.subspan(1);
    ++at;
  }
  if (!values.empty()) told += " " + phrases_.Code(values);
  // The library may do the same thing many times within one step.
  if (narration_.ends_with(told)) return;
  absl::StrAppend(&narration_, narration_.empty() ? "" : "; ", told);
}

void Recorder::AddOutput(std::string_view text, bool is_report) {
  // Once steps are missing, it belongs to the last, which is yet to come.
  const Recording::StepIndex step =
      recording_.cut_short || next_step() == 0 ? next_step() : next_step() - 1;
  std::vector<Recording::Output>& output = recording_.output;
  if (output.empty() || output.back().step != step ||
      output.back().is_report != is_report) {
    output.push_back({step,
                      static_cast<Recording::Text>(recording_.texts.size()),
                      is_report});
    recording_.texts.emplace_back();
  }
  recording_.texts[output.back().text] += text;
}

void Recorder::NoteOutput(std::string_view text) {
  if (output_bytes_ > kMostOutput || text.empty()) return;
  AddOutput(text.substr(0, kMostOutput - output_bytes_), /*is_report=*/false);
  output_bytes_ += text.size();
  if (output_bytes_ > kMostOutput) {
    AddOutput("\n(The rest is not kept.)\n", /*is_report=*/false);
  }
}

void Recorder::BeginForm(const Span& form, bool is_definition) {
  if (is_opening_) recording_.opening_steps = next_step();
  is_opening_ = is_opening_ && is_definition;
  form_ = InHandAt(form);
  *lately_ = {};
  variables_.ForgetLocals();
  stopped_at_ = Recording::kRoot;
}

void Recorder::NoteValue(Value value) {
  const gc::StopsPostponed whole;
  GiveResultOfTailCall(Frames::Empty(), nullptr, value);
  const bool is_told = lately_->call.is_told &&
                       LastInHand().place == form_.place &&
                       recording_.steps.back().value.text != 0;
  if (value == Value::Unit() || is_told || !HasRoom()) return;
  variables_.ForgetLocals();
  AddStep({Event::kReturn,
           absl::StrCat(form_.text != 0 ? "The value of this form is "
                                        : "The value of an earlier form is ",
                        phrases_.Code(value), "."),
           value},
          form_, Recording::kRoot);
}

void Recorder::NoteStop(const Stop& stop) {
  if (stop.continuation == nullptr || stop.fault == Fault::kExit) return;
  const gc::StopsPostponed whole;
  stopped_at_ =
      tree_.NodeFor(stop.continuation->frames, stop.continuation->marks);
  tree_.Describe(stopped_at_, next_step(), objects_.era());
}

void Recorder::NoteFailure(const Diagnostic& failure) {
  const gc::StopsPostponed whole;
  if (HasRoom()) {
    AddStep({Event::kError, "This form fails: " + AsWords(failure.message)},
            InHandAt(failure.span), stopped_at_);
  }
  if (output_bytes_ > kMostOutput) return;
  const std::string report = Render(failure);
  output_bytes_ += report.size();
  AddOutput(report, /*is_report=*/true);
}

Recording Recorder::Conclude(Draft draft, const Span& span) {
  const gc::StopsPostponed whole;
  if (is_opening_) recording_.opening_steps = 0;
  if (draft.event == Event::kEnd || recording_.cut_short) {
    variables_.ForgetLocals();
  }
  objects_.ForgetAll();
  AddStep(std::move(draft), InHandAt(span), stopped_at_);
  LinkMoves(recording_.steps);
  return std::move(recording_);
}

Recording Recorder::Finish(const Diagnostic* failure) {
  if (failure == nullptr || failure->fault == Fault::kExit) {
    stopped_at_ = Recording::kRoot;
    return Conclude({Event::kEnd, "The program has finished."}, {});
  }
  Recording recording = Conclude(
      {Event::kError, "The program stops: " + AsWords(failure->message)},
      failure->span);
  recording.output.push_back(
      {static_cast<uint32_t>(recording.steps.size() - 1),
       static_cast<Recording::Text>(recording.texts.size()),
       /*is_report=*/true});
  recording.texts.push_back(Render(*failure));
  return recording;
}

Recording Recorder::FinishAtPause() {
  recording_.is_paused = true;
  return Conclude(
      {Event::kEnd, "The recording is full, so the run is paused here."}, {});
}

void Recorder::AfterMarking() {
  const auto is_dead = [](const auto& entry) { return !Survives(entry.first); };
  absl::erase_if(files_, is_dead);
  absl::erase_if(callbacks_, is_dead);
  absl::erase_if(librarys_continuations_,
                 [](const Object* k) { return !Survives(k); });
}

}  // namespace funclang
