// The machine: registers, a program counter and a continuation.
//
// The handlers (operate.h, calls.h) do the common cases and pass control from
// one to the next. For anything else they store `frames` and `site` here and
// ask for the next Step. No primitive runs Funclang code itself: it returns a
// value, or TailCall to say what is to be called in its place, or Fail. One
// that gives up because a stop is requested returns Value::Failed().

#ifndef INTERP_MACHINE_MACHINE_H_
#define INTERP_MACHINE_MACHINE_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "gc/heap.h"
#include "gc/roots.h"
#include "interp/machine/code.h"
#include "interp/machine/frame.h"
#include "interp/machine/instructions.h"
#include "interp/runtime/function.h"
#include "interp/runtime/value.h"
#include "interp/text/diagnostic.h"

namespace funclang {

// What the machine needs from the layers above it.
class Host {
 public:
  virtual const Code* Compile(Function* function, bool baseline) = 0;
  // A function of the built-in library.
  virtual Value LibraryFunction(std::string_view name) = 0;

 protected:
  ~Host() = default;
};

// Hears of events for --trace.
class Observer {
 public:
  virtual void OnCall(Machine& machine, Arguments name_and_arguments) = 0;
  virtual void OnReturn(Machine& machine, Value value) = 0;
  virtual void OnCapture(Machine& machine) = 0;
  virtual void OnResume(Machine& machine, Value value) = 0;

 protected:
  ~Observer() = default;
};

// Why a run ended without a value, and the state that it ended in.
struct Stop {
  Fault fault;
  Value raised;  // For kError, what nobody caught.
  const Site* site;
  const Continuation* continuation;

  // If it stopped at a safe point it can go on: by entering `function` with
  // these registers, or, if that is null, by returning the only one.
  Vector* registers = nullptr;
  Function* function = nullptr;
};

struct Step {
  const Word* pc;
  Value value;
};

// Must live where the collector looks, such as in a gc::Root.
class Machine final : private gc::Listener {
 public:
  static constexpr size_t kRegisterCount = 256;
  static constexpr size_t kLargestRecycledFrame =
      (gc::kLargestBatched - sizeof(Frame)) / sizeof(Value);

  explicit Machine(Host* host) : host_(host) {}

  // Both give nothing if the run stopped: see TakeStop.
  std::optional<Value> Run(Value function, Arguments arguments);
  std::optional<Value> Continue(const Stop& stop);
  // Once the caller drops it, the machine holds nothing of the run.
  const Stop* TakeStop() { return std::exchange(stop_, nullptr); }

  Host& host() const { return *host_; }

  // For primitives, which return what these return.
  Value TailCall(Value function, Arguments arguments);
  // The arguments are `first`, then a list of this length. May collect.
  Value TailApply(Value function, Arguments first, Value list, size_t length);
  Value TailCallLibrary(std::string_view name,
                        std::initializer_list<Value> arguments);
  Value Fail(const std::string& message, const std::string& hint = "");
  Value Fail(Error* error);
  // To the error of the last Fail.
  Value AddHint(const std::string& hint);
  // "car: expected a pair, got ()", for the running primitive.
  Value FailType(std::string_view expected, Value got);
  // Ends the run, past any handler.
  Value Halt(Fault fault, Value raised = {}, const Site* where = nullptr);

  // The place in the user's code that is to blame for where the machine is.
  // Null if there is none.
  const Site* Blame() const;
  // An error at that place.
  Error* NewError(Value message) const;

  // continuations.cc
  void ShareFrames();
  Continuation* Capture();
  // Copies the marks above `prompt`, which must be one of `marks`.
  Composable* CaptureUpTo(const Mark* prompt);
  // None of these runs the thunks of winds.
  void Reinstate(Frames new_frames, const Mark* new_marks) {
    frames = new_frames;
    marks = new_marks;
    frames_escaped_ = true;
    note = {};
  }
  void ReturnOutside(const Mark* mark) {
    Reinstate(mark->frames, mark->next);
    note = mark->note;
  }
  void PushMark(Value key, Value value, bool is_wind = false);
  // Replaces a mark for `key` that has no frames above it, so that a loop of
  // tail calls can bind on every turn.
  void Bind(Value key, Value value);
  // `entered` says that the first segment's wind has run its thunk.
  Value Compose(const Composable* k, Value value, bool entered);

  // For handlers.
  Step Apply(Value callee, size_t argument_count);
  Step Enter(Function* function);
  Step Raise();
  Step PopMark(Value value);
  Step Deoptimize(Value value);
  // Call after an instruction that is not a safe point has allocated. False if
  // the run must stop, and then Raise says how.
  bool Breathe();
  Frame* NewFrame(size_t saved);
  void RefillFrames(size_t saved);

  std::array<Value, kRegisterCount> registers;
  // Frames that have been returned through, by size.
  std::array<Frame*, kLargestRecycledFrame + 1> spare_frames{};
  TailCallNote note;

  Frames frames = Frames::Empty();
  const Mark* marks = nullptr;
  const Site* site = nullptr;
  const Primitive* primitive = nullptr;
  Observer* observer = nullptr;

 private:
  std::optional<Value> Drive(Step first);
  void RunHandlers(Step step);
  Step Trampoline(Value outcome);
  Value ApplyObject(Value callee);
  Value Resume(const Continuation* k, Value value);
  void ArrangeArguments(const Function* function);
  Step Return(Value value);
  // Serves the pending request before `step`, which needs `live` registers.
  Step SafePoint(Step step, Function* function, size_t live);
  bool FullOfLiveFrames() const;
  void BeforeMarking() override { spare_frames.fill(nullptr); }

  Host* host_;
  // Of the call that is being made: in the registers, or in `spill_`.
  Arguments arguments_;
  Value* spill_ = nullptr;
  Error* error_ = nullptr;
  Stop* stop_ = nullptr;
  Value result_;
  Step after_collection_ = {};
  // Whether frames may have become garbage since the last refill.
  bool frames_escaped_ = false;
};

// The first mark for `key`, or null.
const Mark* FindMark(const Mark* marks, Value key);
inline const Mark* WindOf(const Mark* marks) {
  return marks != nullptr ? marks->wind : nullptr;
}

}  // namespace funclang

#endif  // INTERP_MACHINE_MACHINE_H_
