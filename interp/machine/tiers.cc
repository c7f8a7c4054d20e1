// Moving from one code of a function to another: up, when it gets hot, and down
// to its baseline code, when an assumption fails. The frames of the baseline
// code are the common ground, since all other code can describe itself in them.

#include <algorithm>
#include <cstddef>
#include <ranges>
#include <utility>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "gc/safepoint.h"
#include "interp/machine/calls.h"
#include "interp/machine/dispatch.h"
#include "interp/machine/machine.h"
#include "interp/machine/operate.h"

namespace funclang {

namespace {

// Null if there is none yet that goes on from the site's call.
Code* MidwayCodeFor(const Site* site) {
  Code* code = site->lambda->function->midway;
  while (code != nullptr && code->start != site->pending->index) {
    code = code->next_midway;
  }
  return code;
}

}  // namespace

// Pushes the frames that baseline code would have had.
class Machine::Rebuilder {
 public:
  Rebuilder(Machine& machine, const Value* slots)
      : machine_(machine), slots_(slots) {
    const Site* at = machine.site;
    if (at->keeps_users_call) {
      machine.users_call.word = slots[at->frame_size - 1];
    }
  }

  // Several calls may hold one closure that was never made.
  Value ValueOf(const SavedValue& saved) {
    if (saved.unmade == nullptr) return saved.In(slots_);
    for (const auto& [unmade, closure] : made_) {
      if (unmade == saved.unmade) return closure;
    }
    return made_.emplace_back(saved.unmade, saved.In(slots_)).second;
  }

  void PushFrames(const Site* innermost) {
    absl::InlinedVector<const Site*, 8> chain;
    for (const Site* link = innermost; link != nullptr; link = link->caller) {
      chain.push_back(link);
    }
    for (const Site* link : std::views::reverse(chain)) {
      if (link->pending != nullptr) {
        PushFrame(link->lambda->function, *link->pending);
      }
      if (link->span.in_user_code()) machine_.users_call.Set(link);
    }
  }

 private:
  void PushFrame(Function* function, const PendingCall& call) {
    if (function->baseline == nullptr) {
      function->baseline = machine_.host_->CompileBaseline(function);
    }
    const Word* resume = function->baseline->resumes[call.index];
    const Site* to = resume[1].site;
    Frame* frame = machine_.NewFrame(to->frame_size);
    for (size_t i = 0; i < call.saved.size(); ++i) {
      frame->saved()[to->pending->saved[i].slot] = ValueOf(call.saved[i]);
    }
    if (to->keeps_users_call) {
      frame->saved()[to->frame_size - 1] = machine_.users_call.word;
    }
    frame->link = std::exchange(machine_.frames, Frames(frame));
    frame->resume = resume;
  }

  Machine& machine_;
  const Value* slots_;
  absl::InlinedVector<std::pair<const UnmadeClosure*, Value>, 2> made_;
};

Step Machine::Raise() {
  gc::ForbidSecondTry();  // Trampoline would take this for a call.
  if (site->shown != nullptr && error_ != nullptr &&
      site->span.in_user_code()) {
    for (const SavedValue& shown : std::views::reverse(site->shown->saved)) {
      error_->variables = Cons(
          Cons(shown.name, shown.Unboxed(registers.data())), error_->variables);
    }
  }
  Rebuilder(*this, registers.data()).PushFrames(site->caller);
  return Trampoline(Value::Failed());
}

Step Machine::Deoptimize(Value value) {
  Frame* old = frames.top();
  frames = old->link.Shared();
  frames_escaped_ = true;
  Rebuilder(*this, old->saved()).PushFrames(site);
  return {frames.top()->resume, value};
}

Step Machine::MoveToHotCode(const Value* slots, Value result) {
  Rebuilder rebuilder(*this, slots);
  if (site->caller != nullptr) rebuilder.PushFrames(site->caller);
  registers[0] = result;
  Value* next = &registers[1];
  for (const SavedValue& saved : site->pending->saved) {
    *next++ = rebuilder.ValueOf(saved);
  }
  Code* code = MidwayCodeFor(site);
  if (code == nullptr) {
    code = host_->Compile(site->lambda->function, site->pending->index);
    code->Install();
  }
  return {code->entry, {}};
}

namespace {

FUNCLANG_HANDLER void CountCall(Machine* machine, const Word* pc, Frames k,
                                Value value) {
  Function* function = pc[3].function;
  if (++function->heat <= static_cast<int64_t>(pc[4].count >> machine->haste) ||
      !machine->host().MayCompileHot(function)) {
    FUNCLANG_NEXT(pc[2].target, k, value);
  }
  Leave(machine, pc, k);
  function->is_hot = true;
  pc[1].site->code->Retire();
  FUNCLANG_STEP(machine->EnterCounted(function));
}

// `poll` is the loop's call of kPoll, which lists what is live.
[[gnu::noinline]] Step LeaveForHotLoop(Machine* machine, const Word* poll) {
  std::vector<Value> slots(machine->site->frame_size);
  for (size_t i = 0; i < slots.size(); ++i) {
    slots[i] = *poll[handlers::kFirstSavedWord + i].slot;
  }
  return machine->MoveToHotCode(slots.data(), {});
}

// Counts, and says whether it is time to move. A short loop is better left to
// make the whole function hot, so this waits for longer than a call does.
bool IsHotMidway(Machine* machine, const Site* site) {
  return site->pending != nullptr &&
         ++site->lambda->function->heat > (2 * site->code->warm_up) >>
             machine->haste &&
         site->pending->saved.size() <= kMaxRegisterArguments &&
         (MidwayCodeFor(site) != nullptr ||
          machine->host().MayCompileHot(site->lambda->function));
}

FUNCLANG_HANDLER void CountTurn(Machine* machine, const Word* pc, Frames k,
                                Value value) {
  handlers::MoveAll<kMany>(pc + 5, pc[3].count);
  const Word* poll = pc[4].target;
  if (gc::Pending()) FUNCLANG_NEXT(poll, k, value);
  if (!IsHotMidway(machine, poll[1].site)) {
    FUNCLANG_NEXT(pc[2].target, k, value);
  }
  Leave(machine, poll, k);
  FUNCLANG_STEP(LeaveForHotLoop(machine, poll));
}

// A search may call a function once, and return to it a million times.
template <size_t kSaved>
FUNCLANG_HANDLER void CountResume(Machine* machine, const Word* pc, Frames k,
                                  Value value) {
  if (!k.shared() || !IsHotMidway(machine, pc[1].site)) {
    FUNCLANG_GOTO(handlers::Resume<kSaved>, pc, k, value);
  }
  Leave(machine, pc, k.top()->link.Shared());
  FUNCLANG_STEP(machine->MoveToHotCode(k.top()->saved(), value));
}

FUNCLANG_HANDLER void CountRun(Machine* machine, const Word* pc, Frames k,
                               Value value) {
  ++*pc[2].counter;
  FUNCLANG_NEXT(pc + 3, k, value);
}

FUNCLANG_HANDLER void Note(Machine* machine, const Word* pc, Frames k,
                           Value value) {
  pc[1].site->NoteOperands(*pc[2].slot, *pc[3].slot);
  FUNCLANG_NEXT(pc + 4, k, value);
}

}  // namespace

Handler NoteHandler() { return Note; }
Handler CountRunHandler() { return CountRun; }
Handler CountCallHandler() { return CountCall; }
Handler CountTurnHandler() { return CountTurn; }
Handler CountResumeHandler(size_t saved) {
  return ForCount<9>(saved, []<size_t kSaved> { return &CountResume<kSaved>; });
}

}  // namespace funclang
