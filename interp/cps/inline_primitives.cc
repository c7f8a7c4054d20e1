#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "interp/cps/passes.h"

namespace funclang::cps {

namespace {

// A number may be held in more than one way.
bool IsUniqueConstant(const Atom& atom) {
  return atom.is_constant() && !IsNumber(atom.value);
}

bool IsInlined(const Call& call, const Setting& setting) {
  const Primitive* callee = call.callee.primitive();
  // An instruction would not tell the observer of its change.
  return callee != nullptr && !callee->control &&
         callee->arity.Accepts(call.arguments.size()) &&
         !(setting.is_observed && callee->changes);
}

// For each continuation, the function's parameters that it could still read
// with no frame holding more than it does.
std::vector<Vars> ParametersInHand(const Procedure& procedure,
                                   const Setting& setting) {
  const std::vector<Continuation>& all = procedure.continuations;
  Vars parameters = all[0].parameters;
  parameters.resize(std::min(parameters.size(), Error::kMostVariables));
  // Wherever the function binds a name again, it may mean that instead.
  core::ForEachOwnExpr(
      procedure.function->lambda, SIZE_MAX, [&](const core::Expr* expr) {
        for (const core::Variable* inner : expr->Binds()) {
          const auto is_hidden = [&](Var var) {
            return procedure.variables[var].name == inner->name;
          };
          parameters.erase(
              std::remove_if(parameters.begin(), parameters.end(), is_hidden),
              parameters.end());
        }
      });
  std::vector<Vars> in_hand(all.size(), parameters);
  for (Label label = 0; label < all.size(); ++label) {
    if (all[label].loop != nullptr) in_hand[label].clear();
    const auto* call = std::get_if<Call>(&all[label].exit);
    const auto is_lost = [&](Var var) {
      return std::ranges::count(in_hand[label], var) == 0 ||
             (call != nullptr && !IsInlined(*call, setting) &&
              std::ranges::count(call->plan->saved, var, &Saved::original) ==
                  0);
    };
    ForEachSuccessor(all[label].exit, [&](Label next) {
      if (next <= label) return;
      Vars& vars = in_hand[next];
      vars.erase(std::remove_if(vars.begin(), vars.end(), is_lost), vars.end());
    });
  }
  return in_hand;
}

// The variables that the call takes, those that are needed after it, and any of
// these others that they do not hide.
std::vector<Saved> NamedAt(const Procedure& procedure, const Call& call,
                           const Vars& others) {
  std::vector<Saved> named;
  const auto add = [&](const Saved& saved) {
    if (named.size() < Error::kMostVariables &&
        procedure.variables[saved.original].name != nullptr &&
        std::ranges::count(named, saved.original, &Saved::original) == 0) {
      named.push_back(saved);
    }
  };
  for (const Atom& argument : call.arguments) {
    if (!argument.is_constant()) add({argument.var, argument});
  }
  if (call.plan) std::ranges::for_each(call.plan->saved, add);
  for (const Var var : others) {
    const auto name_of = [&](const Saved& saved) {
      return procedure.variables[saved.original].name;
    };
    if (std::ranges::count(named, procedure.variables[var].name, name_of) ==
        0) {
      add({var, Atom::Of(var)});
    }
  }
  return named;
}

bool FoldsFromLeft(Op op) {
  return (op >= Op::kAdd && op <= Op::kDivide) || op == Op::kMin ||
         op == Op::kMax;
}

}  // namespace

void InlinePrimitives(Procedure& procedure, const Setting& setting) {
  const PrimitiveLookup primitive = setting.primitive;
  const std::vector<Vars> in_hand =
      setting.shows_variables && procedure.phase != Phase::kHot
          ? ParametersInHand(procedure, setting)
          : std::vector<Vars>();
  for (Label label = 0; label < procedure.continuations.size(); ++label) {
    Continuation& continuation = procedure.continuations[label];
    const auto* call = std::get_if<Call>(&continuation.exit);
    if (call == nullptr || !IsInlined(*call, setting)) continue;
    const Primitive* callee = call->callee.primitive();
    if (!setting.is_observed &&
        (callee->op == Op::kNotice || callee->op == Op::kNarrate)) {
      continuation.exit = Jump{call->next, {Atom()}};
      continue;
    }
    Provenance from = call->from;
    if (setting.shows_variables) {
      from.shown =
          NamedAt(procedure, *call, in_hand.empty() ? Vars() : in_hand[label]);
    }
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
