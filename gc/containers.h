// Containers whose storage is on the collected heap, for use inside heap
// objects. They need no destructor.

#ifndef GC_CONTAINERS_H_
#define GC_CONTAINERS_H_

#include <cstddef>
#include <cstring>
#include <functional>
#include <iterator>
#include <memory>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/hash/hash.h"
#include "gc/heap.h"

namespace funclang::gc {

// NOLINTBEGIN(readability-identifier-naming): the standard's names.
template <typename T>
struct Allocator {
  using value_type = T;

  Allocator() = default;
  template <typename U>
  explicit Allocator(const Allocator<U>& /*other*/) {}

  T* allocate(size_t count) {
    // With a byte more, a pointer to the end does not keep the next object.
    // NOLINTNEXTLINE(bugprone-sizeof-expression): T may be a pointer.
    return static_cast<T*>(Allocate((count * sizeof(T)) + 1));
  }
  void deallocate(T* /*memory*/, size_t /*count*/) {}
  bool operator==(const Allocator&) const = default;
};

template <typename T>
struct UntracedAllocator : Allocator<T> {
  UntracedAllocator() = default;
  template <typename U>
  explicit UntracedAllocator(const UntracedAllocator<U>& /*other*/) {}

  T* allocate(size_t count) {
    return static_cast<T*>(AllocateUntraced(count * sizeof(T)));
  }
};
// NOLINTEND(readability-identifier-naming)

template <typename T>
using Vector = std::vector<T, Allocator<T>>;

template <typename Key, typename Mapped, typename Hash = absl::Hash<Key>,
          typename Equal = std::equal_to<Key>>
using Map = absl::flat_hash_map<Key, Mapped, Hash, Equal,
                                Allocator<std::pair<const Key, Mapped>>>;

template <typename Range>
auto CopyArray(const Range& range) {
  using T = std::iter_value_t<decltype(range.begin())>;
  if (range.size() == 0) return std::span<T>();
  T* items = Allocator<T>().allocate(range.size());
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
