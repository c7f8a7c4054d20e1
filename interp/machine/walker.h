// Goes down a continuation, from the innermost pending call or mark to the
// outermost.

#ifndef INTERP_MACHINE_WALKER_H_
#define INTERP_MACHINE_WALKER_H_

#include "interp/machine/code.h"
#include "interp/machine/frame.h"
#include "interp/machine/mark.h"
#include "interp/machine/pile.h"

namespace funclang {

// Stops at each call that a frame stands for, and at each mark but the joins.
class Walker {
 public:
  Walker(Frames frames, const Mark* marks) : frames_(frames), marks_(marks) {
    PassJoins();
  }

  bool done() const { return frames_.empty() && marks_ == nullptr; }
  bool at_mark() const { return frames_.empty(); }
  // The one that it is at, or else the next.
  const Mark* mark() const { return marks_; }
  Value pile() const { return pile_; }
  Frame* frame() const { return frames_.top(); }
  const Site* site() const { return site_; }

  void Next() {
    if (!at_mark()) site_ = FirstPending(site_->caller);
    if (site_ == nullptr) NextWhole();
  }
  // Past the mark, or all that is left of the frame.
  void NextWhole() {
    if (at_mark()) {
      frames_ = marks_->frames;
      marks_ = marks_->next;
    } else {
      frames_ = frame()->link;
    }
    PassJoins();
  }
  // To the same call in a frame like this one, further down the segment.
  void SkipTo(const Frame* frame) { frames_ = Frames(frame); }

 private:
  static const Site* FirstPending(const Site* link) {
    while (link != nullptr && link->pending == nullptr) link = link->caller;
    return link;
  }

  void PassJoins() {
    site_ = nullptr;
    while (frames_.empty()) {
      if (pile_ != Value::Unit()) {
        frames_ = TakeSegment(pile_);
      } else if (marks_ == nullptr || marks_->role != Role::kJoin) {
        return;
      } else {
        pile_ = PileOf(marks_->value, PileOf(marks_->frames));
        marks_ = marks_->next;
      }
    }
    site_ = FirstPending(SiteOf(frame()));
  }

  Frames frames_;
  const Site* site_ = nullptr;
  Value pile_;  // Between `frames_` and `marks_`.
  const Mark* marks_;
};

}  // namespace funclang

#endif  // INTERP_MACHINE_WALKER_H_
