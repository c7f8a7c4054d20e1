// The Boehm heap, with the program deciding when to collect.
//
// Allocating never collects and never fails. It posts a request when a
// collection is due or the limit is passed (see safepoint.h). So between two
// calls of Collect or Reserve, heap pointers may sit anywhere, a std::vector
// included. Across such a call they must be on the native stack, in a Root, or
// in a heap object; a heap object must point at the start of another, give or
// take a tag of 1 or 2. Static data is not scanned.
//
// There is one heap for the process, used from one thread.

#ifndef GC_HEAP_H_
#define GC_HEAP_H_

#include <array>
#include <cstddef>
#include <new>
#include <utility>

namespace funclang::gc {

inline constexpr size_t kGranule = 16;
inline constexpr size_t kLargestBatched = 16 * kGranule;

// Call before anything else. Later calls do nothing.
void Initialize();

// A zeroed object on a free list.
struct FreeCell {
  FreeCell* next;
};

namespace internal {
inline std::array<FreeCell*, (kLargestBatched / kGranule) + 1> free_lists;
inline FreeCell*& FreeList(size_t bytes) {
  return free_lists[(bytes + kGranule - 1) / kGranule];
}
void* AllocateSlowly(size_t bytes);
}  // namespace internal

// Null unless a cell is at hand. The caller must write the first word.
inline void* TakeCell(size_t bytes) {
  FreeCell*& list = internal::FreeList(bytes);
  FreeCell* cell = list;
  if (cell != nullptr) [[likely]] {
    list = cell->next;
  }
  return cell;
}

// Makes the next TakeCell of this size succeed.
void Refill(size_t bytes);

// Zeroed memory that is scanned for pointers.
inline void* Allocate(size_t bytes) {
  if (bytes <= kLargestBatched) {
    if (void* cell = TakeCell(bytes)) [[likely]] {
      static_cast<FreeCell*>(cell)->next = nullptr;
      return cell;
    }
  }
  return internal::AllocateSlowly(bytes);
}

// Uninitialized memory that is not scanned.
void* AllocateUntraced(size_t bytes);

// `new (gc::kHeap) T{...}` builds in place. Copying a T from the stack would
// bring its padding, whose stale bytes could pass for a pointer and keep a
// whole stream alive. No destructor will run.
inline constexpr struct Heap {
} kHeap;

template <typename T, typename... Arguments>
T* New(Arguments&&... arguments) {
  return new (Allocate(sizeof(T))) T{std::forward<Arguments>(arguments)...};
}

// A list of cells for a caller that recycles them itself. They cannot become
// garbage, so they bring no collection nearer until ChargeLoans says they can.
FreeCell* LendBatch(size_t bytes);
void ChargeLoans();
// Whether the heap is at its limit with little in it but uncharged loans.
bool FullOfLoans();

// Whether `bytes` more fit under the limit. May collect. Call it before any
// allocation whose size the user's program chooses; a refusal posts kHeapFull.
[[nodiscard]] bool Reserve(size_t bytes);

// The same for memory outside the heap, measured against the limit alone. It
// never collects.
[[nodiscard]] bool CheckFits(size_t bytes);

void Collect();
// Also gives free pages back to the system.
void CollectAndShrink();

// Pointers that finished calls left on the stack would pass for roots.
void WipeDeadStack();

// Whether a requested collection has waited too long for a safe point.
bool CollectionOverdue();

void SetLimit(size_t bytes);

// For tests: the next so many collections come as soon as they can.
void CollectEagerly(size_t times);

struct Statistics {
  size_t collections;
  size_t allocated_bytes;
  size_t used_bytes;
  size_t peak_bytes;
  double collection_seconds;
};
Statistics GetStatistics();

}  // namespace funclang::gc

inline void* operator new(size_t bytes, funclang::gc::Heap /*heap*/) {
  return funclang::gc::Allocate(bytes);
}

#endif  // GC_HEAP_H_
