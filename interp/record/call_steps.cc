// The steps of a call: that it is made, and what it gives.

#include <optional>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "gc/safepoint.h"
#include "interp/inspect/pieces.h"
#include "interp/inspect/variables.h"
#include "interp/record/recorder.h"

namespace funclang {
namespace {

constexpr size_t kLongestOperator = 40;

const core::Lambda* UsersLambda(Value function) {
  if (!function.is_closure()) return nullptr;
  const core::Lambda* lambda = function.closure()->function->lambda;
  return lambda->expr->span.in_user_code() ? lambda : nullptr;
}

Op OpOf(Value function) {
  return function.Is<Primitive>() ? function.As<Primitive>()->op : Op::kNone;
}

// Under dynamic scope, a call goes through a primitive that passes the scope.
const core::Expr* OperatorOf(const core::Expr* call) {
  const core::Expr* first = call->parts[0];
  const bool passes_scope = first->kind == core::Kind::kConstant &&
                            OpOf(first->value) == Op::kCallInScope;
  return passes_scope ? call->parts[2] : first;
}

// Whether the user can have spelled the operator, or a macro of theirs.
bool HasUsersOperator(const core::Expr* call) {
  const core::Expr* named = OperatorOf(call);
  switch (named->kind) {
    case core::Kind::kGlobal:
      return named->written;
    case core::Kind::kLocal:
      return named->span != call->span || named->variable->written;
    case core::Kind::kConstant:
      return !call->incidental;
    default:
      return true;
  }
}

// Whether a macro of the library's, or the compiler, wrote the call.
bool IsHidden(const core::Expr* call, Value function) {
  if (const core::Lambda* lambda = UsersLambda(function)) {
    return !IsUsersOwn(lambda);
  }
  if (OpOf(function) == Op::kNarrate) return true;
  return !HasUsersOperator(call) ||
         (function.Is<Primitive>() && OperatorOf(call)->span == call->span &&
          IsPrivate(function.As<Primitive>()->name));
}

// Empty if the operator has no text of its own.
std::string OperatorAsWritten(const core::Expr* call) {
  const core::Expr* named = OperatorOf(call);
  if (named->span != call->span) {
    return CodeInBrief(named->span, kLongestOperator);
  }
  const bool is_name = named->kind == core::Kind::kGlobal && named->written;
  return is_name ? named->global->name->name() : "";
}

}  // namespace

// Not if the library's macro wrote all of it, as for a record's constructor.
bool Recorder::IsEntered(const core::Lambda* lambda) {
  constexpr size_t kMostNodes = 200;
  const Span& span = lambda->expr->span;
  if (lambda->expr->body()->span != span || !lambda->is_users_function()) {
    return true;
  }
  bool has_steps = false;
  const auto visit = [&](const core::Expr* expr) {
    const bool is_librarys = expr->span == span &&
                             expr->kind == core::Kind::kCall &&
                             !HasUsersOperator(expr);
    has_steps = has_steps || (!expr->parts.empty() && !is_librarys);
  };
  return !core::ForEachOwnExpr(lambda, kMostNodes, visit) || has_steps;
}

std::string Recorder::CalledAs(const core::Expr* call, Value function) {
  std::string name = OperatorAsWritten(call);
  if (name.empty()) {
    name = FunctionName(function).value_or(phrases_.Show(function));
  }
  if (!AnyContinuation::Is(function)) return AsCode(name);
  return AsCode(name) + ", which is " + phrases_.Code(function) + ",";
}

std::optional<Recorder::Draft> Recorder::AtCall(const core::Probe& probe,
                                                Arguments subjects,
                                                Call& call) {
  // The macro `dynamic` passes a scope itself.
  const bool is_dynamic = OpOf(subjects[0]) == Op::kCallInScope &&
                          OperatorOf(probe.expr) == probe.expr->parts[0];
  if (OpOf(subjects[0]) == Op::kCallInScope) subjects = subjects.subspan(2);
  call.expr = probe.expr;
  call.function = subjects[0];
  call.is_tail = probe.is_tail;
  const core::Lambda* lambda = UsersLambda(call.function);
  call.is_entered = lambda != nullptr && IsEntered(lambda);
  if (OpOf(call.function) == Op::kScopeSet) {
    call.text = AsCode(subjects[2].As<Global>()->name->text()) + " is now " +
                phrases_.Code(subjects[3]);
    return {{Event::kPlain, call.text + "."}};
  }
  if (!is_dynamic && IsHidden(probe.expr, call.function)) return std::nullopt;
  call.text = CalledAs(probe.expr, call.function) + " is called";
  if (subjects.size() > 1) {
    call.text += " with " + phrases_.Code(subjects.subspan(1));
  }
  const char* rest = "";
  if (call.is_entered) {
    rest = probe.is_tail ? " It is a tail call, so nothing more has to wait."
                         : " A frame waits for its result.";
  }
  return {{probe.is_tail ? Event::kTailCall : Event::kCall,
           call.text + "." + rest}};
}

// A macro's own jump is told only as the turn that it leads to.
std::optional<Recorder::Draft> Recorder::AtJump(const core::Probe& probe,
                                                Arguments values) {
  const std::string name = OperatorAsWritten(probe.expr);
  if (name.empty()) return std::nullopt;
  return {
      {Event::kPlain,
       absl::StrCat(AsCode(name), " is called", values.empty() ? "" : " with ",
                    phrases_.Code(values), ". It needs no frame of its own.")}};
}

// A call with no step inside it is one step, with its result.
void Recorder::GiveResult(Value value) {
  const std::string gives =
      value == Value::Unit() ? "" : ", and gives " + phrases_.Code(value);
  UpdateLastStep({Event::kPlain,
                  std::exchange(lately_->call.text, "") + gives + ".",
                  lately_->call.expr->incidental ? Value() : value});
  lately_->call.is_told = true;
}

std::optional<Recorder::Draft> Recorder::AtResult(const core::Probe& probe,
                                                  Value value) {
  const core::Expr* expr = probe.expr;
  if (const Call& call = lately_->call; call.expr == expr && !call.is_entered) {
    if (!call.text.empty()) GiveResult(value);
    // A macro's use may have given its value with no step at all.
    const bool is_untold = !call.is_told && !expr->incidental &&
                           value != Value::Unit() &&
                           expr->parts[0]->kind != core::Kind::kConstant;
    if (!is_untold) return std::nullopt;
  }
  const std::string result = value == Value::Unit()
                                 ? " has finished."
                                 : " gives " + phrases_.Code(value) + ".";
  if (!expr->incidental) {
    return {{Event::kReturn, CodeAt(expr->span) + result, value}};
  }
  const std::string name = OperatorAsWritten(expr);
  if (name.empty()) return std::nullopt;
  return {{Event::kReturn, "The call of " + AsCode(name) + result}};
}

// A primitive has returned. It may be a probe, and not the one that was called.
void Recorder::OnReturn(Machine& machine, Value value) {
  if (lately_->call.text.empty() || recording_.cut_short ||
      lately_->call.function != machine.primitive ||
      machine.primitive->control) {
    return;
  }
  const gc::StopsPostponed whole;
  GiveResult(value);
}

// A tail call of the library has no probe after it.
void Recorder::GiveResultOfTailCall(Frames frames, const Mark* marks,
                                    Value value) {
  const Call& call = lately_->call;
  if (!call.text.empty() && call.is_tail && !call.is_entered &&
      !recording_.cut_short && call.frames.top() == frames.top() &&
      call.marks == marks) {
    GiveResult(value);
  }
}

// A later call with the same frame is a tail call of the first.
void Recorder::NoteCallback(Frames caller, const Callback& callback) {
  if (!caller.empty() && !SiteOf(caller.top())->span.in_user_code()) {
    callbacks_.try_emplace(caller.top(), callback);
  }
}

// The library has no probes, so a return to it is told from here.
void Recorder::OnReturnToFrame(Machine& machine, Value value) {
  returned_to_ = machine.frames;
  const gc::StopsPostponed whole;
  GiveResultOfTailCall(machine.frames, machine.marks, value);
  const auto found = callbacks_.find(machine.frames.top());
  if (found == callbacks_.end() || value == Value::Unit() || !HasRoom()) return;
  const Callback callback = found->second;
  const NodeIndex node = NodeFor(machine, machine.frames);
  const Piece* piece = tree_.PieceOf(node);
  // Or else the frame is only the workings of some mark.
  if (piece == nullptr || piece->frame != machine.frames.top()) return;
  variables_.ForgetLocals();
  Recording::Step& step =
      AddStep({Event::kReturn,
               absl::StrCat(callback.name, " gives ", phrases_.Code(value),
                            " back to ", AsCode(LibraryName(*piece)), "."),
               callback.is_only_body ? value : Value()},
              callback.body, node);
  // It belongs to the library's function, which has no frame now.
  --step.depth;
}

}  // namespace funclang
