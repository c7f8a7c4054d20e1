#include "interp/runtime/objects.h"

#include <algorithm>
#include <functional>

#include "absl/container/flat_hash_set.h"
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
      auto* symbol =
          new (gc::AllocateUntraced(sizeof(Symbol) + name.size())) Symbol;
      symbol->size = name.size();
      std::ranges::copy(name, ItemsAfter<char>(symbol));
      construct(symbol);
    });
  }

 private:
  static std::string_view Text(std::string_view text) { return text; }
  static std::string_view Text(const Symbol* symbol) { return symbol->text(); }

  struct Hash {
    using is_transparent = void;
    size_t operator()(auto key) const {
      return std::hash<std::string_view>()(Text(key));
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
                      gc::UntracedAllocator<const Symbol*>>
      symbols_;
};

}  // namespace

Value MakeList(std::span<const Value> items, Value tail) {
  for (size_t i = items.size(); i-- > 0;) tail = Cons(items[i], tail);
  return tail;
}

std::optional<size_t> ListLength(Value list) {
  size_t length = 0;
  for (; list.is_pair(); list = list.pair()->cdr) ++length;
  if (!list.is_nil()) return std::nullopt;
  return length;
}

String* String::Uninitialized(size_t bytes) {
  auto* string = new (gc::AllocateUntraced(sizeof(String) + bytes)) String;
  string->size = bytes;
  return string;
}

String* String::New(std::string_view text) {
  String* string = Uninitialized(text.size());
  std::ranges::copy(text, string->data());
  string->length = CountCodePoints(text);
  return string;
}

const Symbol* Symbol::Intern(std::string_view name) {
  static auto* const table = new SymbolTable;
  return table->Intern(name);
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
