// FLANG:  n  x  {+ a b}  {with {x e} body}  {fun {x} body}  {call f a}

#include "interp/dialects/dialects.h"
#include "interp/dialects/front_end.h"

namespace funclang {
namespace {

class Flang final : public BracketFrontEnd {
 public:
  using BracketFrontEnd::BracketFrontEnd;

 private:
  Task<Expr*> ParseList(const Syntax* form) override {
    const Syntax* head = form->first();
    if (head->Spells("with")) {
      co_return co_await ParseLet(form, "{with {name value} body}");
    }
    if (head->Spells("fun")) {
      co_return co_await ParseFunction(form, "{fun {name} body}");
    }
    const Op op = head->is_identifier() ? ArithmeticOp(head->symbol()->text())
                                        : Op::kNone;
    if (op == Op::kNone && !head->Spells("call")) {
      co_return Expected(head, "with, fun, call, +, -, * or /");
    }
    if (form->length() != 3) {
      co_return Expected(form, "{" + head->symbol()->name() + " a b}");
    }
    Expr* first = co_await Parse(form->at(1));
    Expr* second = co_await Parse(form->at(2));
    co_return op == Op::kNone
        ? core::NewExpr(core::Kind::kCall, form->span(), {first, second})
        : Operation(op, {first, second}, form->span());
  }
};

}  // namespace

Result<Program> ParseFlang(const Span& text, Module* module,
                           PrimitiveLookup primitive) {
  return Flang(text, module, primitive).ParseAll();
}

}  // namespace funclang
