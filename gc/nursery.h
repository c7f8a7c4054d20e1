// Uses the newest pages of the Boehm heap over and over.
//
// Most objects die young. A full collection finds that out by marking all that
// is alive, and then takes each empty page back, only to hand it out again. The
// nursery keeps the pages that it was given. A young collection marks within
// those alone, taking all else for alive, and their free cells serve again
// while they are still in the processor's cache. Nothing moves. A cell that is
// marked twice becomes old where it lies, so it is not marked again, and a page
// that is crowded with old cells leaves the nursery.

#ifndef GC_NURSERY_H_
#define GC_NURSERY_H_

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "gc/heap.h"
#include "gc/large_objects.h"
#include "gc/old_memory.h"
#include "gc/young_pages.h"

namespace funclang::gc {

class Nursery {
 public:
  // The only one. It is never destroyed.
  static Nursery& Get();

  OldMemory& old() { return old_; }
  LargeObjects& large() { return large_; }
  size_t bytes() const { return (page_count_ * kPageBytes) + large_.bytes(); }

  // Adds the free cells of some more pages, unless every page has been used.
  void AddFreeCells(size_t granules, Contents contents, FreeListBuilder& cells);
  // Takes over a page that Boehm has just given. False if it cannot.
  bool Adopt(Address page, size_t granules, Contents contents,
             const CellSet& in_use);

  // With `age_at_once`, the cells of a crowded page need be marked only once.
  // If this gives nothing, it gave up, and a full collection must follow.
  std::optional<YoungWork> Collect(bool age_at_once);
  // For listeners, when they hear that marking is over.
  bool IsDead(const void* object) const;

  // Makes every page old, for a full collection to judge.
  void Disband();

 private:
  // What marking need not know of a page: the rest is in its YoungPage.
  struct Member {
    Address start;
    CellSet survivors;  // Young cells that the last collection marked.
    // Whether that found over a quarter of the page in use.
    bool is_crowded = false;
    bool has_old = false;
    bool is_idle = false;             // Empty, and not given out since.
    bool may_point_at_young = false;  // From its old cells.
  };

  // The pages for one kind of cell.
  struct Pool {
    std::vector<Member> pages;
    size_t used = 0;  // Since the last collection. They are the first.
  };

  Pool& PoolFor(size_t granules, Contents contents) {
    return pools_[(static_cast<size_t>(contents) * kSizeCount) + granules];
  }
  size_t MarkFromOldCells(Member& member, YoungMarker& marker);
  // True if the page has left the nursery.
  bool Sweep(Member& member, bool age_at_once, YoungWork& work);

  YoungPages young_;
  OldMemory old_;
  LargeObjects large_{young_, old_};
  std::array<Pool, kContentsCount * kSizeCount> pools_;
  size_t page_count_ = 0;
};

}  // namespace funclang::gc

#endif  // GC_NURSERY_H_
