#include "gc/young_marker.h"

#include <gc/gc.h>
#include <gc/gc_mark.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace funclang::gc {
namespace {

// A cell whose fields are yet to be followed: its address, with its number of
// granules in the top byte.
using Waiting = uint64_t;
std::array<Waiting, size_t{128} * 1024> waiting;
constexpr size_t kMostFields = kLargestCell / sizeof(Address);
constexpr size_t kFieldsPerGranule = kGranule / sizeof(Address);
constexpr int kSizeShift = 56;
constexpr Waiting kCellMask = (Waiting{1} << kSizeShift) - kGranule;

// Where half of a value is a word, it may be half of a number. That never has a
// pointer's tag: see value.h.
bool HasPointersTag(Address word) {
  return sizeof(Address) == sizeof(uint64_t) || word % kGranule <= 2;
}

// Marks the cell that the word points at, if it is young and was not marked.
// Gives the new top of `waiting`.
[[gnu::always_inline]] inline Waiting* Reach(YoungPages::View pages,
                                             Address word, Waiting* top) {
  if (!HasPointersTag(word)) return top;
  YoungPage* page = pages.Find(word);
  if (page == nullptr || !page->unreached.Has(word)) return top;
  page->unreached.Remove(word);
  if (page->contents == Contents::kNoPointers) return top;
  *top = (word & kCellMask) | (Waiting{page->granules} << kSizeShift);
  return top + 1;
}

// Follows the waiting cells, newest first, until `top` is down to `floor` or
// has passed `ceiling`. Gives the new top.
[[gnu::always_inline]] inline Waiting* Follow(YoungPages::View pages,
                                              Waiting* top,
                                              const Waiting* floor,
                                              const Waiting* ceiling) {
  while (top > floor && top <= ceiling) {
    const Waiting entry = *--top;
    const auto* field =
        At<const Address>(static_cast<Address>(entry & kCellMask));
    // Most data lies close to what was made just before or after it.
    __builtin_prefetch(field - 128);
    __builtin_prefetch(field + 128);
    Waiting granules = entry >> kSizeShift;
    do {
#pragma unroll
      for (size_t i = 0; i < kFieldsPerGranule; ++i) {
        top = Reach(pages, *field++, top);
      }
    } while (--granules > 0);
  }
  return top;
}

}  // namespace

void YoungMarker::Trace(Address word) {
  if (gave_up_) return;
  Waiting* const bottom = waiting.data();
  const Waiting* const ceiling = &waiting.back() - kMostFields;
  Waiting* top = Reach(pages_, word, bottom);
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
    const YoungPage* page = pages.Find(word);
    if (page != nullptr && !page->old.Has(word) && is_live(word)) [[unlikely]] {
      found = true;
      if (page->unreached.Has(word)) Trace(word);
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
    // Compiled code may hold nothing but a pointer into the middle of an
    // object.
    Trace(AddressOf(GC_base(At<void>(*word))));
  }
}

}  // namespace funclang::gc
