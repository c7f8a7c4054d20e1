// The machine: registers, a program counter and a continuation.
//
// The handlers (operate.h, calls.h) do the common cases and pass control from
// one to the next. For anything else they store `frames` and `site` here and
// ask for the next Step. No primitive runs Funclang code itself: it returns a
// value, or TailCall to say what is to be called in its place, or Fail. One
// that gives up because a stop is requested returns Value::Failed(), and if
// that was for want of room it may be run again: see second_try.cc.

#ifndef INTERP_MACHINE_MACHINE_H_
#define INTERP_MACHINE_MACHINE_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "gc/heap.h"
#include "gc/roots.h"
#include "gc/safepoint.h"
#include "interp/machine/code.h"
#include "interp/machine/frame.h"
#include "interp/machine/instructions.h"
#include "interp/machine/mark.h"
#include "interp/machine/observer.h"
#include "interp/machine/users_call.h"
#include "interp/runtime/function.h"
#include "interp/runtime/value.h"
#include "interp/text/diagnostic.h"

namespace funclang {

// What the machine needs from the layers above it.
class Host {
 public:
  // For its calls, or, given `start`, to start midway: see Code::start. The
  // former may collect, and gives null if the heap has no room.
  virtual Code* Compile(Function* function, size_t start) = 0;
  virtual const Code* CompileBaseline(Function* function) = 0;
  // Whether there is memory for its hot code. If not, it is made to wait.
  virtual bool MayCompileHot(Function* function) = 0;
  // At a safe point, when gc::kProgress has been requested.
  virtual void ShowProgress() = 0;
  // A function of the built-in library.
  virtual Value LibraryFunction(std::string_view name) = 0;

 protected:
  ~Host() = default;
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
  // As they were before `continuation` shared them.
  Frames frames;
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
      (gc::kLargestInline - sizeof(Frame)) / sizeof(Value);
  // For gc::NoteWork. Most take less, but one on large data takes far more.
  static constexpr int32_t kCallsPerPrimitive = 16;

  explicit Machine(Host* host);

  // These give nothing if the run is suspended, or has stopped: see TakeStop.
  std::optional<Value> Run(Value function, Arguments arguments);
  std::optional<Value> Continue(const Stop& stop);
  // suspend.cc. A machine that is suspended can run nothing else.
  std::optional<Value> Wake();
  bool is_suspended() const { return suspension_.step.pc != nullptr; }
  bool waits_for_input() const { return suspension_.need == Need::kInput; }
  bool collects_next() const { return suspension_.need == Need::kCollection; }
  bool is_at_safe_point() const { return suspension_.live > 0; }
  // Once the caller drops it, the machine holds nothing of the run.
  const Stop* TakeStop() { return std::exchange(stop_, nullptr); }

  Host& host() const { return *host_; }
  // Of the call that is being made.
  Arguments arguments() const { return arguments_; }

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
  // Gives the error that place, unless it has one.
  void Place(Error* error) const;
  Error* NewError(Value message) const;

  // How stdlib/ names these, and back again.
  const Symbol* Spelling(Role role) const {
    return role_names_[static_cast<size_t>(role)];
  }
  const Symbol* Spelling(Abort how) const {
    return abort_names_[static_cast<size_t>(how)];
  }
  Role RoleNamed(const Symbol* name) const {
    return static_cast<Role>(std::ranges::find(role_names_, name) -
                             role_names_.begin());
  }
  Abort AbortNamed(const Symbol* name) const {
    return static_cast<Abort>(std::ranges::find(abort_names_, name) -
                              abort_names_.begin());
  }

  // continuations.cc. None of these runs the thunks of winds.
  Continuation* Capture();
  // Says that the frames may be returned through more than once.
  void NoteCapture() {
    frames = frames.Shared();
    frames_escaped_ = true;
    ++captures_;
  }
  void Reinstate(Frames new_frames, const Mark* new_marks) {
    frames = new_frames;
    marks = new_marks;
    NoteJump();
  }
  void ReturnOutside(const Mark* mark) {
    Reinstate(mark->frames, mark->next);
    if (mark->origin != nullptr) users_call.Set(mark->origin);
  }
  // The whole continuation that a delimited one makes of the current one. It
  // fails, with null, if its prompt is not there.
  const Continuation* Grafted(const Continuation* k);
  Value TagOf(const Continuation* delimited) const;
  void PushMark(Role role, Value key, Value value);
  // `entered` says that the first segment's wind has run its thunk.
  Value Compose(const Composable* k, Value value, bool entered);

  // aborts.cc. Leaves for the prompt, through any winds, and calls `body` or
  // else the prompt's own function. The arguments are the running primitive's,
  // with the continuation in place of the first and this many after it.
  Value AbortTo(const Mark* found, Abort how, Value body,
                size_t argument_count);
  // The continuation up to the prompt, which stays as it is.
  const Composable* CaptureUpTo(const Mark* prompt);
  // aborts.h. The same for the continuation that has this top and these marks.
  inline const Composable* CopyUpTo(Frames top, const Mark* mark, Abort how,
                                    const Mark* prompt);
  // The last step of an abort, once no wind lies between.
  void ArriveAt(const Mark* prompt, Abort how);

  // timers.cc. Gives the outermost timer that has no tick left, if any has
  // none, and otherwise takes one from each.
  const Mark* TakeTick();
  // False whenever a timer is in place. An inlined call would take no tick, so
  // code that has one assumes this.
  Global* untimed() const { return untimed_; }
  // Makes it true again if the timers have gone, unless they keep coming back.
  void NoticeTimersGone();

  // For handlers.
  Step Apply(Value callee, size_t argument_count);
  // apply_object.h. Gives what a primitive would, for Trampoline to follow.
  inline Value ApplyObject(Value callee, Arguments arguments);
  Step Trampoline(Value outcome);
  Step Enter(Function* function);
  // The same, if the call has had its tick.
  Step EnterCounted(Function* function);
  Step PopMark(Value value);
  // For an instruction that is not a call, and has failed.
  Step Raise();
  // The same for one that applies a primitive, which may get a second try.
  Step RaiseOrTryAgain(const Word* pc);
  // tiers.cc. Returns the value to the top frame, whose code is invalid.
  Step Deoptimize(Value value);
  // The same, to go on in hot code. `slots` are as the call's frame would be.
  Step MoveToHotCode(const Value* slots, Value result);
  // Call after an instruction that is not a safe point has allocated. False if
  // the run must stop, and then Raise says how.
  bool ServeUrgentRequests();
  // suspend.cc. These come before such an instruction, which is the `step`.
  bool MustSuspendHere() { return runs_in_slices && SuspensionIsOverdue(); }
  Step SuspendHere(Step step);
  Frame* NewFrame(size_t saved);
  void RefillFrames(size_t saved);
  void RefillFreshFrames(size_t saved);
  // For a type with no padding but at its end.
  template <typename T, typename... Parts>
  [[gnu::always_inline]] T* New(Parts&&... parts) {
    gc::FreeList& list = free_lists.For(sizeof(T), gc::Contents::kAnything);
    if (list.empty()) [[unlikely]] {
      list = gc::NewBatch(sizeof(T), gc::Contents::kAnything);
    }
    auto* cell = static_cast<char*>(list.Take(sizeof(T)));
    std::memset(cell + sizeof(T), 0, -sizeof(T) % gc::kGranule);
    return new (cell) T{std::forward<Parts>(parts)...};
  }

  // For native code's tests of type. Some processors fuse a test with its jump
  // only if it finds its constant through a register.
  const uint64_t tag_mask = Value::kTagMask;
  const uint64_t integer_tag = Value::kIntegerTag;
  const uint64_t past_doubles = 2 * Value::kIntegerTag;
  // Frames that have been returned through, by size.
  std::array<Frame*, kLargestRecycledFrame + 1> spare_frames{};
  // Cells for when there is no such frame.
  std::array<gc::FreeList, kLargestRecycledFrame + 1> fresh_frames;
  // For native code and the short paths. The processor hands a list's head
  // straight from one store to the next load, but only if both find it through
  // one register, as these are found.
  gc::FreeLists<gc::kLargestInline> free_lists;
  std::array<Value, kRegisterCount> registers;
  UsersCall users_call;  // To be blamed if the library fails.

  Frames frames = Frames::Empty();
  const Mark* marks = nullptr;
  const Site* site = nullptr;
  const Primitive* primitive = nullptr;
  Observer* observer = nullptr;
  // Whether (k) gives no values, as in Scheme, or else unit.
  bool bundles_no_values = false;
  // Functions get hot after their warm-up, halved this many times.
  int haste = 0;
  // Whether its host cannot block: see suspend.cc.
  bool runs_in_slices = false;

  // Where the private fields are, for native code.
  struct Layout;

 private:
  // What must come before a suspended run goes on.
  enum class Need : uint8_t { kNothing, kInput, kCollection };

  // Where a suspended run is to go on: see SafePoint.
  struct Suspension {
    Step step = {};
    Function* function = nullptr;
    size_t live = 0;  // Zero if it is not at a safe point.
    Need need = Need::kNothing;
  };

  std::optional<Value> Drive(Step first);
  void Collect();
  bool CollectionNeedsSlice() const;
  bool SuspensionIsOverdue();
  Step Suspend(const Suspension& suspension);
  // Drops all of a run that is not suspended, even one that an exception has
  // cut short.
  void Clear(bool was_ticking);
  void RunHandlers(Step step);
  Value* Spill(size_t count);
  void ArrangeArguments(const Function* function);
  // Counts a call of the function, unless a timer has run out.
  const Mark* ExpiredTimer(const Function* function) {
    return gc::Pending(gc::kTick) && function->ticks ? TakeTick() : nullptr;
  }
  Step Return(Value value);
  // Serves the pending request before `step`, which needs `live` registers.
  Step SafePoint(Step step, Function* function, size_t live);
  bool FullOfLiveFrames() const;
  // second_try.cc. Whether the primitive that has failed is to have one.
  bool MayTryAgain() const;
  Step TryCallAgain();
  Step TryAgain(const Word* pc);
  void BeforeMarking() override {
    spare_frames.fill(nullptr);
    fresh_frames = {};
    free_lists = {};
    spare_borrowed_ = nullptr;
  }

  // Frames may have been dropped, and a timer may have come into place.
  void NoteJump() {
    frames_escaped_ = true;
    if (timers_used_) [[unlikely]] {
      LookForTimer();
    }
  }
  void LookForTimer();
  void Push(const Label& label);
  void Join(Value pile);
  void RemoveBinding(Role role, Value key);
  Value Resume(const Continuation* k, Value value);

  // aborts.h. Frames that nobody else has can serve again, as if they had been
  // returned through.
  inline void Recycle(Frames dropped);
  // As much of the continuation as a function with this use of it needs.
  inline Value TakeUpTo(const Mark* prompt, Abort how, ParameterUse use);
  // False if anything has been captured since it was borrowed.
  inline bool TryGivingBack(Borrowed* k);

  Value Escape(const Continuation* k, Value value);
  Value GiveBack(Borrowed* k, Value value);
  void CopyCapturedBorrowings();
  void AfterMarking() override;

  class Rebuilder;
  friend class ShortPaths;

  Value Preempt(const Mark* timer, const Function* function);

  Host* host_;
  Global* untimed_;
  Arguments arguments_;  // In the registers, or in `spill_`.
  Value* spill_ = nullptr;
  Error* error_ = nullptr;
  Stop* stop_ = nullptr;
  Value result_;
  Step after_collection_ = {};
  bool tries_again_ = false;  // Whether that step is a second try.
  Suspension suspension_;
  size_t steps_past_slice_ = 0;  // Those that asked MustSuspendHere.
  // Whether frames may have become garbage since the last refill.
  bool frames_escaped_ = false;
  size_t captures_ = 0;
  // Not beside frames_escaped_, or reading it would wait for that write.
  bool timers_used_ = false;
  // Not yet given back, oldest first. It does not keep them alive.
  std::vector<Borrowed*> borrowed_;
  size_t most_borrowed_ = 0;  // Before the next CopyCapturedBorrowings.
  Borrowed* spare_borrowed_ = nullptr;
  std::array<const Symbol*, kRoleNames.size()> role_names_;
  std::array<const Symbol*, kAbortNames.size()> abort_names_;
};

struct Machine::Layout {
  const Machine& machine;
  const bool* frames_escaped = &machine.frames_escaped_;
  const bool* timers_used = &machine.timers_used_;
  const size_t* captures = &machine.captures_;
};

inline Value Machine::TailCall(Value function, Arguments arguments) {
  const size_t count = arguments.size();
  Value* place = count <= kMaxRegisterArguments ? &registers[1] : Spill(count);
  // They may be a primitive's own, further along in the registers.
  for (size_t i = 0; i < count; ++i) place[i] = arguments[i];
  arguments_ = {place, count};
  registers[0] = function;
  return Value::TailCall();
}

inline Value Machine::TailApply(Value function, Arguments first, Value list,
                                size_t length) {
  const size_t count = first.size() + length;
  Value* place = &registers[1];
  if (count > kMaxRegisterArguments) {
    if (!gc::Reserve(gc::Bytes{count} * (sizeof(Value) + sizeof(Pair)))) {
      return Value::Failed();
    }
    place = Spill(count);
  }
  arguments_ = {place, count};
  for (const Value argument : first) *place++ = argument;
  for (; list.is_pair(); list = list.pair()->cdr) *place++ = list.pair()->car;
  registers[0] = function;
  return Value::TailCall();
}

}  // namespace funclang

#endif  // INTERP_MACHINE_MACHINE_H_
