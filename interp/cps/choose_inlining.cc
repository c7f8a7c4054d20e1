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

Inliner::Callee* Inliner::Examine(Function* function) {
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

bool Inliner::MayInline(const Call& call, const Function* function) const {
  return function != nullptr && !call.serves_request && setting_.HasRun(call) &&
         size_ <= kLargestForTiny &&
         function->arity.Accepts(call.arguments.size()) &&
         function->arity.parameters() <= kMaxRegisterArguments &&
         !(function->ticks && setting_.untimed->value.is_false());
}

const Procedure* Inliner::Take(const Procedure& body) {
  if (body.function->ticks) setting_.untimed->AssumeValue(setting_.code);
  size_ += body.Size();
  return &body;
}

const Procedure* Inliner::ChooseForCapture(const Call& call) {
  Function* function = procedure_.FunctionOf(call.arguments[0]);
  if (!looks_into_captures_ || call.past_base_case || size_ > kLargestCaller ||
      !MayInline(call, function) || function->plain_arity != 1) {
    return nullptr;
  }
  Callee* receiver = Examine(function);
  if (receiver == nullptr) return nullptr;
  if (receiver->without_capture) {
    return Take(receiver->without_capture->procedure);
  }
  // It often hands the continuation straight on to another function.
  Procedure body = receiver->procedure;
  Inliner inner(body, setting_);
  inner.looks_into_captures_ = false;
  if (body.continuations.size() == 1 && inner.InlineCalls()) Shrink(body);
  const Var k = body.continuations[0].parameters[1];
  for (Continuation& each : body.continuations) {
    const auto* last = std::get_if<Call>(&each.exit);
    if (last != nullptr && last->callee.var == k && last->next == kReturn &&
        last->arguments.size() == 1) {
      each.exit = Jump{kReturn, last->arguments};
    }
  }
  receiver->without_capture = BaseCaseOf(body, k);
  return receiver->without_capture ? Take(receiver->without_capture->procedure)
                                   : nullptr;
}

const Procedure* Inliner::Choose(const Call& call) {
  if (call.captures()) return ChooseForCapture(call);
  Function* function = procedure_.CalleeOf(call);
  if (!MayInline(call, function)) return nullptr;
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
  if (callee->base_case && !call.past_base_case &&
      (whole ? passes_closure
             : (callee->recursive_calls > 1 || callee->base_case->is_common) &&
                   call.next != kReturn)) {
    return Take(callee->base_case->procedure);
  }
  return whole ? Take(callee->procedure) : nullptr;
}

}  // namespace funclang::cps
