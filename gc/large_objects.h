// The young objects that are too large to share a page.
//
// Each has a YoungPage for its first page, with one cell. That says that it has
// no pointers, so the marker only marks it, and its fields are followed from
// here. One that is found dead goes straight back to Boehm.

#ifndef GC_LARGE_OBJECTS_H_
#define GC_LARGE_OBJECTS_H_

#include <cstddef>
#include <vector>

#include "gc/old_memory.h"
#include "gc/young_marker.h"
#include "gc/young_pages.h"

namespace funclang::gc {

class LargeObjects {
 public:
  LargeObjects(YoungPages& young, OldMemory& old) : young_(young), old_(old) {}

  size_t bytes() const { return bytes_; }

  // False if it cannot be young.
  bool Adopt(void* start, size_t bytes, Contents contents);

  // The steps of a young collection. The second comes once all else is marked.
  void Unmark();
  void MarkFromReached(YoungMarker& marker);
  void Sweep(YoungWork& work);

  // Makes them all old.
  void Disband();

 private:
  struct Object {
    bool has_pointers() const { return contents != Contents::kNoPointers; }

    void* start;
    size_t bytes;
    Contents contents;
    bool has_survived = false;
  };

  YoungPage& FirstPageOf(const Object& object) const {
    return *young_.Find(AddressOf(object.start));
  }
  bool IsReached(const Object& object) const {
    return FirstPageOf(object).unreached.empty();
  }
  void Forget(const Object& object);
  void MakeOld(const Object& object);

  YoungPages& young_;
  OldMemory& old_;
  std::vector<Object> objects_;
  size_t bytes_ = 0;
};

}  // namespace funclang::gc

#endif  // GC_LARGE_OBJECTS_H_
