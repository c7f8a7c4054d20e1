#include "interp/runtime/objects.h"

#include <algorithm>
#include <functional>

#include "absl/container/flat_hash_set.h"
#include "absl/hash/hash.h"
#include "gc/containers.h"
#include "gc/roots.h"
#include "interp/text/unicode.h"

namespace funclang {
namespace {

// Its storage is on the heap, to count against the limit, but is not scanned.
class SymbolTable : public gc::Root, public gc::Listener {
 public:
  const Symbol* Intern(std::string_view name) {
    return *symbols_.lazy_emplace(name, [name](const auto& construct) {
      construct(Symbol::Uninterned(name));
    });
  }

 private:
  static std::string_view Text(std::string_view text) { return text; }
  static std::string_view Text(const Symbol* symbol) { return symbol->text(); }

  struct Hash {
    using is_transparent = void;
    size_t operator()(auto key) const {
      return absl::Hash<std::string_view>()(Text(key));
    }
  };
  struct Equal {
    using is_transparent = void;
    bool operator()(auto a, auto b) const { return Text(a) == Text(b); }
  };

  void AfterMarking() override {
    absl::erase_if(symbols_,
                   [](const Symbol* symbol) { return !Survives(symbol); });
  }

  absl::flat_hash_set<const Symbol*, Hash, Equal,
                      gc::KeepingAllocator<const Symbol*, /*kScanned=*/false>>
      symbols_;
};

}  // namespace

Value MakeList(std::span<const Value> items, Value tail) {
  for (size_t i = items.size(); i-- > 0;) tail = Cons(items[i], tail);
  return tail;
}

std::optional<size_t> ListLength(Value list) {
  size_t length = 0;
  size_t next_note = 16;
  // A cycle comes round to the pair that was noted at the last power of two.
  for (Value noted; list.is_pair(); list = list.pair()->cdr) {
    if (list == noted) return std::nullopt;
    if (++length == next_note) {
      noted = list;
      next_note *= 2;
    }
  }
  if (!list.is_nil()) return std::nullopt;
  return length;
}

Value BundleValues(std::span<const Value> values) {
  if (values.size() == 1) return values[0];
  return gc::New<Record>(ValuesName(), MakeList(values));
}

String* String::Uninitialized(size_t bytes, size_t code_points) {
  auto* string = gc::New<String>();
  string->bytes_ = static_cast<char*>(gc::AllocateUntraced(bytes));
  string->size_ = bytes;
  string->length_ = code_points;
  return string;
}

String* String::New(std::string_view text) {
  String* string = Uninitialized(text.size(), CountCodePoints(text));
  std::ranges::copy(text, string->data());
  return string;
}

char32_t* String::Points() {
  if (points_ != nullptr) return points_;
  points_ = static_cast<char32_t*>(gc::AllocateUntraced(BytesToIndex()));
  std::string_view rest = text();
  for (size_t i = 0; i < length_; ++i) {
    points_[i] = DecodeUtf8(rest).value;
    rest.remove_prefix(OffsetOfCodePoint(rest, 1));
  }
  return points_;
}

void String::Encode() const {
  const String* fresh = New(EncodeUtf8({points_, length_}));
  bytes_ = fresh->bytes_;
  size_ = fresh->size_;
}

void String::Set(size_t index, char32_t c) {
  if (ascii() != nullptr && c < 0x80) {
    bytes_[index] = static_cast<char>(c);
  } else {
    Points()[index] = c;
    bytes_ = nullptr;
  }
}

String* String::Slice(size_t start, size_t end) {
  const size_t length = end - start;
  if (ascii() == nullptr) return New(EncodeUtf8({Points() + start, length}));
  String* slice = Uninitialized(length, length);
  std::copy_n(bytes_ + start, length, slice->data());
  return slice;
}

Bytevector* Bytevector::New(size_t size, uint8_t fill) {
  auto* bytes =
      new (gc::AllocateUntraced(sizeof(Bytevector) + size)) Bytevector;
  bytes->size = size;
  std::ranges::fill(bytes->items(), fill);
  return bytes;
}

Bytevector* Bytevector::New(std::string_view bytes) {
  Bytevector* copy = New(bytes.size());
  std::ranges::copy(bytes, copy->items().begin());
  return copy;
}

const Symbol* Symbol::Uninterned(std::string_view name) {
  auto* symbol =
      new (gc::AllocateUntraced(sizeof(Symbol) + name.size())) Symbol;
  symbol->size = name.size();
  std::ranges::copy(name, ItemsAfter<char>(symbol));
  return symbol;
}

const Symbol* Symbol::Intern(std::string_view name) {
  static auto* const table = new SymbolTable;
  return table->Intern(name);
}

Error* Error::From(const Diagnostic& diagnostic) {
  auto* error = gc::New<Error>();
  error->message = String::New(diagnostic.message);
  error->span = diagnostic.span;
  error->hint = gc::CopyText(diagnostic.hint);
  error->cause = diagnostic.cause;
  error->culprit = Symbol::Intern(diagnostic.unbound_name);
  return error;
}

Vector* Vector::New(size_t size, Value fill) {
  auto* vector =
      new (gc::Allocate(sizeof(Vector) + (size * sizeof(Value)))) Vector;
  vector->size = size;
  std::ranges::fill(vector->items(), fill);
  return vector;
}

Vector* Vector::New(std::span<const Value> items) {
  Vector* vector = New(items.size(), Value::Unit());
  std::ranges::copy(items, vector->items().begin());
  return vector;
}

}  // namespace funclang
