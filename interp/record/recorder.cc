// What the two families of step share, and the beginning and end of a
// recording.

#include "interp/record/recorder.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "gc/safepoint.h"
#include "interp/inspect/variables.h"
#include "interp/text/unicode.h"

namespace funclang {
namespace {

constexpr size_t kMostOutput = size_t{1} << 20;
constexpr size_t kMostGlobalsWatched = 200;

// A program's own text must not pass for the recording's punctuation.
std::string Plain(std::string_view text) {
  std::string plain(text);
  std::ranges::replace_if(
      plain,
      [](char c) {
        return c == Recording::kCode || c == Recording::kEndOfPart ||
               c == Recording::kEndOfVariable;
      },
      '?');
  return plain;
}

}  // namespace

std::string Recorder::AsCode(std::string_view text) {
  return Recording::kCode + Plain(text) + Recording::kCode;
}

std::string Recorder::CodeAt(const Span& span) {
  return AsCode(CodeInBrief(span));
}

bool Recorder::IsMacrosThunk(Value value) {
  if (!value.is_closure()) return false;
  const core::Lambda* lambda = value.closure()->function->lambda;
  return lambda->expr->span.in_user_code() && !lambda->is_users_function() &&
         lambda->parameters.empty();
}

int32_t Recorder::CaptureOf(Value value) const {
  const auto found =
      value.is_object() ? captures_.find(value.object()) : captures_.end();
  return found != captures_.end() ? found->second : Recording::kNone;
}

std::string Recorder::Show(Value value) const {
  const int32_t capture = CaptureOf(value);
  if (capture == Recording::kNone) return ValueInBrief(value);
  return recording_.texts[recording_.captures[capture].name];
}

std::string Recorder::ShowResult(Value value) const {
  return value == Value::Unit() ? "" : Show(value);
}

std::string Recorder::ShowAll(Arguments values) const {
  constexpr size_t kMost = 6;
  std::string text;
  for (size_t i = 0; i < std::min(values.size(), kMost); ++i) {
    absl::StrAppend(&text,
                    i == 0                   ? ""
                    : i + 1 == values.size() ? " and "
                                             : ", ",
                    AsCode(Show(values[i])));
  }
  return values.size() > kMost ? text + " and more" : text;
}

std::string Recorder::AsVariable(const Symbol* name, Value value) const {
  return Plain(name->text()) + Recording::kEndOfPart + Plain(Show(value)) +
         Recording::kEndOfPart + Plain(CapturedBy(value)) +
         Recording::kEndOfVariable;
}

Recording::Step& Recorder::AddStep(Draft draft, const Span& span,
                                   Recording::NodeIndex node) {
  int32_t file = Recording::kNone;
  if (const Source* source = span.source; span.in_user_code()) {
    const auto [entry, fresh] =
        files_.try_emplace(source, recording_.files.size());
    if (fresh) {
      recording_.files.push_back({std::string(source->name),
                                  std::string(source->text),
                                  source->first_line});
    }
    file = entry->second;
  }
  in_hand_ = span;
  lately_ = {};
  return recording_.steps.emplace_back(
      Recording::Step{draft.event, file, span.begin, span.end,
                      texts_.Add(std::move(draft.sentence)), node, scope_,
                      recording_.nodes[node].frames, Recording::kNone,
                      texts_.Add(std::move(draft.value))});
}

Recording::Step& Recorder::AddStep(Draft draft, const Span& span,
                                   Machine& machine) {
  machine.NoteCapture();
  last_marks_ = machine.marks;
  return AddStep(std::move(draft), span,
                 tree_.NodeFor(machine.frames, machine.marks));
}

void Recorder::UpdateGlobal(GlobalState& state) {
  const Recording::Text now =
      texts_.Add(AsVariable(state.global->name, state.global->value));
  if (std::exchange(state.shown, now) == now) return;
  recording_.globals.push_back(
      {static_cast<uint32_t>(recording_.steps.size()), now});
}

void Recorder::WatchGlobal(Global* global) {
  auto state = std::ranges::find(globals_, global, &GlobalState::global);
  if (state == globals_.end()) {
    if (globals_.size() == kMostGlobalsWatched) return;
    state = globals_.insert(state, {global, 0});
  }
  UpdateGlobal(*state);
}

void Recorder::NoteChange() {
  may_have_changed_ = false;
  tree_.NoteChange();
  for (GlobalState& state : globals_) {
    if (CanChange(state.global->value)) UpdateGlobal(state);
  }
}

void Recorder::NoteOutput(std::string_view text) {
  if (output_bytes_ > kMostOutput || text.empty()) return;
  std::string kept(text.substr(0, kMostOutput - output_bytes_));
  output_bytes_ += text.size();
  if (output_bytes_ > kMostOutput) {
    kept += "\n(The rest is not kept.)\n";
  }
  // Once steps are missing, it belongs to the last, which is yet to come.
  const size_t steps = recording_.steps.size();
  const auto step = static_cast<uint32_t>(
      recording_.cut_short || steps == 0 ? steps : steps - 1);
  if (recording_.output.empty() || recording_.output.back().step != step) {
    recording_.output.push_back(
        {step, static_cast<Recording::Text>(recording_.texts.size())});
    recording_.texts.emplace_back();
  }
  recording_.texts[recording_.output.back().text] += kept;
}

void Recorder::NoteValue(const Span& form, Value value) {
  if (value == Value::Unit() || !form.in_user_code()) return;
  recording_.cut_short = full();
  if (recording_.cut_short) return;
  const gc::StopsPostponed whole;
  if (const Call& call = lately_.call; call.expr != nullptr &&
                                       call.expr->span == form &&
                                       in_hand_ == form && !call.is_users) {
    if (!call.text.empty()) GiveResult(value);
    return;
  }
  scope_ = 0;
  AddStep(
      {Event::kReturn,
       "The value of this form is " + ShowAll({&value, 1}) + ".", Show(value)},
      form, Recording::kRoot);
}

void Recorder::NoteStop(const Stop& stop) {
  if (stop.continuation == nullptr || stop.fault == Fault::kExit) return;
  const gc::StopsPostponed whole;
  tree_.NoteChange();
  stopped_at_ =
      tree_.NodeFor(stop.continuation->frames, stop.continuation->marks);
}

Recording Recorder::Finish(const Diagnostic* failure) {
  const gc::StopsPostponed whole;
  for (GlobalState& state : globals_) UpdateGlobal(state);
  if (failure == nullptr || failure->fault == Fault::kExit) {
    scope_ = 0;
    AddStep({Event::kEnd, "The program has finished."}, {}, Recording::kRoot);
  } else {
    if (recording_.cut_short) scope_ = 0;
    recording_.report = Render(*failure);
    AddStep({Event::kError, "The program stops: " + Plain(failure->message)},
            failure->span, stopped_at_);
  }
  return std::move(recording_);
}

void Recorder::AfterMarking() {
  absl::erase_if(files_,
                 [](const auto& entry) { return !Survives(entry.first); });
  absl::erase_if(captures_,
                 [](const auto& entry) { return !Survives(entry.first); });
}

}  // namespace funclang
