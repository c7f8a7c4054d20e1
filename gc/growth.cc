#include "gc/growth.h"

#include <gc/gc.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "gc/system.h"

namespace funclang::gc {
namespace {

constexpr Bytes kLeastStep = 8 * kMiB;

bool near_systems_limit = false;

// Deep recursion is bound by page faults, and a huge page takes one for 512.
// Boehm does not say where its new memory is, but it is the only place for an
// object of nearly that size. The object is never touched.
void UseHugePagesFor(size_t new_bytes) {
  const size_t bytes = new_bytes - size_t{kCheckInterval};
  void* place = GC_malloc_atomic_ignore_off_page(bytes);
  if (place == nullptr) return;
  AdviseHugePages(place, bytes);
  GC_free(place);
}

// Free memory may all be in pieces too short for a large object. Boehm would
// then grow the heap by itself, into the last of what the system allows.
bool HasFreeRun(size_t bytes) {
  GC_set_max_heap_size(GC_get_heap_size() + GC_get_unmapped_bytes());
  void* run = GC_malloc_atomic_ignore_off_page(bytes);
  GC_set_max_heap_size(0);
  GC_free(run);
  return run != nullptr;
}

}  // namespace

bool MakeRoom(Bytes bytes, Bytes limit) {
  if (bytes > SIZE_MAX / 2) return false;
  const Bytes needed = bytes + (4 * kCheckInterval);
  if (GC_get_free_bytes() + GC_get_unmapped_bytes() >= needed &&
      (!near_systems_limit || bytes < kCheckInterval ||
       HasFreeRun(static_cast<size_t>(bytes)))) {
    return true;
  }
  // Pages cost nothing until they are touched, so the heap grows in long steps.
  const Bytes size = GC_get_heap_size() + GC_get_unmapped_bytes();
  const Bytes room = limit > size ? limit - size : 0;
  const Bytes step =
      std::max(needed, std::min(std::max(size, kLeastStep), room));
  for (const Bytes more : {step, needed + kMiB}) {
    // The collector's tables, and a report, need the system's memory too.
    if (SystemHasRoomFor(more + (more / 8) + (2 * kMiB)) &&
        GC_expand_hp(static_cast<size_t>(more)) != 0) {
      UseHugePagesFor(static_cast<size_t>(more));
      return true;
    }
    near_systems_limit = true;
  }
  return false;
}

}  // namespace funclang::gc
