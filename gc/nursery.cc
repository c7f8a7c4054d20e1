#include "gc/nursery.h"

#include <gc/gc.h>

#include <cstring>
#include <utility>

#include "gc/roots.h"
#include "gc/young_marker.h"

namespace funclang::gc {
namespace {

// One loop for each size, so that it is nothing but stores.
template <size_t kGranules>
Batch LinkEmptyPage(Address page) {
  struct Cell {
    Address next;
    std::array<Address, (kGranules * kGranule / sizeof(Address)) - 1> zeros;
  };
  constexpr size_t kCount = kPageBytes / sizeof(Cell);
  Cell* cells = At<Cell>(page);
  for (size_t i = 0; i < kCount; ++i) cells[i] = {AddressOf(&cells[i + 1]), {}};
  cells[kCount - 1].next = 0;
  return {At<FreeCell>(page), kPageBytes};
}

Batch LinkFreeCells(const YoungPage& page) {
  static constexpr auto kLinkers =
      []<size_t... kLess>(std::index_sequence<kLess...>) {
        return std::array{&LinkEmptyPage<kLess + 1>...};
      }(std::make_index_sequence<kLargestInline / kGranule>());
  if (page.granules <= kLinkers.size() && page.IsEmpty()) {
    return kLinkers[page.granules - 1](page.start());
  }
  Batch batch;
  FreeCell** end = &batch.cells;
  const size_t bytes = page.cell_bytes();
  const size_t to_clear =
      page.contents == Contents::kNoPointers ? kGranule : bytes;
  page.unreached.ForEach([&](size_t offset) {
    char* cell = At<char>(page.start() + offset);
    for (size_t i = 0; i < to_clear; i += kGranule) {
      std::memset(cell + i, 0, kGranule);
      asm("");  // Or the loop would become a call of memset, which is slower.
    }
    *end = reinterpret_cast<FreeCell*>(cell);
    end = &(*end)->next;
    batch.bytes += bytes;
  });
  return batch;
}

}  // namespace

Nursery& Nursery::Get() {
  static auto& nursery = *new Nursery;
  return nursery;
}

Batch Nursery::TakeBatch(size_t granules, Contents contents) {
  Pool& pool = PoolFor(granules, contents);
  while (pool.used < pool.pages.size()) {
    const YoungPage& page = *young_.Find(pool.pages[pool.used++]);
    // Left alone, a crowded page shows next time how much of it has lasted.
    if (!page.was_crowded) return LinkFreeCells(page);
  }
  return {};
}

bool Nursery::Adopt(const FreeCell* batch, size_t granules, Contents contents,
                    bool was_empty) {
  // A batch is all the free cells of one page, unless it is a single cell.
  // Boehm may then still mean to give out the others.
  if (batch->next == nullptr) return false;
  const Address page = PageOf(AddressOf(batch));
  Pool& pool = PoolFor(granules, contents);
  pool.pages.push_back(page);
  if (!young_.Add(page, granules, contents, GC_get_heap_size())) {
    pool.pages.pop_back();
    return false;
  }
  ++pool.used;
  ++page_count_;
  if (!was_empty) old_.NoteMadeYoung();
  return true;
}

std::optional<YoungWork> Nursery::Collect(bool age_at_once) {
  for (const Pool& pool : pools_) {
    for (const Address start : pool.pages) {
      YoungPage& page = *young_.Find(start);
      page.unreached = CellSet::AllOfSize(page.granules);
    }
  }
  YoungMarker marker(young_);
  marker.MarkFromStack();
  YoungWork work = {.read = old_.MarkYoungCells(young_, marker)};
  if (marker.gave_up()) return std::nullopt;
  // Each call of Listener::Survives takes about as long as reading this much.
  constexpr size_t kBytesPerQuestion = 64;
  work.read +=
      kBytesPerQuestion * Listener::AnnounceMarked(Listener::Extent::kYoung);
  Sweep(age_at_once, work);
  return work;
}

bool Nursery::IsDead(const void* object) const {
  const YoungPage* page = young_.Find(AddressOf(object));
  return page != nullptr && page->unreached.Has(AddressOf(object));
}

void Nursery::Sweep(bool age_at_once, YoungWork& work) {
  for (Pool& pool : pools_) {
    pool.used = 0;
    std::erase_if(pool.pages, [&](Address start) {
      YoungPage& page = *young_.Find(start);
      if (page.IsEmpty()) {
        page.was_crowded = false;
        return false;
      }
      const size_t live =
          kPageBytes - (page.unreached.size() * page.cell_bytes());
      work.marked += live;
      const bool crowded = live > kPageBytes / 4;
      const bool has_waited =
          std::exchange(page.was_crowded, crowded) || age_at_once;
      if (!crowded || !has_waited) return false;
      // An old page is read whole, so its dead cells must point at nothing.
      LinkFreeCells(page);
      young_.Remove(start);
      --page_count_;
      work.aged += kPageBytes;
      return true;
    });
  }
}

void Nursery::Disband() {
  for (Pool& pool : pools_) {
    for (const Address page : pool.pages) young_.Remove(page);
    pool = {};
  }
  page_count_ = 0;
}

}  // namespace funclang::gc
