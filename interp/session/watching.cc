// Watching a run as it goes: recording it, and saying how far it has got.

#include <memory>
#include <utility>

#include "gc/duration.h"
#include "gc/heap.h"
#include "gc/safepoint.h"
#include "interp/report/surroundings.h"
#include "interp/session/session.h"
#include "interp/text/unicode.h"

namespace funclang {

void Session::StartRecording(size_t most_steps, WhenFull when_full,
                             Module* module) {
  // The program must still have room to run.
  const Recorder::Limits limits = {most_steps, settings_.max_heap / 4};
  paused_by_recorder_ = false;
  recorder_ = std::make_unique<Recorder>(limits, [this, when_full] {
    StopProbing();
    paused_by_recorder_ = when_full == WhenFull::kPause;
    if (paused_by_recorder_) gc::Post(gc::kInterrupt);
  });
  for (Global* global : module->OwnGlobals()) recorder_->WatchGlobal(global);
  machine_.observer = recorder_.get();
  console_.CopyTo(
      [this](std::string_view text) { recorder_->NoteOutput(text); });
  tiers_.SetProbing(true);
}

void Session::StopProbing() {
  machine_.observer = settings_.trace ? &tracer_ : nullptr;
  tiers_.SetProbing(false);
}

Recording Session::FinishRecording(const Diagnostic* failure) {
  StopProbing();
  console_.CopyTo(nullptr);
  const std::unique_ptr<Recorder> recorder = std::move(recorder_);
  const bool is_paused = paused_by_recorder_ && failure != nullptr &&
                         failure->fault == Fault::kInterrupted;
  return is_paused ? recorder->FinishAtPause() : recorder->Finish(failure);
}

void Session::RecordFailure(const Diagnostic& failure) {
  if (recorder_ != nullptr) recorder_->NoteFailure(failure);
}

void Session::RecordForm(const Form* form, const core::Lambda* thunk) {
  if (recorder_ == nullptr) return;
  const core::Expr* body = thunk->expr->body();
  if (body->kind == core::Kind::kSequence) body = body->body();
  // The definition of a macro leaves only a constant.
  const bool is_definition =
      body->kind == core::Kind::kDefine ||
      (body->kind == core::Kind::kConstant && body->value == Value::Unit()) ||
      (form->syntax != nullptr &&
       BeginsWith(form->syntax, {"require", "import", "define-library"}));
  recorder_->BeginForm(form->span(), is_definition);
}

Standing Session::StandingOfRun() const {
  Span place = activity_.form != nullptr ? activity_.form->span() : Span();
  if (const Site* site = machine_.Blame()) place = site->span;
  return {place, machine_.waits_for_input(), machine_.collects_next(),
          machine_.is_at_safe_point()};
}

Progress Session::MeasureProgress() {
  DepthGauge::Reading reading =
      depth_gauge_.Read(machine_.frames, machine_.marks);
  Progress progress = {gc::Duration::Since(run_began_).InSeconds(),
                       gc::GetStatistics().used_bytes, reading.depth,
                       reading.repeating, !reading.repeating.empty()};
  if (const Site* site = machine_.Blame();
      !progress.repeats && site != nullptr && site->lambda->name != nullptr) {
    progress.function = Abbreviate(site->lambda->DisplayName(), 30);
  }
  progress.mid_line = !console_.output().at_line_start();
  return progress;
}

void Session::ShowProgress() {
  constexpr double kQuietSeconds = 1;
  if (!settings_.show_progress ||
      gc::Duration::Since(run_began_).InSeconds() < kQuietSeconds) {
    return;
  }
  const Progress progress = MeasureProgress();
  console_.NoteStatusLine([this] { settings_.show_progress(nullptr); });
  settings_.show_progress(&progress);
}

}  // namespace funclang
