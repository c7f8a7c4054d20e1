#include "gc/nursery.h"

#include <gc/gc.h>

#include <algorithm>
#include <cstring>

#include "gc/roots.h"
#include "gc/young_marker.h"

namespace funclang::gc {
namespace {

// An old page is read whole, so its dead cells must point at nothing.
void ClearFreeCells(const YoungPage& page) {
  if (page.contents == Contents::kNoPointers) return;
  page.unreached.ForEach([&page](size_t offset) {
    ZeroCell(At<char>(page.start() + offset), page.cell_bytes());
  });
}

bool Crowds(const YoungPage& page, const CellSet& cells) {
  return cells.size() * page.cell_bytes() > kPageBytes / 4;
}

}  // namespace

Nursery& Nursery::Get() {
  static auto& nursery = *new Nursery;
  return nursery;
}

void Nursery::AddFreeCells(size_t granules, Contents contents,
                           FreeListBuilder& cells) {
  // A size that is much in demand gets more at a time.
  constexpr size_t kMostPages = 8;
  Pool& pool = PoolFor(granules, contents);
  const size_t wanted = std::min(pool.used / 4, kMostPages - 1) * kPageBytes;
  while (pool.used < pool.pages.size() && cells.bytes() <= wanted) {
    Member& member = pool.pages[pool.used++];
    member.is_idle = false;
    // Left alone, a crowded page shows next time how much of it has lasted.
    if (member.is_crowded) continue;
    AddFreeRuns(member.start, granules, young_.Find(member.start)->InUse(),
                cells);
  }
}

bool Nursery::Adopt(Address page, size_t granules, Contents contents,
                    const CellSet& in_use) {
  Pool& pool = PoolFor(granules, contents);
  pool.pages.push_back({.start = page,
                        .has_old = !in_use.empty(),
                        .may_point_at_young = !in_use.empty()});
  if (!young_.Add(page, granules, contents, GC_get_heap_size())) {
    pool.pages.pop_back();
    return false;
  }
  young_.Find(page)->old = in_use;
  ++pool.used;
  ++page_count_;
  return true;
}

// As OldMemory does for a whole page, and gives the cost in the same way.
size_t Nursery::MarkFromOldCells(Member& member, YoungMarker& marker) {
  const YoungPage& page = *young_.Find(member.start);
  const bool may_have_changed = page.contents == Contents::kAnything ||
                                WrittenFlagOf(At<void>(member.start));
  if (page.contents == Contents::kNoPointers ||
      !(may_have_changed || member.may_point_at_young)) {
    return 0;
  }
  size_t bytes = 0;
  member.may_point_at_young = false;
  page.old.ForEach([&](size_t offset) {
    member.may_point_at_young |= marker.MarkFrom(
        WordsOf(At<void>(member.start + offset), page.cell_bytes()));
    bytes += page.cell_bytes();
  });
  return may_have_changed || member.may_point_at_young ? bytes : 0;
}

std::optional<YoungWork> Nursery::Collect(bool age_at_once) {
  for (const Pool& pool : pools_) {
    for (const Member& member : pool.pages) {
      if (member.is_idle) continue;
      YoungPage& page = *young_.Find(member.start);
      page.unreached = CellSet::AllOfSize(page.granules).Without(page.old);
    }
  }
  large_.Unmark();
  YoungMarker marker(young_);
  marker.MarkFromStack();
  YoungWork work = {.read = old_.MarkYoungCells(young_, marker)};
  for (Pool& pool : pools_) {
    for (Member& member : pool.pages) {
      if (member.has_old) work.read += MarkFromOldCells(member, marker);
    }
  }
  large_.MarkFromReached(marker);
  if (marker.gave_up()) return std::nullopt;
  // Each call of Listener::Survives takes about as long as reading this much.
  constexpr size_t kBytesPerQuestion = 64;
  work.read +=
      kBytesPerQuestion * Listener::AnnounceMarked(Listener::Extent::kYoung);
  for (Pool& pool : pools_) {
    pool.used = 0;
    std::erase_if(pool.pages, [&](Member& member) {
      return !member.is_idle && Sweep(member, age_at_once, work);
    });
  }
  large_.Sweep(work);
  written_pages.fill(false);
  return work;
}

bool Nursery::IsDead(const void* object) const {
  const YoungPage* page = young_.Find(AddressOf(object));
  return page != nullptr && page->unreached.Has(AddressOf(object));
}

bool Nursery::Sweep(Member& member, bool age_at_once, YoungWork& work) {
  YoungPage& page = *young_.Find(member.start);
  const CellSet in_use = page.InUse();
  if (in_use.empty()) {
    member = {.start = member.start, .is_idle = true};
    return false;
  }
  const CellSet marked = in_use.Without(page.old);
  const CellSet twice = marked & member.survivors;
  const bool is_crowded = Crowds(page, in_use);
  const bool leaves =
      is_crowded && (age_at_once || Crowds(page, page.old | twice));
  work.marked += marked.size() * page.cell_bytes();
  work.promoted += (leaves ? marked : twice).size() * page.cell_bytes();
  if (leaves) {
    ClearFreeCells(page);
    young_.Remove(member.start);
    --page_count_;
    work.aged += kPageBytes;
    return true;
  }
  page.old = page.old | twice;
  member.survivors = marked.Without(twice);
  member.is_crowded = is_crowded;
  member.has_old = !page.old.empty();
  // If those cells have not changed, what they point at was marked twice too.
  member.may_point_at_young |=
      !twice.empty() && WrittenFlagOf(At<void>(member.start));
  return false;
}

void Nursery::Disband() {
  for (Pool& pool : pools_) {
    for (const Member& member : pool.pages) young_.Remove(member.start);
    pool = {};
  }
  page_count_ = 0;
  large_.Disband();
}

}  // namespace funclang::gc
