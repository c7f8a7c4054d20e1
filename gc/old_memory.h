// All the memory outside the young pages that may hold a pointer into them.
//
// Nothing tells the collector when C++ writes most of its fields. So a young
// collection reads this from end to end, which is far quicker than following it
// from pointer to pointer as a full collection must. It skips what is watched,
// had no such pointer last time, and has not been written.

#ifndef GC_OLD_MEMORY_H_
#define GC_OLD_MEMORY_H_

#include <cstddef>
#include <span>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "gc/young_marker.h"
#include "gc/young_pages.h"

namespace funclang::gc {

class OldMemory {
 public:
  // For every batch that Boehm gives. It is skipped for as long as it is young.
  void AddPage(Address page, Contents contents);
  // One that is too large for a batch.
  void AddObject(const void* object, size_t bytes, Contents contents);
  void AddRoot(const void* root, size_t bytes);
  void RemoveRoot(const void* root) { roots_.erase(root); }

  // Gives its cost, as a number of bytes read.
  size_t MarkYoungCells(const YoungPages& young, YoungMarker& marker);
  // After a full collection.
  void ForgetFreed();

 private:
  struct Page {
    Address start;
    // Whether dead objects may lie in it as they were.
    bool unswept = false;
    bool watched = false;
    bool may_point_at_young = true;
  };
  using Words = std::span<const Address>;

  struct Object {
    Words words;
    bool watched = false;
    bool may_point_at_young = true;
  };

  static size_t MarkFromPage(Page& page, YoungMarker& marker);
  static size_t MarkFromObject(Object& object, YoungMarker& marker);

  std::vector<Page> pages_;
  std::vector<Object> objects_;
  absl::flat_hash_map<const void*, Words> roots_;
};

}  // namespace funclang::gc

#endif  // GC_OLD_MEMORY_H_
