#include "gc/poison.h"

#include <gc/gc.h>

#include <cstddef>
#include <cstring>

namespace funclang::gc {

void Poison::Begin() {
  if (only_ == nullptr) only_ = new Poison;
}

void Poison::AfterListeners() {
  constexpr int kPattern = 0xDB;
  absl::erase_if(pages_, [](Address page) {
    if (GC_base(At<void>(page)) != At<void>(page)) return true;
    const size_t bytes = GC_size(At<void>(page));
    Address cell = page;
    do {
      if (Survives(At<void>(cell))) continue;
      std::memset(At<void>(cell), kPattern, bytes);
      // Boehm may be about to follow a free list through it.
      GC_NEXT(At<void>(cell)) = nullptr;
    } while ((cell += bytes) + bytes <= page + kPageBytes);
    return false;
  });
}

}  // namespace funclang::gc
