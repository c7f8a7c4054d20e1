#include "interp/cps/convert.h"

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "interp/core/probe.h"
#include "interp/cps/position.h"
#include "interp/support/task.h"

namespace funclang::cps {
namespace {

using core::Expr;
using core::Kind;
using core::Probe;
using core::Variable;

using Variables = Position::Variables;

constexpr size_t kUsualLength = 32;

// Where the value of an expression goes: to one continuation, or, as a
// condition, to one of two.
struct Destination {
  bool is_tail() const { return label == kReturn; }
  bool is_test() const { return if_false != kReturn; }

  Label label = kReturn;
  Label if_false = kReturn;
  Op test = Op::kCondition;
  const Expr* conditional = nullptr;  // Whose test it is.
};

class Converter {
 public:
  Converter(PrimitiveLookup primitive, bool probes)
      : primitive_(primitive), probes_(probes) {}

  Procedure Run(const core::Lambda* lambda) {
    procedure_.function = lambda->function;
    procedure_.continuations.reserve(kUsualLength);
    Begin(NewLabel());
    ReceiveArguments(lambda);
    if (!OpensScope(lambda->expr->body())) ProbeEntry(lambda->expr->body());
    RunTask(Deliver(lambda->expr->body(), {}));
    for (Continuation& continuation : procedure_.continuations) {
      ForEachSuccessor(continuation.exit,
                       [this](Label& label) { label = positions_[label]; });
    }
    return std::move(procedure_);
  }

 private:
  // How to get at a variable.
  struct Home {
    enum class In : uint8_t { kAtom, kStash, kClosure } in = In::kAtom;
    Atom atom;  // Or the index.
  };
  struct Stash {
    Atom top = Atom::Constant(Value::Nil());
    size_t size = 0;
  };

  // Labels are numbered as they are made, and renumbered by position at the
  // end.
  Label NewLabel() {
    positions_.push_back(kReturn);
    return static_cast<Label>(positions_.size() - 1);
  }
  void Begin(Label label) {
    positions_[label] = static_cast<Label>(procedure_.continuations.size());
    procedure_.continuations.emplace_back();
  }
  Continuation& current() { return procedure_.continuations.back(); }

  Atom Parameter(Span span = {}) {
    current().parameters.push_back(procedure_.NewVar({.span = span}));
    return Atom::Of(current().parameters.back());
  }

  Atom Emit(const Primitive* primitive, Function* function, Atoms operands,
            Span span) {
    const Var result = procedure_.NewVar({.closure_of = function});
    current().bindings.push_back(
        {result, primitive, function, std::move(operands), {span}});
    return Atom::Of(result);
  }
  Atom Emit(Op op, Atoms operands, Span span = {}) {
    return Emit(primitive_(op), nullptr, std::move(operands), span);
  }

  // Ends the current continuation with a call, and begins the next.
  Atom EmitCall(Call call) {
    const Span span = call.from.span;
    const Label next = call.next = NewLabel();
    call.plan = {.context = position_.context()};
    current().exit = std::move(call);
    Begin(next);
    return Parameter(span);
  }
  Call CallOf(Op op, Atoms arguments, const Expr* expr) const {
    return {Atom::Constant(primitive_(op)),
            std::move(arguments),
            kReturn,
            {expr->span, expr}};
  }

  // It reads only variables that need no code to read, so the frames of other
  // calls are planned as ever.
  void EmitProbe(Probe::Moment moment, const Expr* expr, const Expr* in_hand,
                 Atoms subjects = {}, Variables bound = {}) {
    if (!probes_ || !in_hand->span.in_user_code()) return;
    Probe* probe =
        position_.NewProbe(moment, expr, in_hand, std::move(bound),
                           [this](const Variable* variable) {
                             return variable->constant != nullptr ||
                                    homes_.at(variable).in == Home::In::kAtom;
                           });
    subjects.resize(std::min(subjects.size(), Position::kMostProbed));
    probe->subject_count = subjects.size();
    for (const Variable* shown : probe->in_scope) {
      subjects.push_back(Use(shown));
    }
    subjects.insert(subjects.begin(), Atom::Constant(probe));
    const Span context = position_.context();
    if (probe->is_tail) position_.SetContext({});
    EmitCall({Atom::Constant(primitive_(Op::kProbe)),
              std::move(subjects),
              kReturn,
              {in_hand->span, in_hand}});
    position_.SetContext(context);
  }

  void ProbeEntry(const Expr* body) {
    const core::Lambda* lambda = procedure_.function->lambda;
    if (!probes_ || lambda->role == core::Lambda::Role::kTopLevel) return;
    position_.BeginTail(body);
    EmitProbe(Probe::kEnter, lambda->expr, body);
  }

  // A dynamically scoped function begins by fetching its callers' variables.
  bool OpensScope(const Expr* expr) const {
    return expr == procedure_.function->lambda->expr->body() &&
           expr->kind == Kind::kLet && expr->variables[0]->holds_scope;
  }

  void ProbeCall(const Expr* expr, const Call& call) {
    if (!probes_ || expr->kind != Kind::kCall) return;
    Atoms subjects = call.arguments;
    subjects.insert(subjects.begin(), call.callee);
    EmitProbe(Probe::kCall, expr, expr, std::move(subjects));
  }

  void ProbeArm(const Expr* conditional, Probe::Moment which, Destination to) {
    if (!probes_) return;
    const Expr* arm = position_.GoOnWith(
        conditional, conditional->parts[which == Probe::kThen ? 1 : 2],
        to.is_tail());
    // A macro adds branches that nobody wrote.
    if (arm->span != conditional->span) EmitProbe(which, conditional, arm);
  }

  void EnterScope(const Variable* variable) {
    if (probes_) position_.EnterScope(variable);
  }

  void Name(Atom atom, const Variable* variable) {
    if (atom.is_constant()) return;
    VariableInfo& info = procedure_.variables[atom.var];
    if (variable->closure_of != nullptr) {
      info.closure_of = variable->closure_of->function;
    }
    if (!variable->written || info.name != nullptr) return;
    info.name = variable->name;
    info.boxed = variable->boxed;
  }

  // So that a view can show the value in place of that source.
  void NoteSource(Atom atom, const Span& span) {
    procedure_.variables[atom.var].span = span;
  }

  // With one way in, the join's parameter will give way to what is passed.
  void NoteOnlyResult(Label join, const Span& span) {
    const auto passed = joined_.extract(join);
    if (passed.empty() || passed.mapped().size() > 1) return;
    const Atom atom = passed.mapped()[0];
    if (atom.is_constant()) return;
    const Span& own = procedure_.variables[atom.var].span;
    if (own.source == nullptr || span.Contains(own)) NoteSource(atom, span);
  }

  void Bind(const Variable* variable, Atom atom) {
    if (variable->boxed) {
      const Span span =
          atom.is_constant() ? Span() : procedure_.variables[atom.var].span;
      atom = Emit(Op::kBox, {atom});
      NoteSource(atom, span);
    }
    // A constant gets a variable too, so that a view of a frame can name it.
    if (atom.is_constant() && variable->written && !variable->distant &&
        !atom.value.is_procedure()) {
      atom = Emit(Op::kInitialized, {atom, Atom::Constant(variable->name)});
    }
    Name(atom, variable);
    if (!variable->distant || atom.is_constant()) {
      homes_[variable] = {.atom = atom};
      return;
    }
    stash_.top = Emit(Op::kStash, {stash_.top, atom});
    homes_[variable] = {Home::In::kStash,
                        Atom::Constant(Value::Count(stash_.size++))};
  }

  // The variable's value, or its box.
  Atom Use(const Variable* variable) {
    if (variable->constant != nullptr) {
      return Atom::Constant(variable->constant->closed);
    }
    const Home home = homes_.at(variable);
    if (home.in == Home::In::kAtom) return home.atom;
    return home.in == Home::In::kStash
               ? Emit(Op::kFetch, {stash_.top, home.atom})
               : Emit(Op::kCaptured, {closure_, home.atom});
  }

  void ReceiveArguments(const core::Lambda* lambda) {
    closure_ = Parameter();
    procedure_.variables[closure_.var].closure_of = lambda->function;
    // A call of a function that captures nothing need not pass its closure.
    if (lambda->closed != nullptr) closure_ = Atom::Constant(lambda->closed);
    if (lambda->self != nullptr) homes_[lambda->self] = {.atom = closure_};
    for (const Variable* variable : lambda->captured) EnterScope(variable);
    const bool in_list = lambda->parameters.size() > kMaxRegisterArguments;
    Atom list = in_list ? Parameter() : Atom();
    for (const Variable* parameter : lambda->parameters) {
      Bind(parameter, in_list ? Emit(Op::kCar, {list}) : Parameter());
      EnterScope(parameter);
      if (in_list) list = Emit(Op::kCdr, {list});
    }
    for (size_t i = 0; i < lambda->captured.size(); ++i) {
      Home& home = homes_[lambda->captured[i]];
      if (i < kMaxRegisterArguments) {
        home.atom = Parameter();
        Name(home.atom, lambda->captured[i]);
        ++procedure_.unpacked;
      } else {
        home = {Home::In::kClosure, Atom::Constant(Value::Count(i))};
      }
    }
  }

  Atom Read(const Expr* local) {
    const Variable* variable = local->variable;
    Atom atom = Use(variable);
    if (variable->boxed) atom = Emit(Op::kUnbox, {atom}, local->span);
    if (variable->checked) {
      atom = Emit(Op::kInitialized, {atom, Atom::Constant(variable->name)},
                  local->span);
    }
    // The variable may be assigned while this value waits.
    if (variable->boxed) NoteSource(atom, local->span);
    return atom;
  }

  // Leaves unit in the place of a variable that is not yet bound.
  Atom MakeClosure(const Expr* expr) {
    const core::Lambda* lambda = expr->lambda;
    if (lambda->closed != nullptr) return Atom::Constant(lambda->closed);
    Atoms captured;
    for (const Variable* variable : lambda->captured) {
      captured.push_back(homes_.contains(variable) ? Use(variable) : Atom());
    }
    return Emit(nullptr, lambda->function, std::move(captured), expr->span);
  }

  void MakeClosures(const Expr* fix) {
    struct Hole {
      const Variable* closure;
      size_t slot;
      const Variable* filling;
    };
    std::vector<Hole> holes;
    for (size_t i = 0; i < fix->variables.size(); ++i) {
      const std::span<Variable*> captured = fix->parts[i]->lambda->captured;
      for (size_t slot = 0; slot < captured.size(); ++slot) {
        if (homes_.contains(captured[slot])) continue;
        holes.push_back({fix->variables[i], slot, captured[slot]});
      }
      Bind(fix->variables[i], MakeClosure(fix->parts[i]));
      EnterScope(fix->variables[i]);
    }
    for (const Hole& hole : holes) {
      Emit(Op::kSetCaptured,
           {Use(hole.closure), Atom::Constant(Value::Count(hole.slot)),
            Use(hole.filling)});
    }
  }

  Atom MakeScope(const Expr* expr, Atom outer) {
    std::vector<Value> names;
    Atoms operands = {outer, Atom()};
    for (const Variable* variable : expr->variables) {
      names.emplace_back(variable->name);
      operands.push_back(Use(variable));
    }
    operands[1] = Atom::Constant(Vector::New(names));
    return Emit(Op::kExtendScope, std::move(operands), expr->span);
  }

  Task<Atoms> EvaluateAll(std::span<Expr*> exprs) {
    Atoms atoms;
    for (const Expr* expr : exprs) atoms.push_back(co_await Evaluate(expr));
    co_return atoms;
  }

  // Evaluates the parts of a kCall, kGlobal or kDefine.
  Task<Call> PrepareCall(const Expr* expr) {
    if (expr->kind != Kind::kCall) {
      Atoms operands = co_await EvaluateAll(expr->parts);
      operands.insert(operands.begin(), Atom::Constant(expr->global));
      co_return CallOf(
          expr->kind == Kind::kGlobal ? Op::kReadGlobal : Op::kDefine,
          std::move(operands), expr);
    }
    const Atom callee = co_await Evaluate(expr->parts[0]);
    const std::span<Expr*> operands = expr->parts.subspan(1);
    if (operands.size() <= kMaxRegisterArguments) {
      co_return Call{
          callee, co_await EvaluateAll(operands), kReturn, {expr->span, expr}};
    }
    Atom list = Atom::Constant(Value::Nil());
    for (const Expr* operand : operands) {
      const Atom value = co_await Evaluate(operand);
      list = Emit(Op::kCons, {value, list}, expr->span);
    }
    co_return CallOf(Op::kApplyReversed, {callee, list}, expr);
  }

  Task<Atom> Evaluate(const Expr* expr) {
    switch (expr->kind) {
      case Kind::kConstant:
        co_return Atom::Constant(expr->value);
      case Kind::kLocal:
        co_return Read(expr);
      case Kind::kLambda:
        co_return MakeClosure(expr);
      case Kind::kSetLocal: {
        const Atom value = co_await Evaluate(expr->parts[0]);
        const Atom box = Use(expr->variable);
        Emit(Op::kSetBox, {box, value}, expr->span);
        if (expr->defines) NoteSource(box, expr->span);
        last_assigned_ = value;
        EmitProbe(Probe::kAssign, expr, expr, {value, box});
        co_return Atom();
      }
      case Kind::kSetGlobal: {
        const Atom value = co_await Evaluate(expr->parts[0]);
        Emit(Op::kStoreGlobal, {Atom::Constant(expr->global), value},
             expr->span);
        EmitProbe(Probe::kAssign, expr, expr, {value});
        co_return Atom();
      }
      case Kind::kScope:
        co_return MakeScope(expr, co_await Evaluate(expr->parts[0]));
      case Kind::kCall:
      case Kind::kGlobal:
      case Kind::kDefine: {
        Call call = co_await PrepareCall(expr);
        ProbeCall(expr, call);
        const Atom defined =
            expr->kind == Kind::kDefine ? call.arguments[1] : Atom();
        const Atom result = EmitCall(std::move(call));
        if (expr->kind == Kind::kCall) {
          EmitProbe(Probe::kResult, expr, expr, {result});
        }
        if (expr->kind == Kind::kDefine) {
          EmitProbe(Probe::kAssign, expr, expr, {defined});
        }
        co_return result;
      }
      default: {
        const Label join = NewLabel();
        co_await Deliver(expr, {join});
        NoteOnlyResult(join, expr->span);
        Begin(join);
        co_return Parameter(expr->span);
      }
    }
  }

  // Ends the current continuation.
  Task<> Deliver(const Expr* expr, Destination to) {
    if (to.is_tail()) position_.BeginTail(expr);
    if (expr->Forwards()) {
      const Stash outside = stash_;
      const size_t outer_scope = position_.scope_size();
      co_await (expr->kind == Kind::kIf         ? DeliverIf(expr, to)
                : expr->kind == Kind::kSequence ? DeliverSequence(expr, to)
                : expr->kind == Kind::kLet      ? DeliverLet(expr, to)
                                                : DeliverFix(expr, to));
      stash_ = outside;
      position_.LeaveScope(outer_scope);
    } else if (expr->kind == Kind::kCall &&
               expr->parts[0]->kind == Kind::kLocal &&
               loops_.contains(expr->parts[0]->variable)) {
      Atoms arguments = co_await EvaluateAll(expr->parts.subspan(1));
      EmitProbe(Probe::kJump, expr, expr, arguments);
      current().exit = Jump{loops_[expr->parts[0]->variable],
                            std::move(arguments), expr->span};
    } else if (to.is_tail() && expr->kind == Kind::kCall) {
      Call call = co_await PrepareCall(expr);
      ProbeCall(expr, call);
      current().exit = std::move(call);
    } else {
      const Atom value = co_await Evaluate(expr);
      if (to.is_test()) {
        current().exit =
            Branch{primitive_(to.test), {value},      to.label,
                   to.if_false,         {expr->span}, to.conditional->span};
      } else {
        if (!to.is_tail()) joined_[to.label].push_back(value);
        current().exit = Jump{to.label, {value}, expr->span};
      }
    }
  }

  Task<> DeliverIf(const Expr* expr, Destination to) {
    const Destination arms = {
        NewLabel(), NewLabel(),
        expr->all_but_false ? Op::kIsTrue : Op::kCondition, expr};
    co_await Deliver(expr->parts[0], arms);
    Begin(arms.label);
    current().arm = expr->parts[1];
    ProbeArm(expr, Probe::kThen, to);
    co_await Deliver(expr->parts[1], to);
    Begin(arms.if_false);
    current().arm = expr->parts[2];
    ProbeArm(expr, Probe::kElse, to);
    co_await Deliver(expr->parts[2], to);
  }

  Task<> DeliverSequence(const Expr* expr, Destination to) {
    const Span& last = expr->body()->span;
    for (size_t i = 0; i + 1 < expr->parts.size(); ++i) {
      const Expr* statement = expr->parts[i];
      const Span& span = statement->span;
      if (to.is_tail() && !statement->defines && span.source == last.source &&
          span.end <= last.begin) {
        position_.SetContext({span.source, span.begin, last.end});
      }
      co_await Evaluate(statement);
      if (probes_ && statement->defines && statement->variable->written) {
        const Expr* next = expr->parts[i + 1];
        EmitProbe(Probe::kBind, statement,
                  next == expr->body()
                      ? position_.GoOnWith(expr, next, to.is_tail())
                      : next,
                  {last_assigned_}, {statement->variable});
      }
    }
    co_await Deliver(expr->body(), to);
  }

  // Its variables come into scope together, once all have their values.
  Task<> DeliverLet(const Expr* let, Destination to) {
    Variables bound;
    Atoms values;
    size_t delayed = 0;
    for (size_t i = 0; i < let->variables.size(); ++i) {
      const Variable* variable = let->variables[i];
      const Expr* part = let->parts[i];
      const Atom value = co_await Evaluate(part);
      Bind(variable, value);
      if (variable->stands_in_for != nullptr) {
        variable = variable->stands_in_for;
        ++delayed;
      }
      // A macro may bind a name only to give it to a function.
      const bool only_names =
          part->kind == Kind::kLambda && part->span == let->span;
      if (probes_ && variable->written && !only_names &&
          part->span.source != nullptr) {
        bound.push_back(variable);
        values.push_back(value);
      }
    }
    const Expr* body = let->body();
    for (; delayed > 0; --delayed, body = body->body()) {
      Bind(body->variables[0], Read(body->parts[0]));
    }
    for (const Variable* variable : let->variables) {
      EnterScope(variable->stands_in_for != nullptr ? variable->stands_in_for
                                                    : variable);
    }
    if (OpensScope(let)) ProbeEntry(body);
    if (!bound.empty()) {
      EmitProbe(Probe::kBind, let, position_.GoOnWith(let, body, to.is_tail()),
                std::move(values), std::move(bound));
    }
    co_await Deliver(body, to);
  }

  Task<> DeliverFix(const Expr* fix, Destination to) {
    if (fix->parts[0]->lambda->is_loop) {
      co_await DeliverLoop(fix, to);
    } else {
      MakeClosures(fix);
      co_await Deliver(fix->body(), to);
    }
  }

  Task<> DeliverLoop(const Expr* fix, Destination to) {
    const core::Lambda* loop = fix->parts[0]->lambda;
    const Label head = NewLabel();
    loops_[fix->variables[0]] = head;
    co_await Deliver(fix->body(), to);
    Begin(head);
    current().loop = loop->expr;
    Atoms arguments;
    while (arguments.size() < loop->parameters.size()) {
      arguments.push_back(Parameter());
    }
    if (to.is_tail()) position_.SetContext(loop->expr->span);
    Call poll = CallOf(Op::kPoll, {}, loop->expr);
    poll.serves_request = true;
    EmitCall(std::move(poll));
    for (size_t i = 0; i < arguments.size(); ++i) {
      Bind(loop->parameters[i], arguments[i]);
      EnterScope(loop->parameters[i]);
    }
    if (probes_) {
      EmitProbe(
          Probe::kTurn, loop->expr,
          position_.GoOnWith(loop->expr, loop->expr->body(), to.is_tail()),
          arguments, {loop->parameters.begin(), loop->parameters.end()});
    }
    co_await Deliver(loop->expr->body(), to);
  }

  const PrimitiveLookup primitive_;
  const bool probes_;
  Position position_;
  Atom last_assigned_;  // For the probe of an inner definition.
  Procedure procedure_;
  std::vector<Label> positions_;
  absl::flat_hash_map<const Variable*, Home> homes_;
  absl::flat_hash_map<const Variable*, Label> loops_;
  absl::flat_hash_map<Label, Atoms> joined_;  // What each open join is passed.
  Atom closure_;
  Stash stash_;
};

}  // namespace

Procedure Convert(const core::Lambda* lambda, PrimitiveLookup primitive,
                  bool probes) {
  return Converter(primitive, probes).Run(lambda);
}

}  // namespace funclang::cps
