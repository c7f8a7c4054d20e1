// Which calls to inline. Sizes are as Procedure::Size counts them.

#include <algorithm>
#include <cstddef>

#include "interp/cps/inline_calls.h"
#include "interp/cps/liveness.h"

namespace funclang::cps {
namespace {

constexpr size_t kMostNodes = 300;  // Of a tree that is worth converting.
constexpr size_t kSmall = 48;
// Inlining gains more where it saves making a closure, or tells what one is.
constexpr size_t kSmallWithClosure = 100;
constexpr size_t kLargestCaller = 600;
// Such a body is no longer than a call of it.
constexpr size_t kTiny = 6;
constexpr size_t kLargestForTiny = 2000;
constexpr size_t kLargestRecursive = 130;
// A frame then stands for up to four calls.
constexpr size_t kDeepestRecursion = 3;
// A frame inside the callee must also hold all that the caller is keeping.
constexpr size_t kMostSavedAgain = 12;

}  // namespace

const Inliner::Callee* Inliner::Examine(Function* function) {
  const auto [entry, fresh] = callees_.try_emplace(function);
  std::optional<Callee>& callee = entry->second;
  if (fresh && core::ForEachOwnExpr(function->lambda, kMostNodes,
                                    [](const core::Expr*) {})) {
    callee = {MakeBaseline(function->lambda, setting_.primitive)};
    Procedure& body = callee->procedure;
    Optimize(body, setting_);
    callee->base_case = BaseCaseOf(body);
    MakeLoop(body);
    callee->size = body.Size();
    for (const Continuation& continuation : body.continuations) {
      const auto* call = std::get_if<Call>(&continuation.exit);
      if (call == nullptr || call->next == kReturn || call->serves_request ||
          !setting_.HasRun(*call)) {
        continue;
      }
      ++callee->frames;
      if (body.FunctionOf(call->callee) == function) ++callee->recursive_calls;
    }
  }
  return callee ? &*callee : nullptr;
}

bool Inliner::IsWorthIt(const Call& call, const Callee& callee) const {
  const core::Lambda* lambda = callee.procedure.function->lambda;
  const bool is_own = lambda == procedure_.function->lambda;
  size_t depth = is_own ? 1 : 0;
  for (Inlining within = call.from.within; within != kNotInlined;
       within = procedure_.inlined[within].from.within) {
    if (procedure_.LambdaOf(within) == lambda) ++depth;
  }
  if (depth > 0 || callee.recursive_calls > 0) {
    // With several recursive calls, each level would multiply the code.
    const size_t deepest = callee.recursive_calls > 1 ? 1 : kDeepestRecursion;
    return is_own && call.next != kReturn && depth <= deepest &&
           size_ + callee.size <= kLargestRecursive;
  }

  const auto is_function = [this](const Atom& atom) {
    return procedure_.FunctionOf(atom) != nullptr ||
           atom.primitive() != nullptr;
  };
  if ((!call.callee.is_constant() && call.guessed == nullptr) ||
      std::ranges::any_of(call.arguments, is_function)) {
    return callee.size <= kSmallWithClosure;
  }
  size_t kept = 0;
  const auto count = [&kept](const Atom& atom) {
    kept += atom.is_constant() ? 0 : 1;
  };
  ForEachSaved(call.plan, count);
  ForEachCallersAtom(procedure_, call.from.within, count);
  return callee.size <= kSmall &&
         (callee.frames < 2 || kept * (callee.frames - 1) <= kMostSavedAgain);
}

const Procedure* Inliner::Choose(const Call& call) {
  Function* function = procedure_.CalleeOf(call);
  if (function == nullptr || call.serves_request || !setting_.HasRun(call) ||
      size_ > kLargestForTiny ||
      !function->arity.Accepts(call.arguments.size()) ||
      function->arity.parameters() > kMaxRegisterArguments ||
      (function->ticks && setting_.untimed->value.is_false())) {
    return nullptr;
  }
  const Callee* callee = Examine(function);
  if (callee == nullptr || (size_ > kLargestCaller && callee->size > kTiny)) {
    return nullptr;
  }
  const bool whole = IsWorthIt(call, *callee);
  // A base case may call a closure that is made for this call. Then that
  // closure need only be made on the other path.
  const bool passes_closure =
      std::ranges::any_of(call.arguments, [this](const Atom& atom) {
        return !atom.is_constant() && procedure_.FunctionOf(atom) != nullptr;
      });
  const Procedure* chosen = whole ? &callee->procedure : nullptr;
  if (callee->base_case && !call.past_base_case &&
      (whole ? passes_closure
             : callee->recursive_calls > 1 && call.next != kReturn)) {
    chosen = &*callee->base_case;
  }
  if (chosen == nullptr) return nullptr;
  if (function->ticks) setting_.untimed->AssumeValue(setting_.code);
  size_ += chosen->Size();
  return chosen;
}

}  // namespace funclang::cps
