#include "gc/footprint.h"

#include <gc/gc.h>

namespace funclang::gc {

// Boehm's size of the heap leaves out what it has given back, but takes in
// pages that have never been touched.
Bytes Footprint::With(Bytes inside, Bytes outside) const {
  return std::min<Bytes>(GC_get_heap_size(), touched_) + inside +
         std::max(most_outside_, outside_ + outside);
}

void Footprint::NoteShrunk() {
  touched_ = GC_get_heap_size();
  most_outside_ = outside_;
}

}  // namespace funclang::gc
