// The steps that probes report: calls, results, branches and variables.

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "gc/safepoint.h"
#include "interp/record/recorder.h"
#include "interp/text/unicode.h"

namespace funclang {
namespace {

using core::Kind;
using core::Probe;

const core::Lambda* UsersLambda(Value function) {
  if (!function.is_closure()) return nullptr;
  const core::Lambda* lambda = function.closure()->function->lambda;
  return lambda->expr->span.in_user_code() ? lambda : nullptr;
}

// Where 0 is false, the test of an `if` is wrapped in one of these, and the
// arms swap.
bool IsZeroTest(const core::Expr* call) {
  return call->kind == Kind::kCall && call->parts.size() == 3 &&
         call->parts[1]->span == call->span &&
         call->span.source->language->truth == Truth::kAllButZero;
}

// Whether a macro, or the compiler, wrote the call.
bool IsHidden(const core::Expr* call, Value function) {
  const core::Expr* named = call->parts[0];
  if (const core::Lambda* lambda = UsersLambda(function)) {
    return !lambda->is_users_function();
  }
  if (named->kind == Kind::kGlobal) return !named->written;
  if (named->kind == Kind::kLocal && named->span == call->span) {
    return !named->variable->written;
  }
  if (IsZeroTest(call)) return true;
  return function.Is<Primitive>() && IsPrivate(function.As<Primitive>()->name);
}

// Null for a mark that a person need not hear of.
const char* SentenceFor(Role role) {
  switch (FamilyOf(role)) {
    case Role::kPrompt:
      return "A prompt is set, and this runs inside it.";
    case Role::kEffect:
      return "The clauses are put in place, and this runs inside them.";
    case Role::kEscape:
      return "An escape is set, and this runs inside it.";
    case Role::kHandler:
      return role == Role::kRunning ? nullptr
                                    : "A handler for errors is put in place, "
                                      "and this runs inside it.";
    case Role::kWind:
      return "The wind has been entered, and this runs inside it.";
    case Role::kBinding:
      return "The parameters have their new values, and this runs with them.";
    case Role::kContinuationMark:
      return "The continuation is marked, and this runs inside the mark.";
    default:
      return nullptr;
  }
}

Value Held(const core::Variable* variable, Value value) {
  return variable->boxed ? value.As<Box>()->value : value;
}

}  // namespace

std::optional<Recorder::Draft> Recorder::AtEntry(const Machine& machine,
                                                 const Probe& probe,
                                                 Arguments variables) {
  const core::Lambda* lambda = probe.expr->lambda;
  std::vector<std::string> parameters;
  for (size_t i = 0; i < variables.size(); ++i) {
    const core::Variable* variable = probe.in_scope[i];
    if (std::ranges::count(lambda->parameters, variable) == 0) continue;
    parameters.push_back(AsCode(variable->name->name() + " = " +
                                Show(Held(variable, variables[i]))));
  }
  const std::string with =
      parameters.empty() ? "."
                         : ", with " + absl::StrJoin(parameters, ", ") + ".";
  const Recording::Step* last =
      recording_.steps.empty() ? nullptr : &recording_.steps.back();
  const bool written = lambda->is_users_function();
  if (lately_.event == "wind entry") {
    return {{Event::kPlain, "On the way into the wind, this runs."}};
  }
  if (lately_.event == "wind exit") {
    return {{Event::kPlain, "On the way out of the wind, this runs."}};
  }
  if (last != nullptr && last->event == Event::kRaise) {
    if (written) return {{Event::kPlain, "The handler is called" + with}};
    return {{Event::kAbort,
             "The guard takes it. What was waiting inside is dropped, and "
             "its clauses are tried" +
                 with}};
  }
  const Mark* mark = machine.marks;
  if (mark != nullptr && mark != last_marks_ &&
      machine.frames.top()->link.empty() &&
      SentenceFor(mark->role) != nullptr) {
    return {{Event::kPlain, SentenceFor(mark->role)}};
  }
  if (!written && parameters.empty()) return std::nullopt;
  const bool named = written && lambda->name != nullptr;
  const std::string body = named
                               ? "The body of " + AsCode(lambda->DisplayName())
                           : written ? "The function's body"
                                     : "The body";
  return {{Event::kPlain, body + " runs" + with}};
}

std::optional<Recorder::Draft> Recorder::AtCall(const Probe& probe,
                                                Arguments subjects,
                                                bool is_tail) {
  bool hidden = IsHidden(probe.expr, subjects[0]);
  if (subjects[0].Is<Primitive>() &&
      subjects[0].As<Primitive>()->op == Op::kCallInScope) {
    subjects = subjects.subspan(2);
    hidden = false;
  }
  const Value function = subjects[0];
  if (AnyContinuation::Is(function)) last_capture_ = CaptureOf(function);
  std::string name = Show(function);
  if (name.starts_with("function ")) name.erase(0, name.find(' ') + 1);
  const bool has_no_name =
      name.starts_with("#<") ||
      (function.is_closure() && UsersLambda(function) == nullptr);
  if (has_no_name && probe.expr->parts[0]->span != probe.expr->span) {
    name = Abbreviate(probe.expr->parts[0]->span.text(), 40);
  }
  // By custom, nothing else of the library's changes data.
  may_have_changed_ = may_have_changed_ || name.ends_with('!');
  next_call_ = {
      .expr = probe.expr,
      .is_users = UsersLambda(function) != nullptr,
      .continuation = AnyContinuation::Is(function) && !hidden ? name : "",
      .is_primitive =
          function.Is<Primitive>() && !function.As<Primitive>()->control};
  if (hidden) return std::nullopt;
  next_call_.text =
      AsCode(name) + " is called" +
      (subjects.size() > 1 ? " with " + ShowAll(subjects.subspan(1)) : "");
  const char* rest = "";
  if (next_call_.is_users) {
    rest = is_tail ? " It is a tail call, so nothing more has to wait."
                   : " A frame waits for its result.";
  }
  return {{is_tail ? Event::kTailCall : Event::kCall,
           next_call_.text + "." + rest}};
}

// A call with no step inside it is one step, with its result.
void Recorder::GiveResult(Value value) {
  Recording::Step& step = recording_.steps.back();
  step.event = Event::kPlain;
  step.value = texts_.Add(ShowResult(value));
  step.sentence = texts_.Add(
      lately_.call.text + (value == Value::Unit()
                               ? "."
                               : ", and gives " + ShowAll({&value, 1}) + "."));
  lately_.call.text.clear();
  if (!may_have_changed_) return;
  const size_t first_new = recording_.globals.size();
  NoteChange();
  for (size_t i = first_new; i < recording_.globals.size(); ++i) {
    --recording_.globals[i].step;
  }
}

std::optional<Recorder::Draft> Recorder::AtResult(const Probe& probe,
                                                  Value value) {
  if (IsMacrosThunk(value)) return std::nullopt;
  if (lately_.call.expr == probe.expr && !lately_.call.is_users) {
    if (!lately_.call.text.empty()) GiveResult(value);
    return std::nullopt;
  }
  if (value == Value::Unit()) {
    return {{Event::kReturn, CodeAt(probe.expr->span) + " has finished."}};
  }
  return {{Event::kReturn,
           CodeAt(probe.expr->span) + " gives " + ShowAll({&value, 1}) + ".",
           Show(value)}};
}

std::optional<Recorder::Draft> Recorder::AtAssignment(const Probe& probe,
                                                      Value value) {
  const core::Expr* expr = probe.expr;
  const bool is_local = expr->kind == Kind::kSetLocal;
  const Symbol* name = is_local ? expr->variable->name : expr->global->name;
  if (is_local
          ? !expr->variable->written
          : expr->span.text().find(name->text()) == std::string_view::npos) {
    return std::nullopt;
  }
  if (!is_local) WatchGlobal(expr->global);
  // An inner definition may be an assignment too, and then has its value's
  // span.
  const bool defines =
      expr->kind == Kind::kDefine || expr->span == expr->parts[0]->span;
  if (defines && UsersLambda(value) != nullptr &&
      UsersLambda(value)->name == name) {
    return {{Event::kPlain,
             "The function " + AsCode(name->text()) + " is defined."}};
  }
  return {{Event::kPlain,
           AsCode(name->text()) +
               (expr->kind == Kind::kDefine ? " is defined as " : " is now ") +
               ShowAll({&value, 1}) + "."}};
}

std::optional<Recorder::Draft> Recorder::Explain(const Machine& machine,
                                                 const Probe& probe,
                                                 Arguments arguments,
                                                 bool is_tail) {
  const Arguments subjects = arguments.first(probe.subject_count);
  switch (probe.moment) {
    case Probe::kEnter:
      return AtEntry(machine, probe, arguments.subspan(probe.subject_count));
    case Probe::kCall:
      return AtCall(probe, subjects, is_tail);
    case Probe::kTurn:
      return {{Event::kPlain,
               "The loop takes a turn" +
                   (subjects.empty() ? "" : ", with " + ShowAll(subjects)) +
                   "."}};
    case Probe::kResult:
      return AtResult(probe, subjects[0]);
    case Probe::kThen:
    case Probe::kElse: {
      const Span& test = probe.expr->parts[0]->span;
      if (IsZeroTest(probe.expr->parts[0])) {
        return {{Event::kPlain,
                 CodeAt(test) +
                     (probe.moment == Probe::kThen ? " is 0" : " is not 0") +
                     ", so this branch is next."}};
      }
      const bool has_text = test.in_user_code() && test != probe.expr->span;
      return {
          {Event::kPlain,
           absl::StrCat(has_text ? CodeAt(test) : "The test",
                        probe.moment == Probe::kThen ? " is true" : " is false",
                        ", so this branch is next.")}};
    }
    case Probe::kBind:
      if (subjects[0] == Value::Unbound()) return std::nullopt;
      // A macro may bind a name only to give it to a function.
      if (probe.expr->kind == Kind::kLambda &&
          !probe.expr->span.text().starts_with("(lambda") &&
          probe.expr->span.source->language->grammar == Grammar::kExpander) {
        return std::nullopt;
      }
      return {{Event::kPlain, AsCode(probe.variable->name->text()) +
                                  " is bound to " + ShowAll(subjects) + "."}};
    case Probe::kAssign:
      return AtAssignment(probe, subjects[0]);
  }
}

void Recorder::OnProbe(Machine& machine, Arguments arguments) {
  const gc::StopsPostponed whole;
  in_probe_ = true;
  const Probe& probe = *arguments[0].As<Probe>();
  arguments = arguments.subspan(1);
  const Site* site = SiteOf(machine.frames.top());
  // If nothing in the function waits, the probe's frame stands for nothing.
  const bool is_tail = site->pending->context == site->span;
  next_call_ = {};
  const bool changes = probe.moment == Probe::kAssign ||
                       (may_have_changed_ && lately_.call.expr != probe.expr);
  std::optional<Draft> draft =
      full() ? Draft() : Explain(machine, probe, arguments, is_tail);
  if (draft && full()) {
    recording_.cut_short = true;
    return when_full_();
  }
  if (changes) NoteChange();

  std::string scope;
  for (size_t i = 0; i < probe.in_scope.size(); ++i) {
    const core::Variable* variable = probe.in_scope[i];
    scope += AsVariable(variable->name,
                        Held(variable, arguments[probe.subject_count + i]));
  }
  scope_ = texts_.Add(std::move(scope));
  if (draft) {
    machine.NoteCapture();
    last_marks_ = machine.marks;
    const Frames outside = machine.frames.top()->link.Shared();
    Recording::Step& step = AddStep(
        *std::move(draft), site->span,
        tree_.NodeFor(is_tail ? outside : machine.frames, machine.marks));
    if (!is_tail) --step.depth;
  } else if (probe.moment == Probe::kResult && in_hand_ == site->span) {
    recording_.steps.back().scope = scope_;  // As the call has left them.
  }
  if (probe.moment == Probe::kCall) lately_.call = std::move(next_call_);
}

// Only primitives come here, and the probe is one.
void Recorder::OnReturn(Machine& /*machine*/, Value value) {
  if (std::exchange(in_probe_, false) || !lately_.call.is_primitive ||
      lately_.call.text.empty()) {
    return;
  }
  const gc::StopsPostponed whole;
  GiveResult(value);
}

}  // namespace funclang
