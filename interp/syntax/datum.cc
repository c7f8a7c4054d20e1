#include "interp/syntax/datum.h"

#include "absl/container/flat_hash_set.h"
#include "interp/runtime/cycles.h"
#include "interp/runtime/objects.h"
#include "interp/support/task.h"

namespace funclang {
namespace {

bool IsAtom(const Syntax* syntax) {
  return !syntax->is_pair() && !syntax->is_vector();
}

Value StripAtom(const Syntax* atom) {
  if (atom->is_identifier()) return atom->symbol();
  return atom->is_constant() ? atom->value() : Value::Nil();
}

// A task costs more than an atom's own work, so the items of a list get one
// only if they have parts.
Task<Value> Strip(const Syntax* syntax, Origins* origins) {
  if (IsAtom(syntax)) co_return StripAtom(syntax);
  if (syntax->is_vector() && syntax->original() != nullptr) {
    co_return syntax->original()->value();
  }
  if (syntax->is_vector()) {
    const Syntax* rest = syntax->elements();
    Vector* vector = Vector::New(rest->length(), Value());
    for (Value& item : vector->items()) {
      item = co_await Strip(rest->first(), origins);
      rest = rest->rest();
    }
    co_return vector;
  }
  Value list;
  Value* end = &list;
  for (; syntax->is_pair(); syntax = syntax->rest()) {
    const Syntax* item = syntax->first();
    *end = Cons(IsAtom(item) ? StripAtom(item) : co_await Strip(item, origins),
                Value());
    if (gc::StopRequested()) co_return Value::Unit();
    if (origins != nullptr) (*origins)[end->pair()] = syntax;
    end = &ToChange(end->pair())->cdr;
  }
  *end = IsAtom(syntax) ? StripAtom(syntax) : co_await Strip(syntax, origins);
  co_return list;
}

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
  if (IsAtom(syntax)) return StripAtom(syntax);
  return RunTaskWithinLimits(Strip(syntax, origins)).value_or(Value::Unit());
}

const Syntax* ToSyntax(Value datum, const Wrapping& wrapping) {
  if (datum.Is<SyntaxValue>()) return datum.As<SyntaxValue>()->syntax;
  Wrapper wrapper(wrapping, datum);
  return RunTaskWithinLimits(wrapper.Wrap(datum, wrapping.span))
      .value_or(nullptr);
}

}  // namespace funclang
