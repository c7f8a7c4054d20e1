// The continuation, as data on the collected heap.
//
// It is a chain of frames, cut into segments by marks. A frame holds the live
// values of one pending call, and never changes. A mark is a prompt, a wind or
// a binding, and holds the segment beneath it. So capturing the whole
// continuation takes two pointers, and capturing part of it copies marks only.

#ifndef INTERP_MACHINE_FRAME_H_
#define INTERP_MACHINE_FRAME_H_

#include <bit>
#include <cstddef>
#include <cstdint>

#include "interp/runtime/function.h"
#include "interp/runtime/objects.h"
#include "interp/runtime/value.h"

namespace funclang {

struct Frame;
struct Site;

// A pointer to a frame, with one bit that says whether others may have it too.
// A frame that is not shared is recycled when it is returned through. Returning
// through a shared one passes the bit on to the next, so a capture has only to
// set it on the top.
class Frames {
 public:
  Frames() = default;
  explicit Frames(const Frame* top) : bits_(std::bit_cast<uintptr_t>(top)) {}

  // The end of every segment. Returning to it pops a mark.
  static Frames Empty();
  bool empty() const;

  Frame* top() const { return std::bit_cast<Frame*>(bits_ & ~uintptr_t{1}); }
  Frame* unshared_top() const { return std::bit_cast<Frame*>(bits_); }
  bool shared() const { return (bits_ & 1) != 0; }
  Frames Shared() const {
    Frames copy;
    copy.bits_ = bits_ | 1;
    return copy;
  }

 private:
  uintptr_t bits_ = 0;
};

struct Frame {
  static constexpr size_t Bytes(size_t saved) {
    return sizeof(Frame) + (saved * sizeof(Value));
  }
  Value* saved() { return ItemsAfter<Value>(this); }

  Frames link;
  const Word* resume;
};

extern const Frame kEndOfSegment;
inline Frames Frames::Empty() { return Frames(&kEndOfSegment); }
inline bool Frames::empty() const { return top() == &kEndOfSegment; }

// The last tail call from the user's code in a segment, and where it was to
// return to. It left no frame, yet it is to blame if the library then fails.
struct TailCallNote {
  const Site* site = nullptr;
  const Word* resume = nullptr;
};

struct Mark : ObjectOf<ObjectKind::kMark> {
  bool is_wind() const { return wind == this; }

  uint32_t wind_depth = 0;
  Value key;  // Unit if the mark only joins two segments.
  Value value;
  const Mark* next = nullptr;
  const Mark* wind = nullptr;  // The nearest, at or below this one.
  TailCallNote note;
  Frames frames;
};

struct Continuation : ObjectOf<ObjectKind::kContinuation> {
  Continuation(Frames top, const Mark* rest) : marks(rest), frames(top) {}
  const Mark* marks;
  Frames frames;
};

// A delimited continuation, outermost segment first. To resume it is to push a
// mark like this, put `frames` on it, and resume `inner`.
struct Composable : ObjectOf<ObjectKind::kComposable> {
  bool is_wind = false;
  Value key;
  Value value;
  const Composable* inner = nullptr;
  Frames frames;
};

}  // namespace funclang

#endif  // INTERP_MACHINE_FRAME_H_
