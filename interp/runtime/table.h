// A hash table that lists its entries oldest first.
//
// Only the start of a large key is hashed. If keys turn out to differ only
// further on, the table hashes more of each.

#ifndef INTERP_RUNTIME_TABLE_H_
#define INTERP_RUNTIME_TABLE_H_

#include <cstddef>
#include <optional>

#include "gc/containers.h"
#include "gc/tagged_number.h"
#include "interp/runtime/equality.h"
#include "interp/runtime/value.h"

namespace funclang {

class Table : public ObjectOf<ObjectKind::kTable> {
 public:
  explicit Table(Sameness keys)
      : keys_(keys), entries_(0, /*hash=*/{}, SameKey{this}) {}

  size_t size() const { return entries_.size(); }
  size_t HashOf(Value key) const {
    return HashValue(key, keys_, hashed_parts_);
  }
  std::optional<Value> Find(Value key) const;
  void Remove(Value key);

  // These may collect, and fail if the heap has no room or a stop is requested.
  [[nodiscard]] bool Set(Value key, Value value);
  std::optional<Value> ToPairs() const;

 private:
  // The hash is kept, so that growing never looks at a key that has changed.
  struct Key {
    Value value;
    gc::TaggedNumber hash;
  };
  struct KeyHash {
    size_t operator()(const Key& key) const {
      return static_cast<size_t>(key.hash.number());
    }
  };
  struct SameKey {
    bool operator()(const Key& a, const Key& b) const {
      if (a.hash != b.hash) return false;
      if (a.value == b.value || Equal(a.value, b.value, table->keys_)) {
        return true;
      }
      ++table->collisions_;
      return false;
    }
    Table* table;
  };
  struct Entry {
    Value value;
    gc::TaggedNumber age;
  };

  static constexpr size_t kBytesPerSlot = sizeof(Key) + sizeof(Entry) + 1;

  Key KeyOf(Value value) const {
    return {value, gc::TaggedNumber(HashOf(value))};
  }
  bool HashMoreOfEachKey();

  Sameness keys_;
  size_t hashed_parts_ = kUsualHashedParts;
  size_t collisions_ = 0;  // Of whole hashes, since Set last began a search.
  gc::Map<Key, Entry, KeyHash, SameKey> entries_;
  gc::TaggedNumber insertions_{0};
};

}  // namespace funclang

#endif  // INTERP_RUNTIME_TABLE_H_
