// Keeps the collector's mark stack small, whatever the shape of the data.
//
// Boehm marks depth first. On a long chain whose links each have a side branch,
// every branch waits on its stack, which can grow to two thirds of the size of
// the data and lies outside the heap's limit. So about one batch of objects in
// sixteen is made of checkpoints. These are ordinary objects, but for how they
// are marked: one that is met far up the stack is put off until the stack has
// drained. No chain goes far without passing through one.
//
// With 32-bit addresses, Boehm would also take half of a double for a pointer,
// and a million doubles would keep any amount of garbage. So there the places
// that hold most values, pairs and large vectors, are marked by our procedures
// alone, which look at a value as a whole.

#ifndef GC_CHECKPOINTS_H_
#define GC_CHECKPOINTS_H_

#include <cstddef>

#include "gc/heap.h"

namespace funclang::gc {

// Call once, after the collector has started.
void SetUpCheckpoints();

// Which of Boehm's kinds the next such object, or batch, has. Different
// contents never have the same kind, so they never share a page.
int NextKind(size_t bytes, Contents contents);
// The same for a large object of AllocateValues.
int KindForValues(size_t bytes);

}  // namespace funclang::gc

#endif  // GC_CHECKPOINTS_H_
