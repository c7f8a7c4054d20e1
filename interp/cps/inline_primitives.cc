#include <algorithm>
#include <cstddef>
#include <utility>

#include "interp/cps/passes.h"

namespace funclang::cps {

namespace {

// A number may be held in more than one way.
bool IsUniqueConstant(const Atom& atom) {
  return atom.is_constant() && !IsNumber(atom.value);
}

// The variables that the call takes, and those that are needed after it.
std::vector<Saved> NamedAt(const Procedure& procedure, const Call& call) {
  constexpr size_t kMost = 12;
  std::vector<Saved> named;
  const auto add = [&](const Saved& saved) {
    if (named.size() < kMost &&
        procedure.variables[saved.original].name != nullptr &&
        std::ranges::count(named, saved.original, &Saved::original) == 0) {
      named.push_back(saved);
    }
  };
  for (const Atom& argument : call.arguments) {
    if (!argument.is_constant()) add({argument.var, argument});
  }
  if (call.plan) std::ranges::for_each(call.plan->saved, add);
  return named;
}

bool FoldsFromLeft(Op op) {
  return (op >= Op::kAdd && op <= Op::kDivide) || op == Op::kMin ||
         op == Op::kMax;
}

}  // namespace

void InlinePrimitives(Procedure& procedure, const Setting& setting) {
  const PrimitiveLookup primitive = setting.primitive;
  for (Continuation& continuation : procedure.continuations) {
    const auto* call = std::get_if<Call>(&continuation.exit);
    const Primitive* callee =
        call != nullptr ? call->callee.primitive() : nullptr;
    if (callee == nullptr || callee->control ||
        !callee->arity.Accepts(call->arguments.size())) {
      continue;
    }
    // An instruction would not tell the observer of its change.
    if (setting.is_observed && callee->changes) continue;
    if (!setting.is_observed &&
        (callee->op == Op::kNotice || callee->op == Op::kNarrate)) {
      continuation.exit = Jump{call->next, {Atom()}};
      continue;
    }
    Provenance from = call->from;
    if (setting.shows_variables) from.shown = NamedAt(procedure, *call);
    // Cold code did not know the callee, and so made a frame. Listing the call
    // as inlined has that frame rebuilt if the primitive fails.
    if (procedure.phase == Phase::kHot && call->plan) {
      procedure.inlined.push_back(
          {procedure.LambdaOf(from.within), call->from, call->plan});
      from.within = static_cast<Inlining>(procedure.inlined.size() - 1);
    }
    const auto bind = [&](const Primitive* applied, Atoms operands) {
      const Var var = procedure.NewVar();
      continuation.bindings.push_back(
          {var, applied, nullptr, std::move(operands), from});
      return Atom::Of(var);
    };
    const Atoms& arguments = call->arguments;
    Atom result;
    if (callee->op == Op::kValues && arguments.size() == 1) {
      result = arguments[0];
    } else if (callee->op == Op::kList || callee->op == Op::kValues) {
      result = Atom::Constant(Value::Nil());
      for (size_t i = arguments.size(); i-- > 0;) {
        result = bind(primitive(Op::kCons), {arguments[i], result});
      }
      if (callee->op == Op::kValues) {
        result = bind(primitive(Op::kRecord),
                      {Atom::Constant(ValuesName()), result});
      }
    } else if (FoldsFromLeft(callee->op) && arguments.size() > 2) {
      result = arguments[0];
      for (size_t i = 1; i < arguments.size(); ++i) {
        result = bind(callee, {result, arguments[i]});
      }
    } else if (callee->op == Op::kEq &&
               std::ranges::any_of(arguments, IsUniqueConstant)) {
      const bool swap = arguments[0].is_constant();  // For FoldTests.
      result = bind(primitive(Op::kIdentical),
                    {arguments[swap ? 1 : 0], arguments[swap ? 0 : 1]});
    } else {
      result = bind(callee, arguments);
    }
    continuation.exit = Jump{call->next, {result}};
  }
}

}  // namespace funclang::cps
