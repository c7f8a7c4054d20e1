#include "gc/old_memory.h"

#include <gc/gc.h>
#include <gc/gc_mark.h>

#include <algorithm>

namespace funclang::gc {
namespace {

bool IsAllocated(Address address) {
  return GC_base(At<void>(address)) != nullptr;
}

}  // namespace

void OldMemory::AddPage(Address page, Contents contents) {
  if (contents == Contents::kNoPointers) return;
  pages_.push_back({.start = page, .watched = contents != Contents::kAnything});
}

void OldMemory::AddObject(const void* object, size_t bytes) {
  objects_.push_back(WordsOf(object, bytes));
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
                                                     : sizeof(Page);
}

size_t OldMemory::MarkYoungCells(const YoungPages& young, YoungMarker& marker) {
  // These were added again when Boehm swept them.
  std::erase_if(pages_, [&young](const Page& page) {
    return page.unswept && young.Find(page.start) != nullptr;
  });
  size_t bytes = 0;
  for (Page& page : pages_) {
    if (young.Find(page.start) == nullptr) bytes += MarkFromPage(page, marker);
  }
  for (const Words words : objects_) {
    marker.MarkFrom(words);
    bytes += words.size_bytes();
  }
  for (const auto& [root, words] : roots_) {
    marker.MarkFrom(words);
    bytes += words.size_bytes();
  }
  return bytes;
}

void OldMemory::ForgetFreed() {
  std::erase_if(objects_, [](Words words) {
    return !IsAllocated(AddressOf(words.data())) ||
           GC_is_marked(words.data()) == 0;
  });
  std::erase_if(pages_,
                [](const Page& page) { return !IsAllocated(page.start); });
  for (Page& page : pages_) page.unswept = true;
  std::ranges::sort(pages_, {}, &Page::start);
  const auto repeats = std::ranges::unique(pages_, {}, &Page::start);
  pages_.erase(repeats.begin(), repeats.end());
}

}  // namespace funclang::gc
