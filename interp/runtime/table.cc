#include "interp/runtime/table.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "gc/heap.h"
#include "gc/safepoint.h"
#include "interp/runtime/objects.h"

namespace funclang {

std::optional<Value> Table::Find(Value key) const {
  const auto entry = entries_.find(KeyOf(key));
  if (entry == entries_.end()) return std::nullopt;
  return entry->second.value;
}

void Table::Remove(Value key) {
  const auto entry = entries_.find(KeyOf(key));
  if (entry == entries_.end()) return;
  // The empty slot is still scanned.
  entry->second.value = Value::Unit();
  const_cast<Key&>(entry->first).value = Value::Unit();
  entries_.erase(entry);
}

bool Table::Set(Value key, Value value) {
  constexpr size_t kMostCollisions = 8;
  // Grow ahead of the map's own threshold, so as to ask for the room first.
  const size_t capacity = entries_.capacity();
  if (size() > capacity / 4 * 3 && capacity > 16) {
    if (!gc::Reserve(2 * capacity * kBytesPerSlot)) return false;
    entries_.reserve(capacity);
  }
  collisions_ = 0;
  const auto [entry, fresh] =
      entries_.try_emplace(KeyOf(key), Entry{value, ++insertions_});
  if (gc::Pending(gc::kGaveUp)) {  // Then the key may not be new after all.
    if (fresh) entries_.erase(entry);
    return false;
  }
  entry->second.value = value;
  return collisions_ <= kMostCollisions || HashMoreOfEachKey();
}

bool Table::HashMoreOfEachKey() {
  // A cyclic key takes as long as this to hash.
  constexpr size_t kMostParts = size_t{1} << 19;
  if (hashed_parts_ >= kMostParts) return true;
  if (!gc::Reserve(entries_.capacity() * kBytesPerSlot)) return false;
  const size_t parts = 8 * hashed_parts_;
  decltype(entries_) rehashed(0, /*hash=*/{}, SameKey{this});
  rehashed.reserve(size());
  for (const auto& [key, entry] : entries_) {
    if (gc::StopRequested()) return false;
    // A key that has been changed is lost, and stays so.
    const bool changed = KeyOf(key.value).hash != key.hash;
    const Key deeper = {key.value,
                        gc::TaggedNumber(HashValue(key.value, keys_, parts))};
    if (changed || !rehashed.emplace(deeper, entry).second) {
      rehashed.emplace(key, entry);
    }
  }
  entries_ = std::move(rehashed);
  hashed_parts_ = parts;
  return true;
}

std::optional<Value> Table::ToPairs() const {
  if (!gc::Reserve(gc::Bytes{size()} * 3 * sizeof(Pair))) return std::nullopt;
  using Aged = std::pair<uint64_t, Value>;
  gc::Vector<Aged> pairs;
  pairs.reserve(size());
  for (const auto& [key, entry] : entries_) {
    pairs.emplace_back(entry.age.number(), Cons(key.value, entry.value));
  }
  std::ranges::sort(pairs, std::greater(), &Aged::first);
  Value list = Value::Nil();
  for (const Aged& aged : pairs) list = Cons(aged.second, list);
  return list;
}

}  // namespace funclang
