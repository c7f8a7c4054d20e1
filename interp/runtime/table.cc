#include "interp/runtime/table.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "gc/heap.h"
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
  // Grow ahead of the map's own threshold, so as to ask for the room first.
  const size_t capacity = entries_.capacity();
  if (size() > capacity / 4 * 3 && capacity > 16) {
    if (!gc::Reserve(2 * capacity * (sizeof(Key) + sizeof(Entry) + 1))) {
      return false;
    }
    entries_.reserve(capacity);
  }
  entries_.try_emplace(KeyOf(key), Entry{value, insertions_++})
      .first->second.value = value;
  return true;
}

std::optional<Value> Table::ToPairs() const {
  if (!gc::Reserve(size() * 3 * sizeof(Pair))) return std::nullopt;
  using Aged = std::pair<size_t, Value>;
  gc::Vector<Aged> pairs;
  pairs.reserve(size());
  for (const auto& [key, entry] : entries_) {
    pairs.emplace_back(entry.age, Cons(key.value, entry.value));
  }
  std::ranges::sort(pairs, std::greater(), &Aged::first);
  Value list = Value::Nil();
  for (const Aged& aged : pairs) list = Cons(aged.second, list);
  return list;
}

}  // namespace funclang
