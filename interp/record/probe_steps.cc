// The steps that probes report, other than calls: entries, branches and
// variables.

#include <algorithm>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "gc/safepoint.h"
#include "interp/inspect/pieces.h"
#include "interp/inspect/variables.h"
#include "interp/record/recorder.h"

namespace funclang {
namespace {

using core::Kind;
using core::Probe;

// Null for a mark that a person need not hear of.
const char* SentenceFor(Role role) {
  switch (FamilyOf(role)) {
    case Role::kPrompt:
      return "A prompt is set, and this runs inside it";
    case Role::kEffect:
      return "The clauses are put in place, and this runs inside them";
    case Role::kEscape:
      return "An escape is set, and this runs inside it";
    case Role::kHandler:
      return role == Role::kRunning ? nullptr
                                    : "A handler for errors is put in place, "
                                      "and this runs inside it";
    case Role::kWind:
      return "The wind has been entered, and this runs inside it";
    case Role::kBinding:
      return "The parameters have their new values, and this runs with them";
    case Role::kContinuationMark:
      return "The continuation is marked, and this runs inside the mark";
    default:
      return nullptr;
  }
}

const char* SentenceFor(Notice notice) {
  switch (notice) {
    case Notice::kWindEntry:
      return "On the way into the wind, this runs";
    case Notice::kWindExit:
      return "On the way out of the wind, this runs";
    case Notice::kGuard:
      return "The guard takes it. What was waiting inside is dropped, and its "
             "clauses are tried";
    default:
      return "The handler is called";
  }
}

bool IsClosureOf(Value value, const core::Lambda* lambda) {
  return value.is_closure() && value.closure()->function->lambda == lambda;
}

// Nothing for a test that the compiler wrote for its own ends.
std::optional<std::string> Verdict(const Probe& probe) {
  constexpr const char* kNext = ", so this branch is next.";
  const core::Expr* test = probe.expr->parts[0];
  const bool holds = probe.moment == Probe::kThen;
  // Where 0 is false, the test is wrapped in a comparison, and the arms swap.
  if (test->incidental &&
      test->span.source->language->truth == Truth::kAllButZero) {
    return CodeAt(test->span) + (holds ? " is 0" : " is not 0") + kNext;
  }
  if (test->incidental && test->kind == Kind::kCall &&
      test->parts[0]->kind == Kind::kConstant) {
    return std::nullopt;
  }
  if (!test->span.in_user_code() || test->span == probe.expr->span) {
    return CodeAt(probe.expr->span) + " chooses this branch.";
  }
  return CodeAt(test->span) + (holds ? " is true" : " is false") + kNext;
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
    const Value value = variable->ValueIn(variables[i]);
    // An escape is never captured, so this is the first that is seen of it.
    if (AnyContinuation::Is(value)) {
      phrases_.Christen(value, variable->name->text());
    }
    parameters.push_back(
        AsCode(variable->name->name() + " = " + phrases_.Show(value)));
  }
  const std::string with =
      parameters.empty() ? "."
                         : ", with " + absl::StrJoin(parameters, ", ") + ".";
  const bool written = IsUsersOwn(lambda);
  const bool named = written && lambda->name != nullptr;
  const Frames caller = machine.frames.top()->link;
  if (written) {
    const Span& body = probe.expr->body()->span;
    NoteCallback(caller,
                 {named ? AsCode(lambda->DisplayName()) : "The function",
                  InHandAt(body), body != probe.expr->span});
  }
  if (lately_->notice && IsClosureOf(lately_->noticed, lambda)) {
    return {{lately_->notice == Notice::kGuard ? Event::kAbort : Event::kPlain,
             SentenceFor(*lately_->notice) + with}};
  }
  if (const Mark* mark = lately_->mark;
      mark != nullptr && mark == machine.marks &&
      (caller.empty() || !written) && SentenceFor(mark->role) != nullptr) {
    return {{Event::kPlain, SentenceFor(mark->role) + with}};
  }
  if (!written && parameters.empty()) return std::nullopt;
  if (!written && probe.expr->body()->span == probe.expr->span) {
    return {{Event::kPlain, "This form goes on" + with}};
  }
  const std::string body = named
                               ? "The body of " + AsCode(lambda->DisplayName())
                           : written ? "The function's body"
                                     : "The body";
  return {{Event::kPlain, body + " runs" + with}};
}

std::optional<Recorder::Draft> Recorder::AtAssignment(const Probe& probe,
                                                      Arguments subjects) {
  const core::Expr* expr = probe.expr;
  const Value value = subjects[0];
  const bool is_local = expr->kind == Kind::kSetLocal;
  if (is_local) objects_.NoteChange(subjects[1]);
  // An inner definition is told as a binding.
  if (is_local ? !expr->variable->written || expr->defines : !expr->written) {
    return std::nullopt;
  }
  if (!is_local) variables_.Watch(expr->global);
  const Symbol* symbol = is_local ? expr->variable->name : expr->global->name;
  const std::string name = AsCode(symbol->text());
  if (expr->kind != Kind::kDefine) {
    return {{Event::kPlain, name + " is now " + phrases_.Code(value) + "."}};
  }
  // One form may make several, as define-record-type does.
  if (!lately_->defined.empty() &&
      LastInHand().place == InHandAt(expr->span).place) {
    lately_->defined.push_back(name);
    UpdateLastStep({Event::kPlain, Listed(lately_->defined) + " are defined."});
    return std::nullopt;
  }
  const bool is_function =
      value.is_closure() && value.closure()->function->lambda->name == symbol;
  return {{Event::kPlain, is_function ? "The function " + name + " is defined."
                                      : name + " is defined as " +
                                            phrases_.Code(value) + "."}};
}

std::optional<Recorder::Draft> Recorder::AtBinding(const Probe& probe,
                                                   const Span& next,
                                                   Arguments values) {
  const bool is_turn = probe.moment == Probe::kTurn;
  std::vector<std::string> parts;
  for (size_t i = 0; i < values.size(); ++i) {
    const std::string name = probe.bound[i]->name->name();
    if (!probe.bound[i]->written) continue;
    parts.push_back(is_turn
                        ? AsCode(name + " = " + phrases_.Show(values[i]))
                        : AsCode(name) + (i == 0 ? " is bound to " : " to ") +
                              phrases_.Code(values[i]));
  }
  const std::string all = absl::StrJoin(parts, ", ");
  if (!is_turn) {
    // What is next may be more of a macro's own work, such as of a `match`.
    return {{Event::kPlain,
             all + (next.Contains(probe.expr->span) ? "."
                                                    : ", and this is next.")}};
  }
  const core::Variable* self = probe.expr->lambda->self;
  return {
      {Event::kPlain,
       (self->written ? "The body of " + AsCode(self->name->text()) + " runs"
                      : "The loop takes a turn") +
           (all.empty() ? "" : ", with " + all) + "."}};
}

std::optional<Recorder::Draft> Recorder::Explain(const Machine& machine,
                                                 const Probe& probe,
                                                 Arguments arguments,
                                                 Call& call) {
  const Arguments subjects = arguments.first(probe.subject_count);
  switch (probe.moment) {
    case Probe::kEnter:
      return AtEntry(machine, probe, arguments.subspan(probe.subject_count));
    case Probe::kCall:
      return AtCall(probe, subjects, call);
    case Probe::kResult:
      return AtResult(probe, subjects[0]);
    case Probe::kThen:
    case Probe::kElse: {
      const std::optional<std::string> verdict = Verdict(probe);
      if (!verdict) return std::nullopt;
      return {{Event::kPlain, *verdict}};
    }
    case Probe::kJump:
      return AtJump(probe, subjects);
    case Probe::kTurn:
    case Probe::kBind:
      return AtBinding(probe, SiteOf(machine.frames.top())->span, subjects);
    case Probe::kAssign:
      return AtAssignment(probe, subjects);
  }
}

void Recorder::OnProbe(Machine& machine, Arguments arguments) {
  const gc::StopsPostponed whole;
  if (recording_.cut_short) return StopAtLimit();
  const Probe& probe = *arguments[0].As<Probe>();
  arguments = arguments.subspan(1);
  const Frames returned_to = std::exchange(returned_to_, Frames::Empty());
  const Frames outside = machine.frames.top()->link;
  // The inside of what is not entered is all one step.
  if (!IsEntered(SiteOf(machine.frames.top())->lambda)) return;

  variables_.SetLocals(probe.in_scope, arguments.subspan(probe.subject_count));
  Call call = {.frames = outside, .marks = machine.marks};
  std::optional<Draft> draft = Explain(machine, probe, arguments, call);
  NodeIndex node = Recording::kRoot;
  if (draft) {
    if (!HasRoom()) return StopAtLimit();
    // The probe's own frame stands for nothing if nothing waits, and for the
    // frame of its call if that has been seen.
    const bool was_seen = probe.moment == Probe::kResult &&
                          !returned_to.empty() &&
                          SiteOf(returned_to.top())->expr == probe.expr;
    const Site* site = SiteOf(machine.frames.top());
    // The rest of a form that makes several definitions joins this step.
    const bool is_tail =
        probe.is_tail || (probe.expr->kind == Kind::kDefine &&
                          site->pending->context == site->span);
    node = NodeFor(machine, is_tail    ? outside
                            : was_seen ? returned_to
                                       : machine.frames);
    Recording::Step& step =
        AddStep(*std::move(draft), InHandAt(site->span), node);
    if (!is_tail) --step.depth;
    if (probe.expr->kind == Kind::kDefine) {
      lately_->defined = {AsCode(probe.expr->global->name->text())};
    }
  }
  tree_.ExpectCall(
      probe.moment == Probe::kCall && !probe.is_tail ? node : Recording::kRoot);
  lately_->call = std::move(call);
  TakeRoom();
}

}  // namespace funclang
