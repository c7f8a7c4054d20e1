#include "interp/syntax/datum.h"

#include <tuple>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "gc/heap.h"
#include "gc/safepoint.h"
#include "interp/runtime/cycles.h"
#include "interp/runtime/objects.h"
#include "interp/support/task.h"

namespace funclang {
namespace {

// Makes each list at once, and comes back for those of its items that are
// lists.
class Stripper {
 public:
  explicit Stripper(Origins* origins) : origins_(origins) {}

  // Unit if a stop is requested.
  Value Run(const Syntax* whole) {
    // The collector cannot see into `waiting_`.
    const gc::CollectionsPostponed unseen;
    gc::Outside room;
    Value result;
    Fill(result, whole);
    while (!waiting_.empty()) {
      const auto [place, syntax] = waiting_.back();
      waiting_.pop_back();
      *place = syntax->is_pair() ? ListOf(syntax) : VectorOf(syntax);
      // It is copied as it grows, and a refusal requests a stop.
      std::ignore = room.Resize(3 * waiting_.size() * sizeof(waiting_[0]));
      if (gc::StopRequested()) return Value::Unit();
    }
    return result;
  }

 private:
  void Fill(Value& place, const Syntax* syntax) {
    if (syntax->is_identifier()) {
      place = syntax->symbol();
    } else if (syntax->is_constant()) {
      place = syntax->value();
    } else if (syntax->is_nil()) {
      place = Value::Nil();
    } else {
      waiting_.emplace_back(&place, syntax);
    }
  }

  Value ListOf(const Syntax* syntax) {
    Value list;
    Value* end = &list;
    for (; syntax->is_pair() && !gc::StopRequested(); syntax = syntax->rest()) {
      *end = Cons(Value(), Value());
      Pair* pair = ToChange(end->pair());
      if (origins_ != nullptr) (*origins_)[pair] = syntax;
      Fill(pair->car, syntax->first());
      end = &pair->cdr;
    }
    if (!syntax->is_pair()) Fill(*end, syntax);
    return list;
  }

  Value VectorOf(const Syntax* syntax) {
    if (syntax->original() != nullptr) return syntax->original()->value();
    const Syntax* rest = syntax->elements();
    const Vector* vector = Vector::New(rest->length(), Value());
    for (Value& item : ToChange(vector->items())) {
      Fill(item, rest->first());
      rest = rest->rest();
    }
    return vector;
  }

  Origins* origins_;
  std::vector<std::pair<Value*, const Syntax*>> waiting_;
};

class Wrapper {
 public:
  Wrapper(const Wrapping& wrapping, Value whole) : wrapping_(wrapping) {
    for (const Value repeated : FindRepeated(whole, /*or_shared=*/false)) {
      on_cycles_.insert(repeated.bits());
    }
  }

  Task<const Syntax*> Wrap(Value datum, Span span) {
    if (datum.Is<SyntaxValue>()) {
      ++syntax_objects_;
      co_return datum.As<SyntaxValue>()->syntax;
    }
    if (datum.Is<Symbol>()) {
      const auto* name = datum.As<Symbol>();
      co_return Syntax::Name(
          wrapping_.identify ? wrapping_.identify(name) : Identifier{name},
          span);
    }
    if (datum.is_nil()) co_return Syntax::Nil(span);
    SyntaxList items;
    if (datum.Is<Vector>() && seen_.insert(datum.bits()).second) {
      const size_t before = syntax_objects_;
      for (const Value item : datum.As<Vector>()->items()) {
        AddWithinLimit(items, co_await Wrap(item, span));
      }
      co_return Syntax::Vector(
          Syntax::List(items, nullptr, span), span,
          syntax_objects_ == before ? Syntax::Constant(datum, span) : nullptr);
    }
    if (!Enters(datum)) co_return Syntax::Constant(datum, span);

    const Syntax* origin = OriginOf(datum);
    span = origin != nullptr ? origin->span() : wrapping_.span;
    do {
      const Syntax* cell = OriginOf(datum);
      AddWithinLimit(
          items, co_await Wrap(datum.pair()->car,
                               cell != nullptr ? cell->first()->span() : span));
      datum = datum.pair()->cdr;
    } while (Enters(datum));
    const Syntax* list = Syntax::List(items, co_await Wrap(datum, span), span,
                                      origin != nullptr && origin->bracketed);
    list->incidental =
        origin != nullptr ? origin->incidental : wrapping_.incidental;
    const Syntax* cell = list;
    for (size_t i = 0; i < items.size(); ++i, cell = cell->rest()) {
      cell->was_plain = wrapping_.was_plain;
    }
    co_return list;
  }

 private:
  bool Enters(Value datum) {
    return datum.is_pair() && (!on_cycles_.contains(datum.bits()) ||
                               seen_.insert(datum.bits()).second);
  }

  const Syntax* OriginOf(Value pair) const {
    if (wrapping_.origins == nullptr) return nullptr;
    const auto found = wrapping_.origins->find(pair.pair());
    return found != wrapping_.origins->end() ? found->second : nullptr;
  }

  const Wrapping& wrapping_;
  absl::flat_hash_set<uint64_t> on_cycles_;
  absl::flat_hash_set<uint64_t> seen_;
  size_t syntax_objects_ = 0;  // That it has met.
};

}  // namespace

Value ToDatum(const Syntax* syntax, Origins* origins) {
  return Stripper(origins).Run(syntax);
}

const Syntax* ToSyntax(Value datum, const Wrapping& wrapping) {
  if (datum.Is<SyntaxValue>()) return datum.As<SyntaxValue>()->syntax;
  Wrapper wrapper(wrapping, datum);
  return RunTaskWithinLimits(wrapper.Wrap(datum, wrapping.span))
      .value_or(nullptr);
}

}  // namespace funclang
