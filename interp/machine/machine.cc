#include "interp/machine/machine.h"

#include <algorithm>
#include <cstring>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "gc/containers.h"
#include "gc/safepoint.h"
#include "interp/machine/apply_object.h"
#include "interp/machine/dispatch.h"
#include "interp/machine/errors.h"

namespace funclang {

Machine::Machine(Host* host)
    : host_(host), untimed_(gc::New<Global>(Symbol::Intern("untimed"))) {
  untimed_->Define(Value::Boolean(true));
  std::ranges::transform(kRoleNames, role_names_.begin(), Symbol::Intern);
  std::ranges::transform(kAbortNames, abort_names_.begin(), Symbol::Intern);
}

std::optional<Value> Machine::Run(Value function, Arguments arguments) {
  stop_ = nullptr;
  const absl::Cleanup clear = [this, ticking = gc::Pending(gc::kTick)] {
    Clear(ticking);
  };
  return Drive(Trampoline(TailCall(function, arguments)));
}

std::optional<Value> Machine::Continue(const Stop& stop) {
  stop_ = nullptr;
  const absl::Cleanup clear = [this, ticking = gc::Pending(gc::kTick)] {
    Clear(ticking);
  };
  Reinstate(stop.continuation->frames, stop.continuation->marks);
  users_call.Set(stop.site);
  std::ranges::copy(stop.registers->items(), registers.begin());
  return Drive(stop.function != nullptr ? EnterCounted(stop.function)
                                        : Return(registers[0]));
}

// Apart, so that the registers which the handlers leave behind are restored.
[[gnu::noinline]] void Machine::RunHandlers(Step step) {
  HandlerAt(step.pc)(this, step.pc, frames, step.value);
}

void Machine::Collect() {
  std::exchange(tries_again_, false) ? gc::CollectForSecondTry()
                                     : gc::CollectAsRequested();
  CopyCapturedBorrowings();
}

// The handlers come back here for a collection. Then nothing that they had in
// hand is left on the native stack, where it could pass for a root.
std::optional<Value> Machine::Drive(Step first) {
  RunHandlers(first);
  while (after_collection_.pc != nullptr) {
    gc::WipeDeadStack();
    Collect();
    RunHandlers(std::exchange(after_collection_, {}));
  }
  if (stop_ != nullptr || is_suspended()) return std::nullopt;
  return std::exchange(result_, Value());
}

void Machine::Clear(bool was_ticking) {
  if (is_suspended()) return;
  Reinstate(Frames::Empty(), nullptr);
  // A host's primitive may be running this machine from another.
  was_ticking ? gc::Post(gc::kTick) : gc::Withdraw(gc::kTick);
  registers.fill(Value());
  site = nullptr;
  users_call = {};
  spill_ = nullptr;
  error_ = nullptr;
  after_collection_ = {};
  tries_again_ = false;
  gc::Withdraw(gc::kLastTry);
}

Value* Machine::Spill(size_t count) {
  return spill_ = gc::Allocator<Value>().allocate(count);
}

Value Machine::TailCallLibrary(std::string_view name,
                               std::initializer_list<Value> arguments) {
  return TailCall(host_->LibraryFunction(name),
                  {arguments.begin(), arguments.size()});
}

Step Machine::Apply(Value callee, size_t argument_count) {
  registers[0] = callee;
  arguments_ = {&registers[1], argument_count};
  return Trampoline(Value::TailCall());
}

// Follows primitives from one to the next, until there is code to run.
Step Machine::Trampoline(Value outcome) {
  while (true) {
    if (outcome == Value::Failed()) {
      if (MayTryAgain()) return TryCallAgain();
      if (stop_ == nullptr && gc::StopRequested()) Halt(Fault::kStopped);
      if (stop_ != nullptr) return {&kHalt, {}};
      users_call.Set(Blame());
      TailCallLibrary("raise", {std::exchange(error_, nullptr)});
    } else if (outcome != Value::TailCall()) {
      spill_ = nullptr;
      return Return(outcome);
    }
    const Value callee = registers[0];
    if (!callee.is_closure()) {
      outcome = ApplyObject(callee, arguments_);
      continue;
    }
    Function* function = callee.closure()->function;
    if (function->plain_arity != arguments_.size()) {
      if (!function->arity.Accepts(arguments_.size())) {
        outcome = FailArity(*this, callee, arguments_.size());
        continue;
      }
      ArrangeArguments(function);
    }
    const Mark* timer = ExpiredTimer(function);
    if (timer == nullptr) return EnterCounted(function);
    outcome = Preempt(timer, function);
  }
}

void Machine::ArrangeArguments(const Function* function) {
  const Arity& arity = function->arity;
  const size_t named = arity.required + arity.optional;
  const size_t given = std::min(named, arguments_.size());
  const Value rest = MakeList(arguments_.subspan(given));
  if (arity.parameters() > kMaxRegisterArguments) {
    Value list = Cons(rest, Value::Nil());
    for (size_t i = given; i < named; ++i) list = Cons(Value::Absent(), list);
    registers[1] = MakeList(arguments_.first(given), list);
  } else {
    for (size_t i = 0; i < named; ++i) {
      registers[1 + i] = i < given ? arguments_[i] : Value::Absent();
    }
    registers[1 + named] = rest;
  }
  spill_ = nullptr;
}

Step Machine::Enter(Function* function) {
  const Mark* timer = ExpiredTimer(function);
  return timer == nullptr ? EnterCounted(function)
                          : Trampoline(Preempt(timer, function));
}

Step Machine::EnterCounted(Function* function) {
  if (function->entry == nullptr) {
    Code* code = host_->Compile(function, Code::kAtEntry);
    if (code == nullptr) {
      Halt(Fault::kStopped);
      return {&kHalt, {}};
    }
    code->Install();
  }
  const Step step = {function->entry, {}};
  if (!gc::Pending(~gc::kTick)) return step;
  if (function->captured_count == 0) registers[0] = Value();
  const size_t count = function->arity.parameters();
  return SafePoint(step, function,
                   1 + (count > kMaxRegisterArguments ? 1 : count));
}

Step Machine::Return(Value value) {
  if (observer != nullptr) observer->OnReturn(*this, value);
  const Step step = {frames.top()->resume, value};
  if (!gc::Pending(~gc::kTick)) return step;
  registers[0] = value;
  return SafePoint(step, nullptr, 1);
}

Step Machine::SafePoint(Step step, Function* function, size_t live) {
  if (gc::Pending(gc::kProgress)) {
    gc::Withdraw(gc::kProgress);
    host_->ShowProgress();
  }
  gc::Withdraw(gc::kLastTry);
  if (!gc::Pending(~gc::kTick)) return step;
  if (gc::Pending(gc::kSuspend)) return Suspend({step, function, live});
  if (FullOfLiveFrames()) gc::Post(gc::kHeapFull);
  if (gc::StopRequested()) {
    Halt(Fault::kStopped);
    stop_->registers = Vector::New(std::span(registers).first(live));
    stop_->function = function;
  } else {
    std::fill(registers.begin() + live, registers.end(), Value());
    if (CollectionNeedsSlice()) {
      return Suspend({step, function, live, Need::kCollection});
    }
    after_collection_ = step;
  }
  return {&kHalt, {}};
}

bool Machine::ServeUrgentRequests() {
  // An interrupt waits for a safe point, from which the run can go on.
  if (gc::Pending(gc::kHeapFull | gc::kTimeout)) {
    gc::ForbidSecondTry();  // It has had its effect.
    return false;
  }
  if (gc::Pending(gc::kLastTry)) gc::Withdraw(gc::kLastTry);
  // One that needs a slice is left for the next MustSuspendHere.
  if (gc::CollectionOverdue() && !CollectionNeedsSlice()) {
    gc::CollectAsRequested();
  }
  return true;
}

// Then a collection could only confirm that the recursion has run away.
bool Machine::FullOfLiveFrames() const {
  constexpr size_t kFew = 10'000;
  if (frames_escaped_ || !gc::FullOfRecycled()) return false;
  size_t spare = 0;
  for (const Frame* frame : spare_frames) {
    for (; frame != nullptr && spare < kFew; frame = frame->link.top()) ++spare;
  }
  return spare < kFew;
}

void Machine::RefillFreshFrames(size_t saved) {
  if (std::exchange(frames_escaped_, false)) gc::CountRecycledAsAllocated();
  fresh_frames[saved] = gc::NewRecycledBatch(Frame::Bytes(saved));
}

// The handlers look only among the spare frames.
void Machine::RefillFrames(size_t saved) {
  constexpr size_t kAtATime = 64;
  if (fresh_frames[saved].empty()) RefillFreshFrames(saved);
  const size_t bytes = Frame::Bytes(saved);
  Frames* end = reinterpret_cast<Frames*>(&spare_frames[saved]);
  gc::FreeList cells = fresh_frames[saved];
  for (size_t i = 0; i < kAtATime && !cells.empty(); ++i) {
    auto* frame = static_cast<Frame*>(cells.Take(bytes));
    // No call will write the padding, if there is any.
    std::memset(reinterpret_cast<char*>(frame) +
                    ((gc::GranulesOf(bytes) - 1) * gc::kGranule),
                0, gc::kGranule);
    *end = Frames(frame);
    end = &frame->link;
  }
  *end = Frames();
  fresh_frames[saved] = cells;
}

Frame* Machine::NewFrame(size_t saved) {
  if (saved > kLargestRecycledFrame) {
    return static_cast<Frame*>(gc::Allocate(Frame::Bytes(saved)));
  }
  if (spare_frames[saved] == nullptr) RefillFrames(saved);
  return std::exchange(spare_frames[saved], spare_frames[saved]->link.top());
}

}  // namespace funclang
