#include "gc/young_marker.h"

#include <gc/gc.h>
#include <gc/gc_mark.h>

#include <algorithm>
#include <array>
#include <cstddef>

namespace funclang::gc {
namespace {

// Cells whose fields are yet to be followed. Each entry is the cell's address,
// with its number of granules in the top byte.
std::array<Address, size_t{128} * 1024> waiting;
constexpr size_t kMostFields = kLargestCell / sizeof(Address);
constexpr int kSizeShift = 56;
constexpr Address kCellMask = (Address{1} << kSizeShift) - kGranule;

// Marks the cell that the word points at, if it is young and was not marked.
// Gives the new top of `waiting`.
[[gnu::always_inline]] inline Address* Reach(YoungPages::View pages,
                                             Address word, Address* top) {
  YoungPage* page = pages.Find(word);
  if (page == nullptr || !page->unreached.Has(word)) return top;
  page->unreached.Remove(word);
  if (page->contents == Contents::kNoPointers) return top;
  *top = (word & kCellMask) | (Address{page->granules} << kSizeShift);
  return top + 1;
}

// Follows the waiting cells, newest first, until `top` is down to `floor` or
// has passed `ceiling`. Gives the new top.
[[gnu::always_inline]] inline Address* Follow(YoungPages::View pages,
                                              Address* top,
                                              const Address* floor,
                                              const Address* ceiling) {
  while (top > floor && top <= ceiling) {
    const Address entry = *--top;
    const auto* field = At<const Address>(entry & kCellMask);
    // Most data lies close to what was made just before or after it.
    __builtin_prefetch(field - 128);
    __builtin_prefetch(field + 128);
    size_t granules = entry >> kSizeShift;
    do {
      top = Reach(pages, field[0], top);
      top = Reach(pages, field[1], top);
      field += 2;
    } while (--granules > 0);
  }
  return top;
}

}  // namespace

void YoungMarker::Trace(Address word) {
  if (gave_up_) return;
  Address* const bottom = waiting.data();
  const Address* const ceiling = &waiting.back() - kMostFields;
  Address* top = Reach(pages_, word, bottom);
  while (true) {
    top = Follow(pages_, top, bottom, bottom + (waiting.size() / 2));
    if (top == bottom) return;
    // This is most likely a long chain, with a short branch waiting at each
    // link. So turn the stack over, and finish the branches before going on.
    std::reverse(bottom, top);
    top = Follow(pages_, top, bottom + kMostFields, ceiling);
    gave_up_ = top > ceiling;
    if (gave_up_) return;
  }
}

bool YoungMarker::MarkFromWhere(std::span<const Address> words, auto is_live) {
  const YoungPages::View pages = pages_;
  bool found = false;
#pragma unroll 4
  for (const Address& word : words) {
    if (pages.Find(word) != nullptr && is_live(word)) [[unlikely]] {
      found = true;
      Trace(word);
    }
  }
  return found;
}

bool YoungMarker::MarkFrom(std::span<const Address> words) {
  return MarkFromWhere(words, [](const Address& /*field*/) { return true; });
}

bool YoungMarker::MarkFromUnswept(std::span<const Address> words) {
  return MarkFromWhere(words, [](const Address& field) {
    const void* holder = GC_base(At<void>(AddressOf(&field)));
    return holder != nullptr && GC_is_marked(holder) != 0;
  });
}

[[gnu::noinline]] void YoungMarker::MarkFromStack() {
  __builtin_unwind_init();  // Puts the callers' registers in this frame.
  MarkFromCallers();
  asm volatile("" : : : "memory");  // A tail call would give the frame up.
}

[[gnu::noinline, gnu::no_sanitize_address]] void
YoungMarker::MarkFromCallers() {
  GC_stack_base base = {};
  GC_get_my_stackbottom(&base);
  for (const auto* word =
           static_cast<const Address*>(__builtin_frame_address(0));
       word < base.mem_base; ++word) {
    // Compiled code may hold nothing but a pointer into the middle of a cell.
    if (const YoungPage* page = pages_.Find(*word)) {
      Trace(*word - (*word % kPageBytes % page->cell_bytes()));
    }
  }
}

}  // namespace funclang::gc
