// Tells how deep a running program is, several times a second, though it may
// have a billion calls pending. It remembers the depth of one frame in some
// thousands, and counts only down to the first that it knows.

#ifndef INTERP_INSPECT_DEPTH_GAUGE_H_
#define INTERP_INSPECT_DEPTH_GAUGE_H_

#include <cstddef>
#include <string>

#include "absl/container/flat_hash_map.h"
#include "interp/machine/frame.h"
#include "interp/machine/mark.h"

namespace funclang {

class DepthGauge {
 public:
  struct Reading {
    size_t depth = 0;
    // The function with most of the latest calls, if it has many.
    std::string repeating;
  };

  Reading Read(Frames frames, const Mark* marks);
  void Forget() { known_.clear(); }

 private:
  // A frame may be recycled meanwhile, and then one of these seldom matches.
  struct Known {
    const Frame* link;
    const Word* resume;
    size_t depth;
  };
  absl::flat_hash_map<const Frame*, Known> known_;
};

}  // namespace funclang

#endif  // INTERP_INSPECT_DEPTH_GAUGE_H_
