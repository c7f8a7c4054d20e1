// Watching a run as it goes: recording it, and saying how far it has got.

#include <chrono>
#include <memory>
#include <utility>

#include "gc/heap.h"
#include "interp/session/session.h"
#include "interp/text/unicode.h"

namespace funclang {

void Session::StartRecording(size_t most_steps, Module* module) {
  recorder_ = std::make_unique<Recorder>(most_steps, [this] { StopProbing(); });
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
  return std::exchange(recorder_, nullptr)->Finish(failure);
}

void Session::ShowProgress() {
  constexpr std::chrono::duration<double> kQuiet{1};
  const std::chrono::duration<double> taken =
      std::chrono::steady_clock::now() - run_began_;
  if (!settings_.show_progress || taken < kQuiet) {
    return;
  }
  DepthGauge::Reading reading =
      depth_gauge_.Read(machine_.frames, machine_.marks);
  Progress progress = {taken.count(), gc::GetStatistics().used_bytes,
                       reading.depth, reading.repeating,
                       !reading.repeating.empty()};
  if (const Site* site = machine_.Blame();
      !progress.repeats && site != nullptr && site->lambda->name != nullptr) {
    progress.function = Abbreviate(site->lambda->DisplayName(), 30);
  }
  progress.mid_line = !console_.output().at_line_start();
  console_.NoteStatusLine([this] { settings_.show_progress(nullptr); });
  settings_.show_progress(&progress);
}

}  // namespace funclang
