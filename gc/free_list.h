// The free cells of one size, as a list of runs of neighbours.
//
// Within a run, to allocate is to add to a pointer. Only the last cell of a run
// is ever written while it is free: it holds the rest of the list. So an empty
// page is ready for use at once, and pages that lie together are one run.

#ifndef GC_FREE_LIST_H_
#define GC_FREE_LIST_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace funclang::gc {

inline constexpr size_t kGranule = 16;
constexpr size_t GranulesOf(size_t bytes) {
  return (bytes + kGranule - 1) / kGranule;
}

// What the collector must look for in a cell.
enum class Contents : uint8_t {
  kAnything,
  // Once the cell is filled in, NoteWrite is told of every pointer that is put
  // in it, so a young collection can skip old cells that have had none.
  kWatched,
  // The same for two values: words of 64 bits, each a pointer or not as a
  // whole.
  kWatchedPair,
  kNoPointers,
};
inline constexpr size_t kContentsCount = 4;

// A new cell is not in the cache, unless one that was taken this many bytes
// earlier has asked for it.
inline constexpr int kPrefetchDistance = 4096;

// Quicker than memset, for the few granules of a cell.
inline void ZeroCell(void* cell, size_t bytes) {
  for (size_t i = 0; i < bytes; i += kGranule) {
    std::memset(static_cast<char*>(cell) + i, 0, kGranule);
    asm("");  // Or the loop would become a call of memset.
  }
}

struct FreeList {
  bool empty() const { return first == nullptr; }

  // Null if it is empty. The cell holds whatever it last did.
  void* Take(size_t bytes) {
    char* cell = first;
    if (cell != last) [[likely]] {
      __builtin_assume(cell != nullptr);
      first = cell + (GranulesOf(bytes) * kGranule);
      __builtin_prefetch(cell + kPrefetchDistance, /*rw=*/1);
    } else if (cell != nullptr) {
      // Copied as one vector, the two would be slow to read back apart.
      auto* rest = reinterpret_cast<const volatile FreeList*>(cell);
      first = rest->first;
      last = rest->last;
    }
    return cell;
  }

  // Puts one cell in front.
  void Add(void* cell) {
    std::memcpy(cell, this, sizeof(FreeList));
    first = last = static_cast<char*>(cell);
  }

  // Cells of the first run.
  char* first = nullptr;
  char* last = nullptr;
};

// Builds a list from front to back.
class FreeListBuilder {
 public:
  explicit FreeListBuilder(size_t cell_bytes) : cell_bytes_(cell_bytes) {}
  FreeListBuilder(const FreeListBuilder&) = delete;
  FreeListBuilder& operator=(const FreeListBuilder&) = delete;

  // The cells from `begin` up to `end`, which may be none.
  void AddRun(char* begin, char* end) {
    if (begin == end) return;
    bytes_ += end - begin;
    if (begin != end_) {
      EndRun();
      begin_ = begin;
    }
    end_ = end;
  }

  size_t bytes() const { return bytes_; }
  FreeList Finish() {
    EndRun();
    *rest_ = {};
    return list_;
  }

 private:
  void EndRun() {
    if (begin_ == nullptr) return;
    *rest_ = {begin_, end_ - cell_bytes_};
    rest_ = reinterpret_cast<FreeList*>(end_ - cell_bytes_);
  }

  size_t cell_bytes_;
  size_t bytes_ = 0;
  FreeList list_;
  FreeList* rest_ = &list_;  // Where the newest run will be written.
  char* begin_ = nullptr;    // Of that run.
  char* end_ = nullptr;
};

// A list for each kind of cell up to a size.
template <size_t kLargest>
class FreeLists {
 public:
  FreeList& For(size_t bytes, Contents contents) {
    return lists_[static_cast<size_t>(contents)][GranulesOf(bytes)];
  }

 private:
  std::array<std::array<FreeList, GranulesOf(kLargest) + 1>, kContentsCount>
      lists_;
};

}  // namespace funclang::gc

#endif  // GC_FREE_LIST_H_
