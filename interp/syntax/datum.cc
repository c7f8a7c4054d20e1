#include "interp/syntax/datum.h"

#include "absl/container/flat_hash_set.h"
#include "interp/runtime/cycles.h"
#include "interp/runtime/objects.h"
#include "interp/support/task.h"

namespace funclang {
namespace {

Task<Value> Strip(const Syntax* syntax) {
  if (syntax->is_identifier()) co_return syntax->symbol();
  if (syntax->is_constant()) co_return syntax->value();
  if (syntax->is_nil()) co_return Value::Nil();
  if (syntax->is_vector() && syntax->original() != nullptr) {
    co_return syntax->original()->value();
  }
  if (syntax->is_vector()) {
    const Syntax* rest = syntax->elements();
    Vector* vector = Vector::New(rest->length(), Value());
    for (Value& item : vector->items()) {
      item = co_await Strip(rest->first());
      rest = rest->rest();
    }
    co_return vector;
  }
  Value list;
  Value* end = &list;
  for (; syntax->is_pair(); syntax = syntax->rest()) {
    *end = Cons(co_await Strip(syntax->first()), Value());
    end = &ToChange(end->pair())->cdr;
  }
  *end = co_await Strip(syntax);
  co_return list;
}

class Wrapper {
 public:
  Wrapper(Span span, Value whole) : span_(span) {
    for (const Value repeated : FindRepeated(whole, /*or_shared=*/false)) {
      on_cycles_.insert(repeated.bits());
    }
  }

  Task<const Syntax*> Wrap(Value datum) {
    if (datum.Is<Symbol>()) {
      co_return Syntax::Name(Identifier{datum.As<Symbol>()}, span_);
    }
    if (datum.is_nil()) co_return Syntax::Nil(span_);
    SyntaxList items;
    if (datum.Is<Vector>() && seen_.insert(datum.bits()).second) {
      for (const Value item : datum.As<Vector>()->items()) {
        AddWithinLimit(items, co_await Wrap(item));
      }
      co_return Syntax::Vector(Syntax::List(items, nullptr, span_), span_,
                               Syntax::Constant(datum, span_));
    }
    if (!Enters(datum)) co_return Syntax::Constant(datum, span_);
    do {
      AddWithinLimit(items, co_await Wrap(datum.pair()->car));
      datum = datum.pair()->cdr;
    } while (Enters(datum));
    co_return Syntax::List(items, co_await Wrap(datum), span_);
  }

 private:
  bool Enters(Value datum) {
    return datum.is_pair() && (!on_cycles_.contains(datum.bits()) ||
                               seen_.insert(datum.bits()).second);
  }

  Span span_;
  absl::flat_hash_set<uint64_t> on_cycles_;
  absl::flat_hash_set<uint64_t> seen_;
};

}  // namespace

Value ToDatum(const Syntax* syntax) {
  return RunTaskWithinLimits(Strip(syntax)).value_or(Value::Unit());
}

const Syntax* ToSyntax(Value datum, Span span) {
  Wrapper wrapper(span, datum);
  return RunTaskWithinLimits(wrapper.Wrap(datum)).value_or(nullptr);
}

}  // namespace funclang
