// Uses the newest pages of the Boehm heap over and over.
//
// Most objects die young. A full collection finds that out by marking all that
// is alive, and then takes each empty page back, only to hand it out again. The
// nursery keeps the pages that it was given. A young collection marks within
// those alone, taking all else for alive, and their free cells serve again
// while they are still in the processor's cache. Nothing moves: a page that
// stays crowded just leaves the nursery, and waits for a full collection.

#ifndef GC_NURSERY_H_
#define GC_NURSERY_H_

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "gc/heap.h"
#include "gc/old_memory.h"
#include "gc/young_pages.h"

namespace funclang::gc {

// A free list of the cells of one page.
struct Batch {
  FreeCell* cells = nullptr;
  size_t bytes = 0;
};

// What a young collection cost, in bytes.
struct YoungWork {
  Bytes read = 0;  // Of old memory.
  Bytes marked = 0;
  Bytes aged = 0;  // The pages that became old.
};

class Nursery {
 public:
  // The only one. It is never destroyed.
  static Nursery& Get();

  OldMemory& old() { return old_; }
  size_t bytes() const { return page_count_ * kPageBytes; }

  // The free cells of one more page. None if every page has been used.
  Batch TakeBatch(size_t granules, Contents contents);
  // Takes over the page of a batch that Boehm has just given. False if it
  // cannot. Unless the page was empty, it has old cells, which become young.
  bool Adopt(const FreeCell* batch, size_t granules, Contents contents,
             bool was_empty);

  // A crowded page becomes old the second time that it is found so, or else at
  // once. If this gives nothing, it gave up, and a full collection must follow.
  std::optional<YoungWork> Collect(bool age_at_once);
  // For listeners, when they hear that marking is over.
  bool IsDead(const void* object) const;

  // Makes every page old, for a full collection to judge.
  void Disband();

 private:
  // The pages for one kind of cell.
  struct Pool {
    std::vector<Address> pages;
    size_t used = 0;  // Since the last collection. They are the first.
  };

  Pool& PoolFor(size_t granules, Contents contents) {
    return pools_[(static_cast<size_t>(contents) * kSizeCount) + granules];
  }
  void Sweep(bool age_at_once, YoungWork& work);

  YoungPages young_;
  OldMemory old_;
  std::array<Pool, kContentsCount * kSizeCount> pools_;
  size_t page_count_ = 0;
};

}  // namespace funclang::gc

#endif  // GC_NURSERY_H_
