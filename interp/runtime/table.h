// A hash table that lists its entries oldest first.

#ifndef INTERP_RUNTIME_TABLE_H_
#define INTERP_RUNTIME_TABLE_H_

#include <cstddef>
#include <optional>

#include "gc/containers.h"
#include "interp/runtime/equality.h"
#include "interp/runtime/value.h"

namespace funclang {

class Table : public ObjectOf<ObjectKind::kTable> {
 public:
  explicit Table(Sameness keys)
      : keys_(keys), entries_(0, KeyHash(), SameKey{keys}) {}

  size_t size() const { return entries_.size(); }
  std::optional<Value> Find(Value key) const;
  void Remove(Value key);

  // These may collect, and fail if the heap has no room.
  [[nodiscard]] bool Set(Value key, Value value);
  std::optional<Value> ToPairs() const;

 private:
  // The hash is kept, so that growing never looks at a key that has changed.
  struct Key {
    Value value;
    size_t hash;
  };
  struct KeyHash {
    size_t operator()(const Key& key) const { return key.hash; }
  };
  struct SameKey {
    bool operator()(const Key& a, const Key& b) const {
      return a.hash == b.hash &&
             (a.value == b.value || Equal(a.value, b.value, how));
    }
    Sameness how;
  };
  struct Entry {
    Value value;
    size_t age;
  };

  Key KeyOf(Value value) const { return {value, HashValue(value, keys_)}; }

  Sameness keys_;
  gc::Map<Key, Entry, KeyHash, SameKey> entries_;
  size_t insertions_ = 0;
};

}  // namespace funclang

#endif  // INTERP_RUNTIME_TABLE_H_
