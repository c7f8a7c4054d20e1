// The data that programs make, as it lies on the collected heap.

#ifndef INTERP_RUNTIME_OBJECTS_H_
#define INTERP_RUNTIME_OBJECTS_H_

#include <compare>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "gc/heap.h"
#include "gc/writes.h"
#include "interp/runtime/value.h"
#include "interp/text/diagnostic.h"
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

// Pairs, vectors, records, strings and closures make up most large data, and
// seldom change. So they are watched, and the collector need not read the old
// ones again and again.
inline Value Cons(Value car, Value cdr) {
  return new (gc::Allocate(sizeof(Pair), gc::Contents::kWatchedPair))
      Pair{cdr, car};
}
// The only ways to change them. Do not use the result after a collection.
inline Pair* ToChange(const Pair* pair) {
  gc::NoteWrite(pair);
  return const_cast<Pair*>(pair);
}
inline Value& ToChange(const Value& field) {
  gc::NoteWrite(&field);
  return const_cast<Value&>(field);
}
std::span<Value> ToChange(std::span<const Value> fields);

Value MakeList(std::span<const Value> items, Value tail = Value::Nil());
// Nothing if `list` does not end in (), as one with a cycle does not.
std::optional<size_t> ListLength(Value list);

// Held as UTF-8. One that is not all ASCII also gets an array of its code
// points when it is first indexed. A change then goes to that array, and the
// UTF-8 is stale until something needs it whole.
class String : public ObjectOf<ObjectKind::kString> {
 public:
  static String* New(std::string_view text);
  // The caller writes the bytes to data().
  static String* Uninitialized(size_t bytes, size_t code_points);

  char* data() { return bytes_; }
  std::string_view text() const {
    if (is_stale_) Encode();
    return {bytes_, size_};
  }
  size_t length() const { return length_; }  // In code points.

  // These look no further than the first difference.
  std::strong_ordering operator<=>(const String& other) const;
  bool operator==(const String& other) const {
    return size_ == other.size_ && std::is_eq(*this <=> other);
  }

  // Null unless every character is one byte.
  const char* ascii() const {
    return points_ == nullptr && size_ == length_ ? bytes_ : nullptr;
  }
  // These may collect, and fail if the heap has no room.
  std::optional<char32_t> At(size_t index);
  [[nodiscard]] bool Set(size_t index, char32_t c);
  String* Slice(size_t start, size_t end);

  // Where the fields are, for native code.
  struct Layout;

 private:
  [[nodiscard]] bool MakePoints();
  void Encode() const;

  size_t length_ = 0;
  size_t size_ = 0;  // Of the UTF-8, even while that is stale.
  char* bytes_ = nullptr;
  char32_t* points_ = nullptr;
  uint64_t capacity_ : 63 = 0;  // Of `bytes_`.
  mutable bool is_stale_ : 1 = false;
};

struct String::Layout {
#pragma clang diagnostic push
#pragma clang diagnostic ignored "-Winvalid-offsetof"
  static constexpr int kLength = offsetof(String, length_);
  static constexpr int kSize = offsetof(String, size_);
  static constexpr int kBytes = offsetof(String, bytes_);
  static constexpr int kPoints = offsetof(String, points_);
  static constexpr int kCapacity = kPoints + sizeof(void*);
#pragma clang diagnostic pop
};

// There is one symbol for each name that is in use.
struct Symbol : ObjectOf<ObjectKind::kSymbol> {
  static const Symbol* Intern(std::string_view name);
  // May collect. Null if the heap has no room.
  static const Symbol* InternWithinLimit(std::string_view name);
  // Unlike any other, whatever its name.
  static const Symbol* Uninterned(std::string_view name);

  std::string_view text() const { return {ItemsAfter<const char>(this), size}; }
  std::string name() const { return std::string(text()); }

  size_t size = 0;
};

struct Box : ObjectOf<ObjectKind::kBox> {
  explicit Box(Value initial) : value(initial) {}
  Value value;
};

// A variable that is assigned lives in a box.
inline Value Unboxed(Value held, bool boxed) {
  return boxed ? held.As<Box>()->value : held;
}

struct Vector : ObjectOf<ObjectKind::kVector> {
  static Vector* New(size_t size, Value fill);
  static Vector* New(std::span<const Value> items);

  std::span<const Value> items() const {
    return {ItemsAfter<const Value>(this), size};
  }

  size_t size = 0;
};

struct Bytevector : ObjectOf<ObjectKind::kBytevector> {
  static Bytevector* New(size_t size, uint8_t fill = 0);
  static Bytevector* New(std::string_view bytes);

  std::span<uint8_t> items() { return {ItemsAfter<uint8_t>(this), size}; }
  std::string_view text() const { return {ItemsAfter<const char>(this), size}; }

  size_t size = 0;
};

// An exact whole number past 32 bits: see interp/numbers/.
struct Bignum : ObjectOf<ObjectKind::kBignum> {
  // Of its magnitude, least significant first. The last is not zero.
  std::span<uint64_t> limbs() {
    return {ItemsAfter<uint64_t>(this),
            static_cast<size_t>(std::abs(signed_size))};
  }

  int64_t signed_size = 0;
};

// An exact fraction in lowest terms, whose denominator is above 1.
struct Ratio : ObjectOf<ObjectKind::kRatio> {
  Ratio(Value top, Value bottom) : numerator(top), denominator(bottom) {}
  Value numerator;
  Value denominator;
};

inline bool IsNumber(Value value) {
  return value.is_number() || value.Is<Bignum>() || value.Is<Ratio>();
}

// From define-record-type.
struct RecordType : ObjectOf<ObjectKind::kRecordType> {
  RecordType(const Symbol* shown, size_t count, Value names)
      : name(shown), field_count(count), field_names(names) {}
  const Symbol* name;
  size_t field_count;
  Value field_names;  // A list.
  // These are for Racket's structs: whether `equal?` looks at the fields, and
  // what else stdlib/racket/ knows of the type.
  bool is_transparent = false;
  Value description = Value::Boolean(false);
};

struct Instance : ObjectOf<ObjectKind::kInstance> {
  std::span<const Value> fields() const {
    return {ItemsAfter<const Value>(this), type->field_count};
  }
  const RecordType* type = nullptr;
};

// An opaque value that the library defines, such as a promise or a channel.
struct Record : ObjectOf<ObjectKind::kRecord> {
  Record(const Symbol* name, Value initial) : type(name), contents(initial) {}
  const Symbol* type;
  Value contents;
};

// Any number of values as one, which `call-with-values` takes apart again.
Value BundleValues(std::span<const Value> values);
// The type of that record.
inline const Symbol* ValuesName() { return Symbol::Intern("values"); }

struct Error : ObjectOf<ObjectKind::kError> {
  static constexpr size_t kMostVariables = 12;

  static Error* From(const Diagnostic& diagnostic);

  Value message;
  Value irritants = Value::Nil();
  Span span;
  const core::Lambda* function = nullptr;  // The one that `span` is in.
  std::string_view hint;
  Cause cause = Cause::kOther;
  Value culprit;  // The name that is unbound, or what a condition gave.
  // Of the operation that failed, if they are known: a list of (name . value).
  Value variables = Value::Nil();
  // What it is to a handler in Racket, once one has seen it.
  Value exception = Value::Boolean(false);
};

struct Parameter : ObjectOf<ObjectKind::kParameter> {
  Parameter(Value initial, Value convert)
      : value(initial), converter(convert) {}
  Value value;
  Value converter;
  // If it is a function, that is called in place of this: Racket's rules
  // differ.
  Value delegate = Value::Boolean(false);
};

}  // namespace funclang

#endif  // INTERP_RUNTIME_OBJECTS_H_
