// The handlers for calls and returns.

#ifndef INTERP_MACHINE_CALLS_H_
#define INTERP_MACHINE_CALLS_H_

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "gc/safepoint.h"
#include "interp/machine/dispatch.h"

namespace funclang::handlers {

inline constexpr size_t kGuessWord = 4;
inline constexpr size_t kFirstSavedWord = 6;

FUNCLANG_HANDLER void ApplyAnother(Machine* machine, const Word* pc, Frames k,
                                   Value callee);
// The same for native code, which has no more to learn of its callees.
FUNCLANG_HANDLER void ApplyUnnoted(Machine* machine, const Word* pc, Frames k,
                                   Value callee);
// For a primitive, a parameter or a continuation.
FUNCLANG_HANDLER void ApplyNonClosure(Machine* machine, const Word* pc,
                                      Frames k, Value callee);
// The same, with no short path: see short_paths.cc.
FUNCLANG_HANDLER void ApplyAnyObject(Machine* machine, const Word* pc, Frames k,
                                     Value callee);
// What ApplyNonClosure would go on to.
Handler ShortPathFor(const Primitive* primitive, size_t count);
FUNCLANG_HANDLER void EnterSlowly(Machine* machine, const Word* pc, Frames k,
                                  Value value);
FUNCLANG_HANDLER void RefillAndRetry(Machine* machine, const Word* pc, Frames k,
                                     Value value);

template <size_t kSaved>
size_t FrameSize(const Word* pc) {
  return kSaved == kMany ? pc[1].site->frame_size : kSaved;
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

// Whether the call goes where it went last time. Each instruction is found from
// the one before, and the processor can run ahead on this guess without waiting
// for the loads that confirm it.
inline bool GuessHolds(const Word* guess, const Function* function) {
  const Word* copy = guess;
  asm("" : "+r"(copy));  // Or the compiler would jump through `entry`.
  return copy == function->entry;
}

// The rest of a call, once the frame and the arguments are in place.
template <Callee kCallee>
FUNCLANG_INLINE_HANDLER void Transfer(Machine* machine, const Word* pc,
                                      Frames k, Value callee) {
  const Word* guess = pc[kGuessWord].target;
  if constexpr (kCallee == Callee::kKnown) {
    if (GuessHolds(guess, pc[2].function) && !gc::Pending()) [[likely]] {
      FUNCLANG_NEXT(guess, k, callee);
    }
    FUNCLANG_GOTO(EnterSlowly, pc, k, callee);
  } else {
    // A guess is only ever of a function that takes this many arguments.
    if (callee.is_closure() && GuessHolds(guess, callee.closure()->function) &&
        !gc::Pending()) [[likely]] {
      machine->registers[0] = callee;
      FUNCLANG_NEXT(guess, k, callee);
    }
    FUNCLANG_GOTO(ApplyAnother, pc, k, callee);
  }
}

template <Callee kCallee, bool kNote, size_t kSaved, size_t kMoved>
FUNCLANG_INLINE_HANDLER void Call(Machine* machine, const Word* pc, Frames k,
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
  frame->resume = pc[5].target;
  for (size_t i = 0; i < saved; ++i) {
    frame->saved()[i] = *pc[kFirstSavedWord + i].slot;
  }
  if (kNote) machine->users_call.Set(pc[1].site);
  if (kCallee == Callee::kAny) value = *pc[2].slot;
  MoveArguments<kMoved>(machine, pc, pc + kFirstSavedWord + saved);
  FUNCLANG_GOTO(Transfer<kCallee>, pc, Frames(frame), value);
}

template <Callee kCallee, bool kNote, size_t kMoved>
FUNCLANG_INLINE_HANDLER void TailCall(Machine* machine, const Word* pc,
                                      Frames k, Value value) {
  if (kNote) machine->users_call.Set(pc[1].site);
  if (kCallee == Callee::kAny) value = *pc[2].slot;
  MoveArguments<kMoved>(machine, pc, pc + 5);
  FUNCLANG_GOTO(Transfer<kCallee>, pc, k, value);
}

template <size_t kSaved, Handler kNext = Dispatch>
FUNCLANG_INLINE_HANDLER void Resume(Machine* machine, const Word* pc, Frames k,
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
  FUNCLANG_GOTO(kNext, pc + 3 + saved, link, value);
}

FUNCLANG_INLINE_HANDLER void Return(Machine* machine, const Word* pc, Frames k,
                                    Value /*value*/) {
  FUNCLANG_NEXT(k.top()->resume, k, *pc[2].slot);
}

}  // namespace funclang::handlers

#endif  // INTERP_MACHINE_CALLS_H_
