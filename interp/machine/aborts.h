// The steps of an abort that short_paths.cc shares with aborts.cc. They are
// inline, so that each use is compiled for its own kind of abort.

#ifndef INTERP_MACHINE_ABORTS_H_
#define INTERP_MACHINE_ABORTS_H_

#include <utility>

#include "gc/heap.h"
#include "interp/machine/machine.h"
#include "interp/machine/pile.h"

namespace funclang {

// The clauses of one `handle` are left together.
inline const Mark* Outermost(const Mark* prompt) {
  while (prompt->role == Role::kNextEffect) prompt = prompt->next;
  return prompt;
}

// The outermost label of the continuation, where that is not the prompt's own.
inline Label Boundary(Abort how, const Mark* prompt) {
  Role role = Role::kJoin;
  if (how == Abort::kShift) role = Role::kReset;
  if (how == Abort::kShift0) role = Role::kReset0;
  return {role, prompt->key, {}, prompt->origin};
}

[[gnu::always_inline]] inline const Composable* Machine::CopyUpTo(
    Frames top, const Mark* mark, Abort how, const Mark* prompt) {
  const Composable* inner = nullptr;
  top = top.Shared();
  while (mark != prompt) {
    if (mark->role != Role::kJoin) {
      inner = New<Composable>(*mark, top, inner);
      top = mark->frames;
      mark = mark->next;
      continue;
    }
    Value pile;
    for (; mark->role == Role::kJoin; mark = mark->next) {
      pile = PileOf(PileOf(pile, mark->value), PileOf(mark->frames));
    }
    inner = New<Composable>(Label(Role::kJoin, {}, pile), top, inner);
    top = Frames::Empty();
  }
  if (how == Abort::kPerform) return New<Composable>(*prompt, top, inner);
  return New<Composable>(Boundary(how, prompt), top, inner);
}

// Each was pushed by a call, which pays for this.
inline void Machine::Recycle(Frames dropped) {
  while (!dropped.shared() && !dropped.empty()) {
    // A run of frames from one call is linked already, as a free list is.
    Frame* first = dropped.unshared_top();
    Frame* last = first;
    while (!last->link.shared() &&
           last->link.unshared_top()->resume == first->resume) {
      last = last->link.unshared_top();
    }
    dropped = last->link;
    const size_t size = SiteOf(first)->frame_size;
    if (size <= kLargestRecycledFrame) {
      last->link = Frames(std::exchange(spare_frames[size], first));
    }
  }
}

[[gnu::always_inline]] inline Value Machine::TakeUpTo(const Mark* prompt,
                                                      Abort how,
                                                      ParameterUse use) {
  if (use == ParameterUse::kNone) {
    Recycle(frames);
    return {};
  }
  if (use == ParameterUse::kAny) {
    NoteCapture();
    return CopyUpTo(frames, marks, how, prompt);
  }
  if (borrowed_.size() >= most_borrowed_) [[unlikely]] {
    CopyCapturedBorrowings();
  }
  Borrowed* k =
      spare_borrowed_ != nullptr ? spare_borrowed_ : gc::New<Borrowed>();
  spare_borrowed_ = std::exchange(k->next_spare, nullptr);
  k->how = how;
  k->captures = captures_;
  k->prompt = prompt;
  k->marks = marks;
  k->frames = frames;
  borrowed_.push_back(k);
  return k;
}

inline bool Machine::TryGivingBack(Borrowed* k) {
  if (k->captures != captures_) return false;
  Reinstate(k->frames, k->marks);
  // Any that were borrowed since belong to functions that are over.
  while (borrowed_.back() != k) borrowed_.pop_back();
  borrowed_.pop_back();
  k->next_spare = std::exchange(spare_borrowed_, k);
  return true;
}

}  // namespace funclang

#endif  // INTERP_MACHINE_ABORTS_H_
