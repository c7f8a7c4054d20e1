#include "gc/old_memory.h"

#include <gc/gc.h>
#include <gc/gc_mark.h>

#include <algorithm>
#include <utility>

namespace funclang::gc {
namespace {

// Of one page, as a number of bytes read.
constexpr size_t kCostOfSkipping = 32;

bool IsAllocated(Address address) {
  return GC_base(At<void>(address)) != nullptr;
}

}  // namespace

void OldMemory::AddPage(Address page, Contents contents) {
  if (contents == Contents::kNoPointers) return;
  pages_.push_back({.start = page, .watched = contents != Contents::kAnything});
}

void OldMemory::AddObject(const void* object, size_t bytes, Contents contents) {
  if (contents == Contents::kNoPointers) return;
  objects_.push_back({WordsOf(object, bytes), contents != Contents::kAnything});
}

void OldMemory::AddRoot(const void* root, size_t bytes) {
  roots_[root] = WordsOf(root, bytes);
}

// Gives what the page is likely to cost next time.
size_t OldMemory::MarkFromPage(Page& page, YoungMarker& marker) {
  const Words words = WordsOf(At<void>(page.start), kPageBytes);
  const bool may_have_changed = !page.watched || WrittenFlagOf(words.data());
  if (may_have_changed || page.may_point_at_young) {
    page.may_point_at_young =
        page.unswept ? marker.MarkFromUnswept(words) : marker.MarkFrom(words);
  }
  return may_have_changed || page.may_point_at_young ? kPageBytes
                                                     : kCostOfSkipping;
}

// The same for a large object, which begins a page.
size_t OldMemory::MarkFromObject(Object& object, YoungMarker& marker) {
  constexpr size_t kWordsInPage = kPageBytes / sizeof(Address);
  const bool reads_all =
      std::exchange(object.may_point_at_young, false) || !object.watched;
  size_t bytes = 0;
  for (Words rest = object.words; !rest.empty();) {
    const Words page = rest.first(std::min(rest.size(), kWordsInPage));
    rest = rest.subspan(page.size());
    const bool may_have_changed = !object.watched || WrittenFlagOf(page.data());
    if (reads_all || may_have_changed) {
      object.may_point_at_young |= marker.MarkFrom(page);
    }
    bytes += may_have_changed ? page.size_bytes() : kCostOfSkipping;
  }
  return object.may_point_at_young ? object.words.size_bytes() : bytes;
}

size_t OldMemory::MarkYoungCells(const YoungPages& young, YoungMarker& marker) {
  // These were added again when Boehm swept them.
  std::erase_if(pages_, [&young](const Page& page) {
    return page.unswept && young.Find(page.start) != nullptr;
  });
  size_t bytes = 0;
  for (Page& page : pages_) {
    bytes += young.Find(page.start) == nullptr ? MarkFromPage(page, marker)
                                               : kCostOfSkipping;
  }
  for (Object& object : objects_) bytes += MarkFromObject(object, marker);
  for (const auto& [root, words] : roots_) {
    marker.MarkFrom(words);
    bytes += words.size_bytes();
  }
  return bytes;
}

void OldMemory::ForgetFreed() {
  std::erase_if(objects_, [](const Object& object) {
    return !IsAllocated(AddressOf(object.words.data())) ||
           GC_is_marked(object.words.data()) == 0;
  });
  std::erase_if(pages_,
                [](const Page& page) { return !IsAllocated(page.start); });
  for (Page& page : pages_) page.unswept = true;
  std::ranges::sort(pages_, {}, &Page::start);
  const auto repeats = std::ranges::unique(pages_, {}, &Page::start);
  pages_.erase(repeats.begin(), repeats.end());
}

}  // namespace funclang::gc
