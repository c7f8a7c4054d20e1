// The continuation is data on the collected heap: a chain of frames, cut into
// segments by marks (see mark.h). A frame holds the live values of one pending
// call, and never changes.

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

}  // namespace funclang

#endif  // INTERP_MACHINE_FRAME_H_
