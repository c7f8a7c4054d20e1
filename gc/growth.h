// Grows the Boehm heap ahead of need, so that it never has to grow by itself.

#ifndef GC_GROWTH_H_
#define GC_GROWTH_H_

#include "gc/system.h"

namespace funclang::gc {

inline constexpr Bytes kMiB = Bytes{1} << 20;

// How much is allocated between one look at the room that is left and the next.
inline constexpr Bytes kCheckInterval = Bytes{64} * 1024;

// Makes sure of free memory for `bytes`, and for what is allocated before the
// next safe point. It takes no more than that past `limit`. False if the system
// refuses it.
bool MakeRoom(Bytes bytes, Bytes limit);

}  // namespace funclang::gc

#endif  // GC_GROWTH_H_
