#include "gc/large_objects.h"

#include <gc/gc.h>

#include <algorithm>
#include <utility>

namespace funclang::gc {
namespace {

// No page has room for a second cell of this size.
constexpr size_t kOnlyCell = kPageBytes / kGranule - 1;

}  // namespace

bool LargeObjects::Adopt(void* start, size_t bytes, Contents contents) {
  objects_.push_back({start, bytes, contents});
  if (!young_.Add(AddressOf(start), kOnlyCell, Contents::kNoPointers,
                  GC_get_heap_size())) {
    objects_.pop_back();
    return false;
  }
  bytes_ += bytes;
  return true;
}

void LargeObjects::Unmark() {
  for (const Object& object : objects_) {
    FirstPageOf(object).unreached = CellSet::OnlyTheFirst();
  }
}

void LargeObjects::MarkFromReached(YoungMarker& marker) {
  // A long chain of them would take a round for each, so after these the rest
  // are taken for alive.
  constexpr int kMostRounds = 16;
  std::vector<const Object*> waiting;
  for (const Object& object : objects_) {
    if (object.has_pointers()) waiting.push_back(&object);
  }
  for (int round = 0;; ++round) {
    const auto follow = [&](const Object* object) {
      if (round < kMostRounds && !IsReached(*object)) return false;
      FirstPageOf(*object).unreached = {};
      marker.MarkFrom(WordsOf(object->start, object->bytes));
      return true;
    };
    if (std::erase_if(waiting, follow) == 0) return;
    std::ranges::reverse(waiting);
  }
}

void LargeObjects::Forget(const Object& object) {
  young_.Remove(AddressOf(object.start));
  bytes_ -= object.bytes;
}

void LargeObjects::MakeOld(const Object& object) {
  Forget(object);
  old_.AddObject(object.start, object.bytes, object.contents);
}

void LargeObjects::Sweep(YoungWork& work) {
  std::erase_if(objects_, [&](Object& object) {
    if (!IsReached(object)) {
      Forget(object);
      GC_free(object.start);
      return true;
    }
    if (object.has_pointers()) work.read += object.bytes;
    if (!std::exchange(object.has_survived, true)) return false;
    MakeOld(object);
    work.aged += object.bytes;
    return true;
  });
}

void LargeObjects::Disband() {
  for (const Object& object : objects_) MakeOld(object);
  objects_.clear();
}

}  // namespace funclang::gc
