// Starts the Boehm collector in the way that the rest of gc/ relies on.

#ifndef GC_START_H_
#define GC_START_H_

namespace funclang::gc {

// It is left disabled, with no roots but the calling thread's stack. It aborts
// if this Boehm does not lay out its pages as the nursery assumes.
void StartCollector();

}  // namespace funclang::gc

#endif  // GC_START_H_
