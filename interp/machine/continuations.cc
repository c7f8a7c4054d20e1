// The native operations on the continuation. The control operators that users
// see are built on these, in stdlib/base/.

#include <ranges>
#include <utility>

#include "absl/container/inlined_vector.h"
#include "gc/heap.h"
#include "interp/machine/machine.h"

namespace funclang {

const Mark* FindMark(const Mark* marks, Value key) {
  while (marks != nullptr && marks->key != key) marks = marks->next;
  return marks;
}

void Machine::ShareFrames() {
  frames = frames.Shared();
  frames_escaped_ = true;
}

Continuation* Machine::Capture() {
  ShareFrames();
  if (observer != nullptr) observer->OnCapture(*this);
  return gc::New<Continuation>(frames, marks);
}

Composable* Machine::CaptureUpTo(const Mark* prompt) {
  ShareFrames();
  if (observer != nullptr) observer->OnCapture(*this);
  auto* segment = gc::New<Composable>();
  segment->frames = frames;
  for (const Mark* mark = marks; mark != prompt; mark = mark->next) {
    segment->is_wind = mark->is_wind();
    segment->key = mark->key;
    segment->value = mark->value;
    auto* outer = gc::New<Composable>();
    outer->frames = mark->frames;
    outer->inner = segment;
    segment = outer;
  }
  return segment;
}

void Machine::PushMark(Value key, Value value, bool is_wind) {
  ShareFrames();
  auto* mark = gc::New<Mark>();
  mark->key = key;
  mark->value = value;
  mark->frames = frames;
  mark->next = marks;
  mark->note = std::exchange(note, {});
  mark->wind = is_wind ? mark : WindOf(marks);
  mark->wind_depth =
      (marks != nullptr ? marks->wind_depth : 0) + (is_wind ? 1 : 0);
  frames = Frames::Empty();
  marks = mark;
}

void Machine::Bind(Value key, Value value) {
  // The marks with nothing between them and here, as far as one for `key`.
  absl::InlinedVector<const Mark*, 4> above;
  const Mark* old = frames.empty() ? marks : nullptr;
  for (; old != nullptr && old->key != key; old = old->next) {
    if (!old->key.Is<Parameter>() || !old->frames.empty()) break;
    above.push_back(old);
  }
  if (old != nullptr && old->key == key) {
    const TailCallNote latest = note;
    ReturnOutside(old);
    for (const Mark* kept : std::views::reverse(above)) {
      PushMark(kept->key, kept->value);
    }
    if (latest.site != nullptr) note = latest;
  }
  PushMark(key, value);
}

Value Machine::Resume(const Continuation* k, Value value) {
  if (WindOf(k->marks) != WindOf(marks)) {
    return TailCallLibrary("%wind-and-resume", {k, value});
  }
  Reinstate(k->frames, k->marks);
  if (observer != nullptr) observer->OnResume(*this, value);
  return value;
}

Value Machine::Compose(const Composable* k, Value value, bool entered) {
  for (; k != nullptr; k = k->inner, entered = false) {
    if (k->is_wind && !entered) {
      return TailCallLibrary("%enter-and-compose", {k, k->value, value});
    }
    // A join is needed only between two segments that both have frames.
    const bool joins = k->key == Value::Unit() && !k->is_wind;
    if (joins && k->frames.empty()) continue;
    if (!joins || !frames.empty()) PushMark(k->key, k->value, k->is_wind);
    frames = k->frames;
  }
  if (observer != nullptr) observer->OnResume(*this, value);
  return value;
}

}  // namespace funclang
