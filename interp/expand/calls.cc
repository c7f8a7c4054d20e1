// Expands calls, and the textbook's other ways to write one.

#include <array>

#include "interp/expand/expander.h"

namespace funclang {

using core::Kind;

const Syntax* Expander::BracketForm(const Syntax* form) {
  if (form->length() > 1 && form->at(1)->Spells("|")) {
    return UseLibrary("%comprehension",
                      Syntax::Cons(form->first(), form->Drop(2), form->span()),
                      form->span());
  }
  return Syntax::Cons(
      UseLibrary("%substituting",
                 Syntax::List(std::array{form->first()}, nullptr, form->span()),
                 form->span()),
      form->rest(), form->span());
}

Task<core::Expr*> Expander::Call(const Syntax* form) {
  if (!form->is_list()) co_return Fail(form, "A call cannot have a dot in it");
  const Syntax* head = form->first();
  if (const std::optional<Halves> halves = SplitWord(head)) {
    if (!head->is_identifier()) co_return co_await SplitCall(form, *halves, {});
    const Definition* whole = scopes_.Resolve(head->identifier()).definition;
    if (whole != nullptr && !whole->own &&
        whole->global->Get() == Value::Unbound()) {
      co_return co_await SplitCall(
          form, *halves,
          options_.expect_late_definitions ? whole->global : nullptr);
    }
  }
  co_return core::NewExpr(Kind::kCall, form->span(),
                          co_await Expressions(form));
}

// `whole` is the unsplit word's global, if it may be defined before this runs.
Task<core::Expr*> Expander::SplitCall(const Syntax* form, Halves halves,
                                      Global* whole) {
  const Syntax* head = form->first();
  const Span& span = form->span();
  head->glued = true;
  const auto in_place = [head](const Syntax* half) -> const Syntax* {
    if (!half->is_identifier() || !head->is_identifier()) return half;
    return Syntax::Name(Sibling(head->identifier(), half->symbol()),
                        half->span());
  };
  const Syntax* front = Syntax::List(
      std::array{in_place(halves.left), in_place(halves.right)}, nullptr, span);
  if (halves.is_method) front = UseLibrary("%call-method", front, span);
  std::vector<Expr*> split = co_await Expressions(front);
  const std::vector<Expr*> operands = co_await Expressions(form->rest());
  if (whole == nullptr) {
    split.insert(split.end(), operands.begin(), operands.end());
    co_return core::NewExpr(Kind::kCall, span, split);
  }

  // Both calls share the operands, through variables. The optimizer settles
  // the choice, and then nothing of it is left.
  core::Variable* bound = core::NewTemporary("bound");
  const auto choose = [&](Expr* if_whole, Expr* if_split) {
    return core::NewExpr(Kind::kIf, span,
                         {core::NewLocal(bound, span), if_whole, if_split});
  };
  std::vector<core::Variable*> variables;
  std::vector<Expr*> values;
  std::vector<Expr*> whole_call;
  std::vector<Expr*> split_call;
  const auto share = [&](Expr* value, const Span& place, bool in_both) {
    variables.push_back(core::NewTemporary("operand"));
    values.push_back(value);
    split_call.push_back(core::NewLocal(variables.back(), place));
    if (in_both) whole_call.push_back(core::NewLocal(variables.back(), place));
  };
  for (Expr* part : split) {
    const bool is_operator = part == split[0];
    share(choose(is_operator ? Reference(head)
                             : core::NewConstant(Value::Unit(), span),
                 part),
          part->span, is_operator);
  }
  for (Expr* operand : operands) share(operand, operand->span, true);
  Expr* call = choose(core::NewExpr(Kind::kCall, span, whole_call),
                      core::NewExpr(Kind::kCall, span, split_call));
  co_return core::NewLet(
      bound, CallOf(Op::kIsBound, {core::NewConstant(whole, span)}, span),
      core::NewBinding(Kind::kLet, variables, values, call, span), span);
}

}  // namespace funclang
