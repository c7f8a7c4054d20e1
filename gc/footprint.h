// How much memory the process holds because of the program, at most.
//
// The limit is on what is in use, but the system also counts free pages that
// have been touched. Those serve again for small objects. They do not serve for
// one large object, or for a table outside the heap, and must then be given
// back first. This estimate says when.

#ifndef GC_FOOTPRINT_H_
#define GC_FOOTPRINT_H_

#include <algorithm>

#include "gc/system.h"

namespace funclang::gc {

class Footprint {
 public:
  // As it would be with so much more taken, inside the heap and outside it.
  Bytes With(Bytes inside, Bytes outside = 0) const;

  Bytes outside() const { return outside_; }

  void NoteTaken(Bytes bytes) { touched_ += bytes; }
  void ChangeOutside(Bytes from, Bytes to) {
    outside_ = outside_ - from + to;
    most_outside_ = std::max(most_outside_, outside_);
  }
  // Free memory of both kinds has just been given back.
  void NoteShrunk();

 private:
  // What the heap had then, and all that it has handed out since.
  Bytes touched_ = 0;
  Bytes outside_ = 0;
  Bytes most_outside_ = 0;  // Since then. malloc may keep what is freed.
};

}  // namespace funclang::gc

#endif  // GC_FOOTPRINT_H_
