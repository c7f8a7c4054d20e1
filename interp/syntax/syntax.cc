#include "interp/syntax/syntax.h"

#include <algorithm>
#include <tuple>

#include "gc/heap.h"

namespace funclang {

Syntax* Syntax::New(Kind kind, Span span) {
  return new (gc::Allocate(sizeof(Syntax), gc::Contents::kWatched))
      Syntax(kind, span);
}

Syntax* Syntax::Name(Identifier identifier, Span span) {
  Syntax* node = New(Kind::kIdentifier, span);
  node->identifier_ = identifier;
  return node;
}

Syntax* Syntax::Name(std::string_view name, Span span) {
  return Name(Identifier{Symbol::Intern(name)}, span);
}

Syntax* Syntax::Constant(Value value, Span span) {
  Syntax* node = New(Kind::kConstant, span);
  node->value_ = value;
  return node;
}

Syntax* Syntax::Nil(Span span) {
  Syntax* node = New(Kind::kNil, span);
  node->is_list_ = true;
  return node;
}

Syntax* Syntax::Cons(const Syntax* first, const Syntax* rest, Span span) {
  Syntax* node = New(Kind::kPair, span);
  node->links_ = {first, rest};
  node->is_list_ = rest->is_list_;
  node->length_ = rest->length_ + 1;
  return node;
}

const Syntax* Syntax::List(std::span<const Syntax* const> items,
                           const Syntax* tail, Span span, bool bracketed) {
  if (tail == nullptr) tail = Nil(span);
  if (items.empty()) return tail;
  for (size_t i = items.size() - 1; i > 0; --i) {
    tail = Cons(items[i], tail, span);
  }
  Syntax* list = Cons(items[0], tail, span);
  list->bracketed = bracketed;
  return list;
}

Syntax* Syntax::Vector(const Syntax* list, Span span, const Syntax* original) {
  Syntax* node = New(Kind::kVector, span);
  node->links_ = {list, original};
  return node;
}

const Syntax* Syntax::Drop(size_t count) const {
  const Syntax* list = this;
  for (; count > 0; --count) list = list->rest();
  return list;
}

SyntaxList Syntax::Items() const {
  SyntaxList items;
  items.reserve(length_);
  for (const Syntax* list = this; list->is_pair(); list = list->rest()) {
    items.push_back(list->first());
  }
  return items;
}

bool BeginsWith(const Syntax* form,
                std::initializer_list<std::string_view> names) {
  return form->is_pair() &&
         std::ranges::any_of(names, [form](std::string_view name) {
           return form->first()->Spells(name);
         });
}

void AddWithinLimit(SyntaxList& items, const Syntax* item) {
  constexpr size_t kInterval = 1024;
  constexpr gc::Bytes kBytesEach = sizeof(Syntax) + (2 * sizeof(void*));
  items.push_back(item);
  if (items.size() % kInterval == 0) {
    std::ignore = gc::Reserve(items.size() * kBytesEach);
  }
}

}  // namespace funclang
