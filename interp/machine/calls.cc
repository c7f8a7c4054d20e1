// The handlers for calls and returns.

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "gc/safepoint.h"
#include "interp/machine/dispatch.h"

namespace funclang {
namespace {

template <size_t kSaved>
size_t FrameSize(const Word* pc) {
  return kSaved == kMany ? pc[1].site->resume->frame_size : kSaved;
}

// All are read before any is written, as one may be in another's register.
template <size_t kMoved>
[[gnu::always_inline]] inline void MoveArguments(Machine* machine,
                                                 const Word* pc,
                                                 const Word* slots) {
  const size_t count = kMoved == kMany ? pc[3].call.moved : kMoved;
  std::array<uint64_t, kMoved == kMany ? kMaxRegisterArguments : kMoved> values;
  for (size_t i = 0; i < count; ++i) values[i] = slots[i].slot->bits();
  for (size_t i = 0; i < count; ++i) {
    machine->registers[1 + i] = std::bit_cast<Value>(values[i]);
  }
}

[[gnu::noinline]] FUNCLANG_HANDLER void ApplySlowly(Machine* machine,
                                                    const Word* pc, Frames k,
                                                    Value callee) {
  Leave(machine, pc, k);
  FUNCLANG_STEP(machine->Apply(callee, pc[3].call.arguments));
}

[[gnu::noinline]] FUNCLANG_HANDLER void EnterSlowly(Machine* machine,
                                                    const Word* pc, Frames k,
                                                    Value /*value*/) {
  Leave(machine, pc, k);
  FUNCLANG_STEP(machine->Enter(pc[2].function));
}

// The rest of a call, once the frame and the arguments are in place.
template <Callee kCallee>
[[gnu::always_inline]] FUNCLANG_HANDLER inline void Transfer(Machine* machine,
                                                             const Word* pc,
                                                             Frames k,
                                                             Value callee) {
  if constexpr (kCallee == Callee::kKnown) {
    const Word* entry = pc[2].function->entry;
    if (entry != nullptr && !gc::Pending()) [[likely]] {
      FUNCLANG_NEXT(entry, k, callee);
    }
    FUNCLANG_GOTO(EnterSlowly, pc, k, callee);
  } else {
    if (callee.is_closure()) [[likely]] {
      const Function* function = callee.closure()->function;
      if (function->plain_arity == pc[3].call.arguments &&
          function->entry != nullptr && !gc::Pending()) [[likely]] {
        machine->registers[0] = callee;
        FUNCLANG_NEXT(function->entry, k, callee);
      }
    }
    FUNCLANG_GOTO(ApplySlowly, pc, k, callee);
  }
}

[[gnu::noinline]] FUNCLANG_HANDLER void RefillAndRetry(Machine* machine,
                                                       const Word* pc, Frames k,
                                                       Value value) {
  machine->RefillFrames(FrameSize<kMany>(pc));
  FUNCLANG_NEXT(pc, k, value);
}

template <Callee kCallee, size_t kSaved, size_t kMoved>
FUNCLANG_HANDLER void Call(Machine* machine, const Word* pc, Frames k,
                           Value value) {
  const size_t saved = FrameSize<kSaved>(pc);
  Frame* frame = nullptr;
  if constexpr (kSaved == kMany) {
    frame = machine->NewFrame(saved);
  } else {
    frame = machine->spare_frames[kSaved];
    if (frame == nullptr) [[unlikely]] {
      FUNCLANG_GOTO(RefillAndRetry, pc, k, value);
    }
    machine->spare_frames[kSaved] = frame->link.unshared_top();
  }
  frame->link = k;
  frame->resume = pc[4].target;
  for (size_t i = 0; i < saved; ++i) frame->saved()[i] = *pc[5 + i].slot;
  if (kCallee == Callee::kAny) value = *pc[2].slot;
  MoveArguments<kMoved>(machine, pc, pc + 5 + saved);
  FUNCLANG_GOTO(Transfer<kCallee>, pc, Frames(frame), value);
}

template <Callee kCallee, bool kNote, size_t kMoved>
FUNCLANG_HANDLER void TailCall(Machine* machine, const Word* pc, Frames k,
                               Value value) {
  if (kNote) {
    machine->noted_site = pc[1].site;
    machine->noted_resume = k.top()->resume;
  }
  if (kCallee == Callee::kAny) value = *pc[2].slot;
  MoveArguments<kMoved>(machine, pc, pc + 4);
  FUNCLANG_GOTO(Transfer<kCallee>, pc, k, value);
}

template <size_t kSaved>
FUNCLANG_HANDLER void Resume(Machine* machine, const Word* pc, Frames k,
                             Value value) {
  const size_t saved = FrameSize<kSaved>(pc);
  Frame* frame = k.top();
  Frames link = frame->link;
  for (size_t i = 0; i < saved; ++i) *pc[3 + i].slot = frame->saved()[i];
  *pc[2].slot = value;
  if (k.shared()) [[unlikely]] {
    link = link.Shared();
  } else if (saved <= Machine::kLargestRecycledFrame) {
    frame->link = Frames(machine->spare_frames[saved]);
    machine->spare_frames[saved] = frame;
  }
  FUNCLANG_NEXT(pc + 3 + saved, link, value);
}

FUNCLANG_HANDLER void Return(Machine* machine, const Word* pc, Frames k,
                             Value /*value*/) {
  FUNCLANG_NEXT(k.top()->resume, k, *pc[2].slot);
}

FUNCLANG_HANDLER void Deoptimize(Machine* machine, const Word* pc, Frames k,
                                 Value value) {
  Leave(machine, pc, k);
  FUNCLANG_STEP(machine->Deoptimize(value));
}

FUNCLANG_HANDLER void PopMark(Machine* machine, const Word* /*pc*/,
                              Frames /*k*/, Value value) {
  FUNCLANG_STEP(machine->PopMark(value));
}

FUNCLANG_HANDLER void Halt(Machine* /*machine*/, const Word* /*pc*/,
                           Frames /*k*/, Value /*value*/) {}

constexpr Word kPopMark = {.handler = PopMark};

template <Callee kCallee>
Handler CallHandlerFor(size_t saved, size_t moved) {
  return ForCount<9>(saved, [moved]<size_t kSaved> {
    return ForCount<6>(
        moved, []<size_t kMoved> { return &Call<kCallee, kSaved, kMoved>; });
  });
}

template <Callee kCallee>
Handler TailCallHandlerFor(bool note, size_t moved) {
  return ForCount<7>(moved, [note]<size_t kMoved> {
    return note ? &TailCall<kCallee, true, kMoved>
                : &TailCall<kCallee, false, kMoved>;
  });
}

}  // namespace

constinit const Word kHalt = {.handler = Halt};
constinit const Frame kEndOfSegment = {.resume = &kPopMark};

Handler CallHandler(Callee callee, size_t saved, size_t moved) {
  return callee == Callee::kKnown ? CallHandlerFor<Callee::kKnown>(saved, moved)
                                  : CallHandlerFor<Callee::kAny>(saved, moved);
}

Handler TailCallHandler(Callee callee, bool note, size_t moved) {
  return callee == Callee::kKnown
             ? TailCallHandlerFor<Callee::kKnown>(note, moved)
             : TailCallHandlerFor<Callee::kAny>(note, moved);
}

Handler ResumeHandler(size_t saved) {
  return ForCount<9>(saved, []<size_t kSaved> { return &Resume<kSaved>; });
}

Handler ReturnHandler() { return Return; }
Handler DeoptimizeHandler() { return Deoptimize; }

}  // namespace funclang
