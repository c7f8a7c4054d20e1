// Which pages of the heap are young, and which of their cells are in use.
//
// A young collection asks "does this word point into a young page?" of every
// word that it meets, so the answer takes one look in a table. A page has only
// one possible slot there. If that is taken, the page simply cannot be young.

#ifndef GC_YOUNG_PAGES_H_
#define GC_YOUNG_PAGES_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <functional>
#include <memory>
#include <numeric>
#include <span>

#include "gc/heap.h"
#include "gc/writes.h"

namespace funclang::gc {

// Any word that may be a pointer.
using Address = uintptr_t;

template <typename T>
T* At(Address address) {
  return reinterpret_cast<T*>(address);  // NOLINT(performance-no-int-to-ptr)
}
inline Address AddressOf(const void* object) {
  return reinterpret_cast<Address>(object);
}
inline Address PageOf(Address address) { return address & ~(kPageBytes - 1); }

inline std::span<const Address> WordsOf(const void* object, size_t bytes) {
  return {static_cast<const Address*>(object), bytes / sizeof(Address)};
}

// Some cells of one page. Each is a bit, at the granule where the cell starts.
class CellSet {
 public:
  static const CellSet& AllOfSize(size_t granules);
  static CellSet OnlyTheFirst() {
    CellSet set;
    set.bits_[0] = 1;
    return set;
  }

  bool Has(Address cell) const {
    return (bits_[WordOf(cell)] & BitOf(cell)) != 0;
  }
  void Remove(Address cell) { bits_[WordOf(cell)] &= ~BitOf(cell); }
  size_t size() const;
  bool empty() const {
    return std::reduce(bits_.begin(), bits_.end(), uint64_t{0},
                       std::bit_or()) == 0;
  }
  CellSet operator|(const CellSet& other) const {
    return Combine(other, std::bit_or());
  }
  CellSet operator&(const CellSet& other) const {
    return Combine(other, std::bit_and());
  }
  CellSet Without(const CellSet& other) const {
    return Combine(other, [](uint64_t a, uint64_t b) { return a & ~b; });
  }
  bool operator==(const CellSet&) const = default;

  // Gives each cell's distance from the start of the page, in rising order.
  void ForEach(auto take) const {
    for (size_t i = 0; i < bits_.size(); ++i) {
      for (uint64_t rest = bits_[i]; rest != 0; rest &= rest - 1) {
        take(((64 * i) + __builtin_ctzll(rest)) * kGranule);
      }
    }
  }

 private:
  CellSet Combine(const CellSet& other, auto combine) const {
    CellSet result;
    std::ranges::transform(bits_, other.bits_, result.bits_.begin(), combine);
    return result;
  }
  static size_t WordOf(Address cell) {
    return cell % kPageBytes / kGranule / 64;
  }
  static uint64_t BitOf(Address cell) {
    return uint64_t{1} << (cell / kGranule % 64);
  }

  std::array<uint64_t, kPageBytes / kGranule / 64> bits_{};
};

// The cells of a page that are not in use, in order of address.
void AddFreeRuns(Address page, size_t granules, const CellSet& in_use,
                 FreeListBuilder& cells);

struct YoungPage {
  Address start() const { return PageOf(last_byte); }
  size_t cell_bytes() const { return granules * kGranule; }
  CellSet InUse() const {
    return CellSet::AllOfSize(granules).Without(unreached);
  }

  // Not the first byte, so that no word can match an empty slot, which has 0.
  Address last_byte;
  uint8_t granules;  // Of each cell.
  Contents contents;
  // The cells that marking has not reached. Afterwards, they are the free ones.
  CellSet unreached;
  // The cells that are taken for alive, until a full collection.
  CellSet old;
};

class YoungPages {
 public:
  // The table as it stands, small enough for a loop to keep in registers.
  class View {
   public:
    View(YoungPage* slots, size_t count) : slots_(slots), mask_(count - 1) {}

    YoungPage& SlotFor(Address word) const {
      return slots_[(word / kPageBytes) & mask_];
    }
    // Null unless the word points into a young page.
    YoungPage* Find(Address word) const {
      YoungPage& slot = SlotFor(word);
      return slot.last_byte == (word | (kPageBytes - 1)) ? &slot : nullptr;
    }

   private:
    YoungPage* slots_;
    size_t mask_;
  };

  YoungPages();

  View view() const { return {slots_.get(), count_}; }
  YoungPage* Find(Address word) const { return view().Find(word); }

  // False if there is no slot for it. The table grows to make one, but only in
  // proportion to `heap_bytes`.
  bool Add(Address page, size_t granules, Contents contents, size_t heap_bytes);
  void Remove(Address page) { *Find(page) = {}; }

 private:
  struct Free {
    void operator()(YoungPage* slots) const { std::free(slots); }
  };
  using Slots = std::unique_ptr<YoungPage[], Free>;  // NOLINT(*-c-arrays)

  bool Resize(size_t count);

  Slots slots_;
  size_t count_ = 0;  // A power of two.
};

}  // namespace funclang::gc

#endif  // GC_YOUNG_PAGES_H_
