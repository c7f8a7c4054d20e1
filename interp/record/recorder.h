// Watches the machine, and writes down each step with a sentence on what it
// does.
//
// Only the user's code has probes, so a call of the library is one step, and
// any of the user's functions that it calls are entered.

#ifndef INTERP_RECORD_RECORDER_H_
#define INTERP_RECORD_RECORDER_H_

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "gc/containers.h"
#include "gc/roots.h"
#include "interp/core/probe.h"
#include "interp/machine/machine.h"
#include "interp/record/frame_tree.h"
#include "interp/record/recording.h"
#include "interp/record/text_pool.h"
#include "interp/text/diagnostic.h"

namespace funclang {

class Recorder final : public gc::Root, public Observer, private gc::Listener {
 public:
  // `when_full` is called at a probe, once there are `most_steps`.
  Recorder(size_t most_steps, std::function<void()> when_full)
      : most_steps_(most_steps), when_full_(std::move(when_full)) {}

  // One that was defined before the recording began.
  void WatchGlobal(Global* global);
  void NoteOutput(std::string_view text);
  void NoteValue(const Span& form, Value value);
  // While its continuation is still there to be seen.
  void NoteStop(const Stop& stop);
  // `failure` is null if the run ended well.
  Recording Finish(const Diagnostic* failure);

  // probe_steps.cc
  void OnProbe(Machine& machine, Arguments arguments) override;
  void OnReturn(Machine& machine, Value value) override;

  // control_steps.cc
  void OnEvent(Machine& machine, std::string_view what,
               Arguments values) override;
  void OnCapture(Machine& machine, Value k, Value receiver,
                 const Mark* prompt) override;
  void OnArrival(Machine& machine) override;
  void OnResume(Machine& machine, Value k, Value value) override;

 private:
  using Event = Recording::Event;

  struct Draft {
    Event event = Event::kPlain;
    std::string sentence;
    std::string value = {};
  };
  struct Call {
    const core::Expr* expr = nullptr;
    bool is_users = false;
    std::string continuation;  // Its name, if that is what is called.
    bool is_primitive = false;
    std::string text;  // If it has a step that still lacks its result.
  };
  // What has happened since the last step, which the next may need to explain.
  struct Lately {
    Call call;
    std::string event;   // From OnEvent,
    std::string values;  // with these.
  };
  struct GlobalState {
    Global* global;
    Recording::Text shown;
  };

  // recorder.cc
  static std::string AsCode(std::string_view text);
  static std::string CodeAt(const Span& span);  // The same, cut short.
  // Such as `amb` makes of each choice. It stands for no value of the user's.
  static bool IsMacrosThunk(Value value);
  bool full() const { return recording_.steps.size() >= most_steps_; }
  int32_t CaptureOf(Value value) const;  // kNone unless it has recorded one.
  std::string Show(Value value) const;
  std::string ShowResult(Value value) const;  // Empty for unit.
  std::string ShowAll(Arguments values) const;
  std::string AsVariable(const Symbol* name, Value value) const;
  Recording::Step& AddStep(Draft draft, const Span& span,
                           Recording::NodeIndex node);
  Recording::Step& AddStep(Draft draft, const Span& span, Machine& machine);
  void NoteChange();
  void UpdateGlobal(GlobalState& state);
  void AfterMarking() override;

  // probe_steps.cc. Nothing if it is not worth a step.
  std::optional<Draft> AtEntry(const Machine& machine, const core::Probe& probe,
                               Arguments variables);
  std::optional<Draft> AtCall(const core::Probe& probe, Arguments subjects,
                              bool is_tail);
  std::optional<Draft> AtResult(const core::Probe& probe, Value value);
  std::optional<Draft> AtAssignment(const core::Probe& probe, Value value);
  std::optional<Draft> Explain(const Machine& machine, const core::Probe& probe,
                               Arguments arguments, bool is_tail);
  void GiveResult(Value value);

  const size_t most_steps_;
  std::function<void()> when_full_;
  Recording recording_;
  TextPool texts_{recording_};
  FrameTree tree_{recording_, texts_};
  // Neither keeps its keys alive.
  absl::flat_hash_map<const Source*, int32_t> files_;
  absl::flat_hash_map<const Object*, int32_t> captures_;
  gc::Vector<GlobalState> globals_;
  Recording::Text scope_ = 0;
  Span in_hand_;
  Lately lately_;
  Call next_call_;
  const Mark* last_marks_ = nullptr;
  bool in_probe_ = false;
  bool may_have_changed_ = false;
  int32_t last_capture_ = Recording::kNone;  // That was made, or called.
  size_t output_bytes_ = 0;
  Recording::NodeIndex stopped_at_ = Recording::kRoot;
};

}  // namespace funclang

#endif  // INTERP_RECORD_RECORDER_H_
