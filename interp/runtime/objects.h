// The data that programs make, as it lies on the collected heap.

#ifndef INTERP_RUNTIME_OBJECTS_H_
#define INTERP_RUNTIME_OBJECTS_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "gc/heap.h"
#include "interp/runtime/value.h"
#include "interp/text/source.h"

namespace funclang {

namespace core {
struct Lambda;
}

// The items that are allocated straight after `header`.
template <typename Item, typename Header>
Item* ItemsAfter(Header* header) {
  return reinterpret_cast<Item*>(header + 1);
}

// The collector follows the last field first. With the cdr last, its stack
// would grow by one car for every element of a list.
struct Pair {
  Value cdr;
  Value car;
};

inline Value Cons(Value car, Value cdr) { return gc::New<Pair>(cdr, car); }
Value MakeList(std::span<const Value> items, Value tail = Value::Nil());
// Nothing if `list` does not end in ().
std::optional<size_t> ListLength(Value list);

struct String : ObjectOf<ObjectKind::kString> {
  static String* New(std::string_view text);
  // The caller writes the bytes and sets the length.
  static String* Uninitialized(size_t bytes);

  char* data() { return ItemsAfter<char>(this); }
  std::string_view text() const { return {ItemsAfter<const char>(this), size}; }

  size_t size = 0;    // In bytes of UTF-8.
  size_t length = 0;  // In code points.
};

// There is one symbol for each name that is in use.
struct Symbol : ObjectOf<ObjectKind::kSymbol> {
  static const Symbol* Intern(std::string_view name);

  std::string_view text() const { return {ItemsAfter<const char>(this), size}; }
  std::string name() const { return std::string(text()); }

  size_t size = 0;
};

struct Box : ObjectOf<ObjectKind::kBox> {
  explicit Box(Value initial) : value(initial) {}
  Value value;
};

struct Vector : ObjectOf<ObjectKind::kVector> {
  static Vector* New(size_t size, Value fill);
  static Vector* New(std::span<const Value> items);

  std::span<Value> items() { return {ItemsAfter<Value>(this), size}; }

  size_t size = 0;
};

// An opaque value that the library defines, such as a promise or a channel.
struct Record : ObjectOf<ObjectKind::kRecord> {
  Record(const Symbol* name, Value initial) : type(name), contents(initial) {}
  const Symbol* type;
  Value contents;
};

struct Error : ObjectOf<ObjectKind::kError> {
  Value message;
  Value irritants = Value::Nil();
  Span span;
  const core::Lambda* function = nullptr;  // The one that `span` is in.
  std::string_view hint;
  // The name that was not found, so that the report can suggest another.
  const Symbol* unbound_name = nullptr;
};

struct Parameter : ObjectOf<ObjectKind::kParameter> {
  Parameter(Value initial, Value convert)
      : value(initial), converter(convert) {}
  Value value;
  Value converter;
};

}  // namespace funclang

#endif  // INTERP_RUNTIME_OBJECTS_H_
