// AFun:  n  x  (a + b)  (a * b)  (fun (x) body)  (f (a))  (let (x e) body)

#include "interp/dialects/dialects.h"
#include "interp/dialects/front_end.h"

namespace funclang {
namespace {

class Afun final : public BracketFrontEnd {
 public:
  using BracketFrontEnd::BracketFrontEnd;

 private:
  Task<Expr*> ParseList(const Syntax* form) override {
    if (form->length() == 3 &&
        (form->at(1)->Spells("+") || form->at(1)->Spells("*"))) {
      Expr* left = co_await Parse(form->at(0));
      Expr* right = co_await Parse(form->at(2));
      co_return Operation(ArithmeticOp(form->at(1)->symbol()->text()),
                          {left, right}, form->span());
    }
    if (form->first()->Spells("let")) {
      co_return co_await ParseLet(form, "(let (name value) body)");
    }
    if (form->first()->Spells("fun")) {
      co_return co_await ParseFunction(form, "(fun (name) body)");
    }
    if (form->length() != 2 || form->at(1)->length() != 1) {
      co_return Expected(form, "(a + b), (a * b), fun, let or a call (f (a))");
    }
    Expr* function = co_await Parse(form->first());
    Expr* argument = co_await Parse(form->at(1)->first());
    co_return core::NewExpr(core::Kind::kCall, form->span(),
                            {function, argument});
  }
};

}  // namespace

Result<Program> ParseAfun(const Span& text, Module* module,
                          PrimitiveLookup primitive) {
  return Afun(text, module, primitive).ParseAll();
}

}  // namespace funclang
