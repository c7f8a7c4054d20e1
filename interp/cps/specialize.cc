// A function such as `map` is too recursive to inline, and calls a different
// function each time that it is used. So a hot call of it gets a copy that is
// compiled for the function which that call passes, and can inline it.

#include <cstddef>
#include <vector>

#include "gc/heap.h"
#include "interp/cps/passes.h"

namespace funclang::cps {
namespace {

// Whether the function calls the parameter. One of the library's may also pass
// it on, as `sort` does.
bool GainsFromKnowing(const core::Lambda* lambda, size_t parameter) {
  constexpr size_t kLargestToCopy = 400;
  const core::Variable* variable = lambda->parameters[parameter];
  const bool may_pass_on = !lambda->expr->span.in_user_code();
  bool gains = false;
  const bool small =
      core::ForEachOwnExpr(lambda, kLargestToCopy, [&](const core::Expr* expr) {
        if (expr->kind != core::Kind::kCall) return;
        for (const core::Expr* part :
             may_pass_on ? expr->parts : expr->parts.first(1)) {
          gains = gains || (part->kind == core::Kind::kLocal &&
                            part->variable == variable);
        }
      });
  return small && gains && !variable->boxed;
}

// Null if there are too many copies already.
Closure* CopyOf(Function* general, size_t parameter, Function* function,
                const Primitive* primitive) {
  constexpr size_t kMostCopies = 16;
  // Kept with the argument, a copy goes when the code that needs it does.
  const Specialization*& list =
      (function != nullptr ? function : general)->specializations;
  size_t count = 0;
  for (const Specialization* old = list; old != nullptr; old = old->next) {
    if (old->general == general && old->parameter == parameter &&
        old->function == function && old->primitive == primitive) {
      return old->copy;
    }
    if (++count == kMostCopies) return nullptr;
  }
  auto* copy = new (gc::kHeap) Function{.plain_arity = general->plain_arity,
                                        .arity = general->arity,
                                        .ticks = general->ticks,
                                        .lambda = general->lambda};
  list = copy->specialized_as = gc::New<Specialization>(
      general, parameter, function, primitive, Closure::New(copy), list);
  return list->copy;
}

void Specialize(const Procedure& procedure, Call& call) {
  Function* general = procedure.FunctionOf(call.callee);
  if (general == nullptr || general->captured_count != 0 ||
      general->plain_arity != call.arguments.size()) {
    return;
  }
  for (size_t i = 0; i < call.arguments.size(); ++i) {
    Function* function = procedure.FunctionOf(call.arguments[i]);
    const Primitive* primitive = call.arguments[i].primitive();
    if ((function == nullptr && primitive == nullptr) ||
        !GainsFromKnowing(general->lambda, i)) {
      continue;
    }
    if (Closure* copy = CopyOf(general, i, function, primitive)) {
      call.callee = Atom::Constant(copy);
    }
    return;
  }
}

}  // namespace

void SpecializeCalls(Procedure& procedure, const Setting& setting) {
  for (Continuation& continuation : procedure.continuations) {
    auto* call = std::get_if<Call>(&continuation.exit);
    if (call != nullptr && setting.HasRun(*call)) Specialize(procedure, *call);
  }
}

void AssumeArgument(Procedure& procedure, const Specialization& known) {
  const Var parameter =
      procedure.continuations[0].parameters[1 + known.parameter];
  procedure.variables[parameter].closure_of = known.function;
  const Closure* closed =
      known.function != nullptr ? known.function->lambda->closed : nullptr;
  if (known.primitive == nullptr && closed == nullptr) return;
  Substitution substitution;
  substitution.Replace(parameter, closed != nullptr
                                      ? Atom::Constant(closed)
                                      : Atom::Constant(known.primitive));
  for (Continuation& continuation : procedure.continuations) {
    for (Binding& binding : continuation.bindings) substitution.Apply(binding);
    substitution.Apply(continuation.exit);
  }
}

}  // namespace funclang::cps
