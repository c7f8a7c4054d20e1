// Starts the Boehm collector without letting it touch the process around it.

#ifndef GC_START_COLLECTOR_H_
#define GC_START_COLLECTOR_H_

namespace funclang::gc {

// It is left disabled, with no roots but the calling thread's stack.
void StartCollector();

}  // namespace funclang::gc

#endif  // GC_START_COLLECTOR_H_
