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

  // It grows ahead of the set's own threshold, so as to ask for the room first.
  bool MakeRoomForOne() {
    const size_t capacity = symbols_.capacity();
    if (symbols_.size() <= capacity / 4 * 3) return true;
    if (!gc::Reserve(2 * capacity * (sizeof(void*) + 1))) return false;
    // Unless a collection has just emptied it.
    if (symbols_.size() > capacity / 2) symbols_.reserve(capacity);
    return true;
  }

  static SymbolTable& Get() {
    static auto* const table = new SymbolTable;
    return *table;
  }

 private:
  static std::string_view Text(std::string_view text) { return text; }
  static std::string_view Text(const Symbol* symbol) { return symbol->text(); }

  struct Hash {
    using is_transparent = void;
    size_t operator()(auto key) const {
      // Abseil leaves the standard's string_view to a slower hash.
      return absl::HashOf(
          absl::string_view(Text(key).data(), Text(key).size()));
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

char32_t TakeCodePoint(std::string_view& text) {
  const char32_t c = DecodeUtf8(text).value;
  text.remove_prefix(OffsetOfCodePoint(text, 1));
  return c;
}

}  // namespace

std::span<Value> ToChange(std::span<const Value> fields) {
  for (size_t i = 0; i < fields.size(); i += gc::kPageBytes / sizeof(Value)) {
    gc::NoteWrite(&fields[i]);
  }
  if (!fields.empty()) gc::NoteWrite(&fields.back());
  return {const_cast<Value*>(fields.data()), fields.size()};
}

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
  auto* string = gc::NewWatched<String>();
  string->bytes_ = static_cast<char*>(gc::AllocateUntraced(bytes));
  string->size_ = string->capacity_ = bytes;
  string->length_ = code_points;
  return string;
}

String* String::New(std::string_view text) {
  String* string = Uninitialized(text.size(), CountCodePoints(text));
  std::ranges::copy(text, string->data());
  return string;
}

bool String::MakePoints() {
  if (points_ != nullptr) return true;
  if (!gc::Reserve(gc::Bytes{length_} * sizeof(char32_t))) return false;
  gc::NoteWrite(this);
  points_ =
      static_cast<char32_t*>(gc::AllocateUntraced(length_ * sizeof(char32_t)));
  std::string_view rest = text();
  for (size_t i = 0; i < length_; ++i) points_[i] = TakeCodePoint(rest);
  return true;
}

void String::Encode() const {
  char* end = bytes_;
  for (const char32_t c : std::span(points_, length_)) end = WriteUtf8(c, end);
  is_stale_ = false;
}

std::strong_ordering String::operator<=>(const String& other) const {
  // UTF-8 sorts as its code points do.
  if (!is_stale_ && !other.is_stale_) return text() <=> other.text();
  std::string_view mine = {bytes_, size_};
  std::string_view theirs = {other.bytes_, other.size_};
  for (size_t i = 0; i < std::min(length_, other.length_); ++i) {
    const char32_t a = is_stale_ ? points_[i] : TakeCodePoint(mine);
    const char32_t b =
        other.is_stale_ ? other.points_[i] : TakeCodePoint(theirs);
    if (a != b) return a <=> b;
  }
  return length_ <=> other.length_;
}

std::optional<char32_t> String::At(size_t index) {
  if (ascii() != nullptr) return bytes_[index];
  return MakePoints() ? std::optional(points_[index]) : std::nullopt;
}

bool String::Set(size_t index, char32_t c) {
  if (ascii() != nullptr && c < 0x80) {
    bytes_[index] = static_cast<char>(c);
    return true;
  }
  if (!MakePoints()) return false;
  // The room is taken now, since text() has no way to fail.
  const size_t size = size_ + Utf8Size(c) - Utf8Size(points_[index]);
  if (size > capacity_) {
    const size_t capacity = size + (size / 4);
    if (!gc::Reserve(capacity)) return false;
    gc::NoteWrite(this);
    bytes_ = static_cast<char*>(gc::AllocateUntraced(capacity));
    capacity_ = capacity;
  }
  points_[index] = c;
  size_ = size;
  is_stale_ = true;
  return true;
}

String* String::Slice(size_t start, size_t end) {
  const size_t length = end - start;
  if (ascii() != nullptr) {
    if (!gc::Reserve(length)) return nullptr;
    String* slice = Uninitialized(length, length);
    std::copy_n(bytes_ + start, length, slice->data());
    return slice;
  }
  if (!MakePoints()) return nullptr;
  size_t size = 0;
  for (size_t i = start; i < end; ++i) size += Utf8Size(points_[i]);
  if (!gc::Reserve(size)) return nullptr;
  String* slice = Uninitialized(size, length);
  char* next = slice->data();
  for (size_t i = start; i < end; ++i) next = WriteUtf8(points_[i], next);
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
  return SymbolTable::Get().Intern(name);
}

const Symbol* Symbol::InternWithinLimit(std::string_view name) {
  return SymbolTable::Get().MakeRoomForOne() && gc::Reserve(name.size())
             ? Intern(name)
             : nullptr;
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
      new (gc::AllocateValues(sizeof(Vector) + (size * sizeof(Value)))) Vector;
  vector->size = size;
  std::fill_n(ItemsAfter<Value>(vector), size, fill);
  return vector;
}

Vector* Vector::New(std::span<const Value> items) {
  Vector* vector = New(items.size(), Value::Unit());
  std::ranges::copy(items, ItemsAfter<Value>(vector));
  return vector;
}

}  // namespace funclang
