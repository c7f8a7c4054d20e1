// Keeps the collector's mark stack small, whatever the shape of the data.
//
// Boehm marks depth first. On a long chain whose links each have a side branch,
// every branch waits on its stack, which can grow to two thirds of the size of
// the data and lies outside the heap's limit. So about one batch of objects in
// sixteen is made of checkpoints. These are ordinary objects, but for how they
// are marked: one that is met far up the stack is put off until the stack has
// drained. No chain goes far without passing through one.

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

}  // namespace funclang::gc

#endif  // GC_CHECKPOINTS_H_
