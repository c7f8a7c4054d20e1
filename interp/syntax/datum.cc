#include "interp/syntax/datum.h"

#include <vector>

#include "absl/container/flat_hash_set.h"
#include "gc/safepoint.h"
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
  const Syntax* list = syntax->is_vector() ? syntax->elements() : syntax;
  std::vector<Value> items;
  for (; list->is_pair(); list = list->rest()) {
    items.push_back(co_await Strip(list->first()));
  }
  if (syntax->is_vector()) co_return Vector::New(items);
  co_return MakeList(items, co_await Strip(list));
}

class Wrapper {
 public:
  explicit Wrapper(Span span) : span_(span) {}

  Task<const Syntax*> Wrap(Value datum) {
    if (datum.Is<Symbol>()) {
      co_return Syntax::Name(Identifier{datum.As<Symbol>()}, span_);
    }
    if (datum.is_nil()) co_return Syntax::Nil(span_);
    SyntaxList items;
    if (datum.Is<Vector>() && seen_.insert(datum.As<Vector>()).second) {
      for (const Value item : datum.As<Vector>()->items()) {
        items.push_back(co_await Wrap(item));
      }
      co_return Syntax::Vector(Syntax::List(items, nullptr, span_), span_,
                               Syntax::Constant(datum, span_));
    }
    if (!datum.is_pair()) co_return Syntax::Constant(datum, span_);
    for (; datum.is_pair(); datum = datum.pair()->cdr) {
      items.push_back(co_await Wrap(datum.pair()->car));
    }
    co_return Syntax::List(items, co_await Wrap(datum), span_);
  }

 private:
  Span span_;
  absl::flat_hash_set<const Vector*> seen_;
};

}  // namespace

Value ToDatum(const Syntax* syntax) {
  return RunTask(Strip(syntax), gc::StopRequested).value_or(Value::Unit());
}

const Syntax* ToSyntax(Value datum, Span span) {
  Wrapper wrapper(span);
  return RunTask(wrapper.Wrap(datum), gc::StopRequested).value_or(nullptr);
}

}  // namespace funclang
