// Marks, and capturing and resuming the continuation. Leaving for a prompt is
// in aborts.cc, and what runs the thunks of winds is in stdlib/base/.

#include <ranges>
#include <utility>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "gc/heap.h"
#include "interp/machine/aborts.h"
#include "interp/machine/find_mark.h"
#include "interp/machine/machine.h"
#include "interp/machine/pile.h"

namespace funclang {
namespace {

bool IsBinding(const Mark* mark) { return mark->role >= Role::kBinding; }

}  // namespace

Continuation* Machine::Capture() {
  NoteCapture();
  return gc::New<Continuation>(frames, marks);
}

void Machine::Push(const Label& label) {
  marks = New<Mark>(label, frames.Shared(), marks);
  frames = Frames::Empty();
  NoteJump();
}

void Machine::PushMark(Role role, Value key, Value value) {
  const Label label(role, key, value, Blame());
  if (role == Role::kTimer) timers_used_ = true;
  if (role >= Role::kBinding && frames.empty()) RemoveBinding(role, label.key);
  Push(label);
  if (observer != nullptr) observer->OnMark(marks);
}

// One that has no frames above it can never be seen again. Without this, a loop
// of tail calls could not bind on every turn.
void Machine::RemoveBinding(Role role, Value key) {
  const Mark* old = FindMark(marks, role, key);
  if (old == nullptr) return;
  absl::InlinedVector<const Mark*, 4> above;
  for (const Mark* mark = marks; mark != old; mark = mark->next) {
    if (!IsBinding(mark) || !mark->frames.empty()) return;
    above.push_back(mark);
  }
  Reinstate(old->frames, old->next);
  for (const Mark* kept : std::views::reverse(above)) Push(*kept);
}

Step Machine::PopMark(Value value) {
  const Mark* mark = marks;
  if (mark == nullptr) {
    result_ = value;
    return {&kHalt, {}};
  }
  ReturnOutside(mark);
  if (Value pile = mark->value;
      mark->role == Role::kJoin && pile != Value::Unit()) {
    const Frames segment = TakeSegment(pile);
    Join(pile);
    frames = segment;
  }
  return {frames.top()->resume, value};
}

// Makes way for a segment on top of the pile, on top of the frames.
void Machine::Join(Value pile) {
  if (pile != Value::Unit() || !frames.empty()) Push({Role::kJoin, {}, pile});
}

Value Machine::TagOf(const Continuation* delimited) const {
  return delimited->reach == Continuation::kToReset
             ? host_->LibraryFunction("%reset-tag")
             : delimited->reach;
}

const Continuation* Machine::Grafted(const Continuation* k) {
  const Value tag = TagOf(k);
  const Mark* own_prompt = FindMark(k->marks, Role::kPrompt, tag);
  const Mark* base = FindMark(marks, Role::kPrompt, tag);
  if (base == own_prompt) return k;
  // The end of a top-level form will do for a reset.
  if (base == nullptr && k->reach != Continuation::kToReset) {
    Fail(
        "continuation application: no corresponding prompt in the current "
        "continuation");
    return nullptr;
  }
  std::vector<const Mark*> above;
  for (const Mark* mark = k->marks; mark != own_prompt; mark = mark->next) {
    above.push_back(mark);
  }
  for (const Mark* mark : std::views::reverse(above)) {
    base = gc::New<Mark>(*mark, mark->frames, base);
  }
  return gc::New<Continuation>(k->frames, base);
}

Value Machine::Resume(const Continuation* k, Value value) {
  if (k->is_escape()) return Escape(k, value);
  if (k->is_lent()) {
    if (!frames.shared()) return value;
    k = gc::New<Continuation>(k->frames.Shared(), k->marks, k->reach);
  }
  const Continuation* const called = k;
  if (k->is_delimited() && k->marks != marks) {
    k = Grafted(k);
    if (k == nullptr) return Value::Failed();
  }
  if (Mark::WindOf(k->marks) != Mark::WindOf(marks)) {
    return TailCallLibrary("%wind-and-resume", {k, value});
  }
  Recycle(frames);
  Reinstate(k->frames, k->marks);
  if (observer != nullptr) {
    observer->OnResume(*this, called, value, Frames::Empty());
  }
  return value;
}

Value Machine::Compose(const Composable* k, Value value, bool entered) {
  const Composable* const whole = k;
  const Frames caller = frames;
  for (; k != nullptr; k = k->inner, entered = false) {
    if (k->role == Role::kJoin) {
      if (k->frames.empty() && k->value == Value::Unit()) continue;
      Join(k->value);
    } else if (k->role == Role::kWind && !entered) {
      return TailCallLibrary("%enter-and-compose", {k, k->value, value});
    } else if (k->role == Role::kContinuationMark && frames.empty()) {
      RemoveBinding(k->role, k->key);
      Push(*k);
    } else if (k->role != Role::kReset || !frames.empty() || marks == nullptr ||
               marks->role != Role::kReset || marks->key != k->key) {
      // A reset directly inside another would change nothing.
      Push(*k);
    }
    frames = k->frames;
  }
  if (observer != nullptr) observer->OnResume(*this, whole, value, caller);
  return value;
}

}  // namespace funclang
