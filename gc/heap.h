// The Boehm heap, with the program deciding when to collect.
//
// Allocating never collects. It posts a request when a collection is due or the
// limit is passed (see safepoint.h). So between two calls of Collect or
// Reserve, heap pointers may sit anywhere, a std::vector included. Across such
// a call they must be on the native stack, in a Root, or in a heap object; a
// heap object must point at the start of another, give or take a tag of 1 or 2.
// Static data is not scanned. On WebAssembly, the build puts every variable on
// the stack across such a call: see tools/cross/spill_pointers.cc.
//
// Memory is asked of the system ahead of need, so a refusal nearly always ends
// the run at a safe point too. Failing that, allocating throws std::bad_alloc.
//
// There is one heap for the process, and one thread at a time may use it.

#ifndef GC_HEAP_H_
#define GC_HEAP_H_

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <new>
#include <utility>

#include "gc/duration.h"
#include "gc/free_list.h"
#include "gc/growth.h"

namespace funclang::gc {

// Up to this size, a cell is taken in line.
inline constexpr size_t kLargestInline = 16 * kGranule;
// Up to this size, objects are cells that share a page, and may be young.
inline constexpr size_t kLargestCell = 128 * kGranule;
// Cells are told apart by their number of granules, which is below this.
inline constexpr size_t kSizeCount = (kLargestCell / kGranule) + 1;

// Call before anything else. Later calls do nothing.
void Initialize();

namespace internal {
inline FreeLists<kLargestCell> free_lists;
// A smaller reservation is granted without a look.
inline Bytes least_checked = kCheckInterval;
void* AllocateSlowly(size_t bytes, Contents contents);
void* AllocateManyValues(size_t bytes);
bool ReserveMuch(Bytes bytes);
}  // namespace internal

// Null unless the list has a cell. Zeroed, unless it is for kNoPointers.
inline void* TakeCell(FreeList& list, size_t bytes,
                      Contents contents = Contents::kAnything) {
  void* cell = list.Take(bytes);
  if (cell == nullptr || contents == Contents::kNoPointers) return cell;
  if (__builtin_constant_p(bytes)) {
    return std::memset(cell, 0, GranulesOf(bytes) * kGranule);
  }
  ZeroCell(cell, bytes);
  return cell;
}
inline void* TakeCell(size_t bytes, Contents contents = Contents::kAnything) {
  return TakeCell(internal::free_lists.For(bytes, contents), bytes, contents);
}

// A list that is not empty. Its owner must drop it before each collection: see
// Listener.
FreeList NewBatch(size_t bytes, Contents contents);

// Zeroed memory, unless it is for kNoPointers.
inline void* Allocate(size_t bytes, Contents contents = Contents::kAnything) {
  if (bytes <= kLargestInline) {
    if (void* cell = TakeCell(bytes, contents)) [[likely]] {
      return cell;
    }
  }
  return internal::AllocateSlowly(bytes, contents);
}

// Zeroed and watched memory that has only values after its first granule, and
// no pointer before.
inline void* AllocateValues(size_t bytes) {
  return bytes <= kLargestCell ? Allocate(bytes, Contents::kWatched)
                               : internal::AllocateManyValues(bytes);
}

// Uninitialized memory that is not scanned.
inline void* AllocateUntraced(size_t bytes) {
  return Allocate(bytes, Contents::kNoPointers);
}

// `new (gc::kHeap) T{...}` builds in place. Copying a T from the stack would
// bring its padding, whose stale bytes could pass for a pointer and keep a
// whole stream alive. No destructor will run.
inline constexpr struct Heap {
} kHeap;

template <typename T, typename... Arguments>
T* New(Arguments&&... arguments) {
  return new (Allocate(sizeof(T))) T{std::forward<Arguments>(arguments)...};
}

// The same for Contents::kWatched, which suits an object that never changes.
template <typename T, typename... Arguments>
T* NewWatched(Arguments&&... arguments) {
  return new (Allocate(sizeof(T), Contents::kWatched))
      T{std::forward<Arguments>(arguments)...};
}

// A list of cells for a caller that uses each again when it is done with it, as
// the machine does with frames. A collection would find none of them to free,
// so they do not count towards the next one.
FreeList NewRecycledBatch(size_t bytes);
// Says that the caller may have dropped some of those cells after all.
void CountRecycledAsAllocated();
// Whether the heap is at its limit with little in it but such cells.
bool FullOfRecycled();

// Whether `bytes` more fit under the limit. May collect. Call it before any
// allocation whose size the user's program chooses; a refusal posts kHeapFull.
[[nodiscard]] inline bool Reserve(Bytes bytes) {
  return bytes < internal::least_checked || internal::ReserveMuch(bytes);
}

// Working memory outside the heap, such as the printer's tables. It counts
// against the limit for as long as this exists.
class Outside {
 public:
  Outside() = default;
  Outside(const Outside&) = delete;
  Outside& operator=(const Outside&) = delete;
  ~Outside() {
    if (bytes_ > 0) Set(0);
  }

  // `bytes` is the whole amount, and not what is added. Like Reserve, it may
  // collect, and a refusal posts kHeapFull.
  [[nodiscard]] bool Resize(Bytes bytes) {
    return (bytes < internal::least_checked && bytes_ == 0) ||
           ResizeMuch(bytes);
  }

 private:
  bool ResizeMuch(Bytes bytes);
  void Set(Bytes bytes);

  Bytes bytes_ = 0;
};

// While one exists, reserving never collects, so heap pointers may stay in a
// std::vector. It may then refuse what a collection would have made room for.
class CollectionsPostponed {
 public:
  CollectionsPostponed() { ++count_; }
  CollectionsPostponed(const CollectionsPostponed&) = delete;
  CollectionsPostponed& operator=(const CollectionsPostponed&) = delete;
  ~CollectionsPostponed() { --count_; }

  static bool Active() { return count_ > 0; }

 private:
  static inline int count_ = 0;
};

// Whether so much memory outside the heap could be used for a moment, as things
// stand. It neither collects nor posts anything.
bool HasSpare(Bytes bytes);

// Says how much of the heap is hot code. That has a budget of its own, so the
// limit does not count it.
void SetExempt(Bytes bytes);

// A full collection: it finds all the garbage.
void Collect();
// Serves a request for a collection, which a young one can often do: see
// nursery.h.
void CollectAsRequested();
// Whether CollectAsRequested might take long enough for a person to notice.
bool CollectionWouldBeLong();
// For between runs, when no safe point may come. Garbage that has piled up past
// `limit` also makes it due.
void CollectIfDue(Bytes limit);
// Also gives free pages back to the system.
void CollectAndShrink();
// The same, after a refusal. It withdraws kHeapFull unless the heap is full.
void CollectForSecondTry();

// Pointers that finished calls left on the stack would pass for roots.
void WipeDeadStack();

// Whether a requested collection has waited too long for a safe point.
bool CollectionOverdue();

// Posts kHeapFull, for memory outside the heap that the system has refused.
void NoteRefusal();
// Whether the last kHeapFull was for the system's limit, and not for ours.
bool SystemRefused();

// The heap's limit, for as long as this exists. Without one there is none.
class Limit {
 public:
  explicit Limit(Bytes bytes);
  Limit(const Limit&) = delete;
  Limit& operator=(const Limit&) = delete;
  ~Limit();

  // Of the innermost one, less what it sets aside.
  static Bytes Current();

 private:
  Bytes outer_;
};

// For tests: the next so many collections come as soon as they can. Every
// eighth is a full one.
void CollectEagerly(size_t times);
// For tests: the next so many places that may collect all do, in both ways. And
// from now on, what is freed is overwritten: see poison.h.
void CollectEverywhere(size_t times);
// For tests: forgets what earlier collections have shown of the program's
// habits.
void ResetSchedule();

struct Statistics {
  size_t collections;
  size_t full_collections;  // Among those.
  Bytes allocated_bytes;
  Bytes used_bytes;
  Bytes peak_bytes;
  Duration collection_time;
};
Statistics GetStatistics();

}  // namespace funclang::gc

inline void* operator new(size_t bytes, funclang::gc::Heap /*heap*/) {
  return funclang::gc::Allocate(bytes);
}

#endif  // GC_HEAP_H_
