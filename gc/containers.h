// Containers whose storage is on the collected heap, for use inside heap
// objects. They need no destructor.

#ifndef GC_CONTAINERS_H_
#define GC_CONTAINERS_H_

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <functional>
#include <iterator>
#include <memory>
#include <span>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/hash/hash.h"
#include "gc/heap.h"

namespace funclang::gc {

// A list that is seldom longer than one.
class KeptBlocks {
 public:
  void Add(void* block) {
    if (block_ != nullptr) next_ = New<KeptBlocks>(*this);
    block_ = block;
  }
  void Remove(const void* block) {
    KeptBlocks* holder = this;
    while (holder->block_ != block) holder = holder->next_;
    holder->block_ = block_;
    *this = next_ != nullptr ? *next_ : KeptBlocks();
  }

 private:
  void* block_ = nullptr;
  KeptBlocks* next_ = nullptr;
};

// NOLINTBEGIN(readability-identifier-naming): the standard's names.
template <typename T>
struct Allocator {
  using value_type = T;

  Allocator() = default;
  template <typename U>
  explicit Allocator(const Allocator<U>& /*other*/) {}

  T* allocate(size_t count, Contents contents = Contents::kAnything) {
    // With a byte more, a pointer to the end does not keep the next object.
    // NOLINTNEXTLINE(bugprone-sizeof-expression): T may be a pointer.
    return static_cast<T*>(Allocate((count * sizeof(T)) + 1, contents));
  }
  void deallocate(T* /*memory*/, size_t /*count*/) {}
  bool operator==(const Allocator&) const = default;
};

// The collector keeps a block only if something points at its start. Abseil's
// tables promise no such pointer, so their allocator keeps one itself, to each
// block that it has given out and not yet had back.
template <typename T, bool kScanned = true>
struct KeepingAllocator {
  using value_type = T;
  using propagate_on_container_move_assignment = std::true_type;
  using propagate_on_container_swap = std::true_type;
  template <typename U>
  struct rebind {
    using other = KeepingAllocator<U, kScanned>;
  };

  KeepingAllocator() = default;
  template <typename U>
  explicit KeepingAllocator(const KeepingAllocator<U, kScanned>& other)
      : kept(other.kept) {}

  T* allocate(size_t count) {
    // NOLINTNEXTLINE(bugprone-sizeof-expression): T may be a pointer.
    const size_t bytes = count * sizeof(T);
    void* block = kScanned ? Allocate(bytes) : AllocateUntraced(bytes);
    kept->Add(block);
    return static_cast<T*>(block);
  }
  void deallocate(T* block, size_t /*count*/) {
    kept->Remove(static_cast<void*>(block));
  }
  bool operator==(const KeepingAllocator&) const = default;

  KeptBlocks* kept = New<KeptBlocks>();  // Shared by all copies.
};
// NOLINTEND(readability-identifier-naming)

template <typename T>
using Vector = std::vector<T, Allocator<T>>;

// Abseil keeps the low seven bits of each hash beside the entries, where the
// collector looks, and four of those bytes can pass for a 32-bit address. With
// the highest of the seven set, it is none in the first gibibyte.
template <typename Hash>
struct HashAboveAddresses : Hash {
  template <typename Key>
  size_t operator()(const Key& key) const {
    return Hash::operator()(key) | 0x40;
  }
};

template <typename Hash>
using ScannedHash =
    std::conditional_t<sizeof(void*) == 4, HashAboveAddresses<Hash>, Hash>;

template <typename Key, typename Mapped, typename Hash = absl::Hash<Key>,
          typename Equal = std::equal_to<Key>>
using Map = absl::flat_hash_map<Key, Mapped, ScannedHash<Hash>, Equal,
                                KeepingAllocator<std::pair<const Key, Mapped>>>;

// The most memory that one of Abseil's tables will have held by the time that
// it has so many more entries. One that grows is copied.
template <typename Table>
Bytes PeakBytes(const Table& table, size_t more) {
  const Bytes slots = std::max(table.capacity(), more);
  const bool may_grow = table.size() + more > slots / 4 * 3;
  return (may_grow ? 3 : 1) * slots * (sizeof(typename Table::value_type) + 1);
}

template <typename Range>
auto CopyArray(const Range& range, Contents contents = Contents::kAnything) {
  using T = std::iter_value_t<decltype(range.begin())>;
  if (range.size() == 0) return std::span<T>();
  T* items = Allocator<T>().allocate(range.size(), contents);
  std::uninitialized_copy(range.begin(), range.end(), items);
  return std::span<T>(items, range.size());
}

inline std::string_view CopyText(std::string_view text) {
  if (text.empty()) return "";
  void* bytes = AllocateUntraced(text.size());
  std::memcpy(bytes, text.data(), text.size());
  return {static_cast<char*>(bytes), text.size()};
}

}  // namespace funclang::gc

#endif  // GC_CONTAINERS_H_
