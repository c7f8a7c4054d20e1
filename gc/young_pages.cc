#include "gc/young_pages.h"

#include <bit>
#include <new>
#include <utility>

namespace funclang::gc {

const CellSet& CellSet::AllOfSize(size_t granules) {
  static constexpr auto kSets = [] {
    std::array<CellSet, kSizeCount> sets{};
    for (size_t size = 1; size < kSizeCount; ++size) {
      for (size_t at = 0; at + size <= kPageBytes / kGranule; at += size) {
        sets[size].bits_[at / 64] |= uint64_t{1} << (at % 64);
      }
    }
    return sets;
  }();
  return kSets[granules];
}

size_t CellSet::size() const {
  size_t count = 0;
  for (const uint64_t word : bits_) count += std::popcount(word);
  return count;
}

void AddFreeRuns(Address page, size_t granules, const CellSet& in_use,
                 FreeListBuilder& cells) {
  const size_t cell_bytes = granules * kGranule;
  char* const start = At<char>(page);
  char* run = start;
  in_use.ForEach([&](size_t offset) {
    cells.AddRun(run, start + offset);
    run = start + offset + cell_bytes;
  });
  cells.AddRun(run, start + kPageBytes - (kPageBytes % cell_bytes));
}

YoungPages::YoungPages() {
  if (!Resize(256)) throw std::bad_alloc();
}

bool YoungPages::Add(Address page, size_t granules, Contents contents,
                     size_t heap_bytes) {
  while (view().SlotFor(page).last_byte != 0) {
    if (count_ >= 2 * heap_bytes / kPageBytes || !Resize(2 * count_)) {
      return false;
    }
  }
  view().SlotFor(page) = {.last_byte = page + kPageBytes - 1,
                          .granules = static_cast<uint8_t>(granules),
                          .contents = contents};
  return true;
}

// Pages with different slots also have different ones in a table twice as long.
bool YoungPages::Resize(size_t count) {
  // What calloc takes from the system costs nothing until it is written.
  Slots slots(static_cast<YoungPage*>(std::calloc(count, sizeof(YoungPage))));
  if (slots == nullptr) return false;
  for (const YoungPage& page : std::span(slots_.get(), count_)) {
    if (page.last_byte != 0) {
      View(slots.get(), count).SlotFor(page.last_byte) = page;
    }
  }
  slots_ = std::move(slots);
  count_ = count;
  return true;
}

}  // namespace funclang::gc
