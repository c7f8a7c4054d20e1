// A hash table keyed by `equal?`, which lists its entries oldest first.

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
  size_t size() const { return entries_.size(); }
  std::optional<Value> Find(Value key) const;
  void Remove(Value key);

  // These may collect, and fail if the heap has no room.
  [[nodiscard]] bool Set(Value key, Value value);
  std::optional<Value> ToPairs() const;

 private:
  // The hash is kept, so that growing never looks at a key that has changed.
  struct Key {
    explicit Key(Value key) : value(key), hash(HashValue(key)) {}
    bool operator==(const Key& other) const {
      return hash == other.hash &&
             (value == other.value || Equal(value, other.value));
    }
    Value value;
    size_t hash;
  };
  struct KeyHash {
    size_t operator()(const Key& key) const { return key.hash; }
  };
  struct Entry {
    Value value;
    size_t age;
  };

  gc::Map<Key, Entry, KeyHash> entries_;
  size_t insertions_ = 0;
};

}  // namespace funclang

#endif  // INTERP_RUNTIME_TABLE_H_
