#include "interp/emit/procedure_text.h"

#include <algorithm>
#include <cstddef>
#include <ranges>
#include <string>
#include <utility>
#include <vector>

#include "interp/cps/convert.h"
#include "interp/cps/passes.h"
#include "interp/support/task.h"

namespace funclang::emit {
namespace {

using cps::kReturn;
using cps::Label;
using cps::Var;

Op OpOf(const Primitive* primitive) {
  return primitive != nullptr ? primitive->op : Op::kNone;
}

Span OriginOf(const cps::Exit& exit) {
  if (const auto* jump = std::get_if<cps::Jump>(&exit)) return jump->span;
  if (const auto* call = std::get_if<cps::Call>(&exit)) return call->from.span;
  return std::get<cps::Branch>(exit).conditional;
}

struct Context {
  PrimitiveLookup primitive;
  Vocabulary& vocabulary;
  Names& names;
};

class ProcedureWriter {
 public:
  ProcedureWriter(const core::Lambda* lambda, Context& context)
      : lambda_(lambda),
        context_(context),
        procedure_(cps::Convert(lambda, context.primitive)),
        all_(procedure_.continuations) {}

  // `self` and `captured` are what the enclosing procedure calls them.
  Task<const Text*> Write(const Text* self, Texts captured) {
    ReadGlobalsInPlace();
    CallBuiltinsDirectly();
    Survey();
    captured_ = std::move(captured);
    const size_t outside = context_.names.mark();
    const Texts parameters = NameParameters(self);
    const Text* body = co_await WriteContinuation(0);
    context_.names.ReleaseSince(outside);
    co_return k_ == nullptr
        ? body
        : From(lambda_->expr->span, Apply("lambda", {List(parameters), body}));
  }

 private:
  // A binding that waits to be written inside its only use.
  struct Pending {
    Var var;
    const Text* value;
  };
  // Text that goes around the rest of a continuation.
  struct Wrapper {
    const char* keyword;
    Texts items;
  };

  // Makes bindings of the calls for which `accept` holds. Their first operand
  // is the callee, and they have neither primitive nor function.
  void TurnCallsToBindings(auto accept) {
    for (cps::Continuation& continuation : all_) {
      const auto* call = std::get_if<cps::Call>(&continuation.exit);
      if (call == nullptr || !accept(*call)) continue;
      cps::Atoms operands = call->arguments;
      operands.insert(operands.begin(), call->callee);
      const Span span = call->from.span;
      const Var result = procedure_.NewVar({.span = span});
      continuation.bindings.push_back(
          {result, nullptr, nullptr, operands, {span}});
      continuation.exit = cps::Jump{call->next, {cps::Atom::Of(result)}, span};
    }
    cps::Shrink(procedure_);
  }

  void ReadGlobalsInPlace() {
    for (cps::Continuation& continuation : all_) {
      const auto* call = std::get_if<cps::Call>(&continuation.exit);
      const Op op =
          call != nullptr ? OpOf(call->callee.primitive()) : Op::kNone;
      if (op == Op::kPoll) {
        continuation.exit = cps::Jump{call->next, {cps::Atom()}};
      } else if (op == Op::kReadGlobal &&
                 !context_.vocabulary.Varies(
                     call->arguments[0].value.As<Global>())) {
        continuation.exit =
            cps::Jump{call->next, call->arguments, call->from.span};
      }
    }
    cps::Shrink(procedure_);
  }

  void CallBuiltinsDirectly() {
    TurnCallsToBindings([this](const cps::Call& call) {
      const Op op = OpOf(call.callee.primitive());
      return op == Op::kReadGlobal || op == Op::kDefine ||
             DirectName(call.callee) != nullptr;
    });
  }

  const Text* DirectName(const cps::Atom& callee) const {
    if (!callee.is_constant()) return nullptr;
    if (callee.value.Is<Global>()) {
      return context_.vocabulary.DirectName(callee.value.As<Global>());
    }
    return callee.primitive() != nullptr && !callee.primitive()->control
               ? context_.vocabulary.DirectName(callee.primitive())
               : nullptr;
  }

  // Counts uses, and finds where each shared continuation must be named: at
  // the nearest continuation that every way to it passes through.
  void Survey() {
    uses_.resize(procedure_.variables.size());
    texts_.resize(procedure_.variables.size());
    labels_.resize(all_.size());
    named_at_.resize(all_.size());
    std::vector<Label> dominator(all_.size(), kReturn);
    std::vector<bool> shared(all_.size());
    const auto count = [this](const cps::Atom& atom) {
      if (!atom.is_constant()) ++uses_[atom.var];
    };
    for (Label label = 0; label < all_.size(); ++label) {
      for (const cps::Binding& binding : all_[label].bindings) {
        std::ranges::for_each(binding.operands, count);
        // A closure mentions it anywhere in its body, so it needs a name.
        if (binding.function != nullptr ||
            OpOf(binding.primitive) == Op::kSetCaptured) {
          std::ranges::for_each(binding.operands, count);
        }
      }
      cps::ForEachAtom(all_[label].exit, count);
      if (shared[label] || all_[label].loop != nullptr) {
        named_at_[dominator[label]].push_back(label);
      }
      cps::ForEachSuccessor(all_[label].exit, [&](Label next) {
        if (next <= label) return;
        shared[next] = dominator[next] != kReturn;
        Label a = label;
        for (Label b = shared[next] ? dominator[next] : label; a != b;) {
          Label& lower = a > b ? a : b;
          lower = dominator[lower];
        }
        dominator[next] = a;
      });
    }
  }

  const Text* Fresh(const std::string& wanted) {
    return Atom(context_.names.Fresh(wanted));
  }

  const Text* Name(Var var) {
    const cps::VariableInfo& info = procedure_.variables[var];
    return texts_[var] = info.name != nullptr ? Fresh(info.name->name())
                                              : From(info.span, Fresh("v"));
  }

  Texts NameParameters(const Text* self) {
    const cps::Vars& vars = all_[0].parameters;
    const size_t arguments_end = vars.size() - procedure_.unpacked;
    texts_[vars[0]] = self;
    for (size_t i = arguments_end; i < vars.size(); ++i) {
      texts_[vars[i]] = captured_[i - arguments_end];
    }
    if (lambda_->role == core::Lambda::Role::kTopLevel) return {};
    Texts parameters = {k_ = Fresh("k")};
    const Arity& arity = lambda_->arity;
    const bool in_list = arity.parameters() > kMaxRegisterArguments;
    for (size_t i = 1; i < arguments_end; ++i) {
      const bool optional = !in_list && i > arity.required &&
                            i <= arity.required + arity.optional;
      const Text* name =
          in_list ? Name(vars[i])
                  : texts_[vars[i]] =
                        Fresh(lambda_->parameters[i - 1]->name->name());
      parameters.push_back(
          optional ? List({name, Atom("="), Literal(Value::Absent())}) : name);
    }
    if (arity.rest || in_list) {
      parameters.insert(parameters.end() - 1, Atom("."));
    }
    return parameters;
  }

  const Text* TextOf(const cps::Atom& atom) const {
    if (!atom.is_constant()) return texts_[atom.var];
    if (atom.value.Is<Global>()) {
      return context_.vocabulary.GlobalName(atom.value.As<Global>());
    }
    if (atom.primitive() != nullptr) {
      return context_.vocabulary.PrimitiveAsValue(atom.primitive());
    }
    if (atom.value.is_closure()) {
      return Atom(atom.value.closure()->function->lambda->DisplayName());
    }
    return Literal(atom.value);
  }

  void NamePending(std::vector<Wrapper>& wrappers) {
    for (const Pending& pending : std::exchange(pending_, {})) {
      if (uses_[pending.var] == 0) {
        wrappers.push_back({"begin", {pending.value}});
        continue;
      }
      if (wrappers.empty() || wrappers.back().keyword != kLet) {
        wrappers.push_back({kLet, {}});
      }
      wrappers.back().items.push_back(List({Name(pending.var), pending.value}));
    }
  }

  // Writes pending bindings into these operands, if that keeps their order.
  Texts Operands(const cps::Atoms& atoms, std::vector<Wrapper>& wrappers) {
    Texts operands(atoms.size());
    const auto is_pending = [this](const cps::Atom& atom) {
      return !atom.is_constant() && texts_[atom.var] == nullptr;
    };
    for (size_t i = atoms.size(); i-- > 0;) {
      if (!is_pending(atoms[i])) continue;
      if (pending_.back().var != atoms[i].var || uses_[atoms[i].var] != 1 ||
          procedure_.variables[atoms[i].var].name != nullptr) {
        NamePending(wrappers);
        break;
      }
      operands[i] = pending_.back().value;
      pending_.pop_back();
    }
    for (size_t i = 0; i < atoms.size(); ++i) {
      if (operands[i] == nullptr) operands[i] = TextOf(atoms[i]);
    }
    return operands;
  }

  const Text* Operation(const cps::Binding& binding,
                        std::vector<Wrapper>& wrappers) {
    const bool is_call = binding.primitive == nullptr;
    const cps::Atom callee =
        is_call ? binding.operands[0] : cps::Atom::Constant(binding.primitive);
    const cps::Atoms atoms(binding.operands.begin() + (is_call ? 1 : 0),
                           binding.operands.end());
    Texts operands = Operands(atoms, wrappers);
    switch (OpOf(callee.primitive())) {
      case Op::kReadGlobal:
      case Op::kInitialized:
        return operands[0];
      case Op::kDefine:
      case Op::kStoreGlobal:
        return Apply("set!", operands);
      case Op::kCaptured:
        return captured_[static_cast<size_t>(atoms[1].value.number())];
      default:
        operands.insert(operands.begin(), DirectName(callee));
        return List(operands);
    }
  }

  // Writes the closures that start at `first` as one letrec. Gives their end.
  Task<size_t> WriteClosures(std::vector<cps::Binding>* bindings, size_t first,
                             std::vector<Wrapper>* wrappers) {
    size_t end = first;
    std::vector<cps::Binding*> closures;
    for (; end < bindings->size(); ++end) {
      cps::Binding& binding = (*bindings)[end];
      if (binding.function != nullptr) {
        closures.push_back(&binding);
        if (binding.function->lambda->self == nullptr) break;
      } else if (OpOf(binding.primitive) == Op::kSetCaptured) {
        const auto holder = std::ranges::find(closures, binding.operands[0].var,
                                              &cps::Binding::result);
        (*holder)->operands[static_cast<size_t>(
            binding.operands[1].value.number())] = binding.operands[2];
      } else {
        break;
      }
    }
    const bool recursive = closures[0]->function->lambda->self != nullptr;
    if (recursive && closures.back()->function->lambda->self == nullptr) {
      closures.pop_back();
    }
    if (recursive || !closures[0]->operands.empty()) NamePending(*wrappers);
    if (recursive) {
      for (const cps::Binding* closure : closures) Name(closure->result);
    }
    Texts definitions;
    for (const cps::Binding* closure : closures) {
      Texts captured;
      for (const cps::Atom& atom : closure->operands) {
        captured.push_back(TextOf(atom));
      }
      ProcedureWriter inner(closure->function->lambda, context_);
      const Text* text =
          co_await inner.Write(texts_[closure->result], captured);
      if (!recursive) {
        pending_.push_back({closure->result, text});
        co_return first + 1;
      }
      definitions.push_back(List({texts_[closure->result], text}));
    }
    wrappers->push_back({"letrec", definitions});
    co_return end;
  }

  Task<const Text*> AsLambda(Label label) {
    Texts parameters;
    for (const Var var : all_[label].parameters) {
      parameters.push_back(Name(var));
    }
    const Text* body = co_await WriteContinuation(label);
    co_return Apply("lambda", {List(parameters), body});
  }

  Task<const Text*> Arm(Label label) {
    if (labels_[label] != nullptr) co_return List({labels_[label]});
    co_return co_await WriteContinuation(label);
  }

  Task<const Text*> WriteExit(const cps::Exit* exit, Texts operands) {
    if (const auto* branch = std::get_if<cps::Branch>(exit)) {
      operands.push_back(co_await Arm(branch->if_true));
      operands.push_back(co_await Arm(branch->if_false));
      co_return Apply("if", operands);
    }
    if (const auto* jump = std::get_if<cps::Jump>(exit)) {
      const Text* target = jump->target == kReturn ? k_ : labels_[jump->target];
      if (target == nullptr) co_return operands[0];
      operands.insert(operands.begin(), target);
      co_return List(operands);
    }
    const Label next = std::get<cps::Call>(*exit).next;
    const Text* k = next != kReturn ? co_await AsLambda(next) : k_;
    if (k == nullptr) k = Apply("lambda", {List({Atom("v")}), Atom("v")});
    operands.insert(operands.begin() + 1, k);
    co_return List(operands);
  }

  Task<const Text*> WriteContinuation(Label label) {
    std::vector<cps::Binding>& bindings = all_[label].bindings;
    std::vector<Wrapper> wrappers;
    for (size_t i = 0; i < bindings.size();) {
      if (bindings[i].function != nullptr) {
        i = co_await WriteClosures(&bindings, i, &wrappers);
      } else {
        const Text* value =
            From(bindings[i].from.span, Operation(bindings[i], wrappers));
        pending_.push_back({bindings[i++].result, value});
      }
    }
    cps::Atoms atoms;
    cps::ForEachAtom(all_[label].exit,
                     [&](const cps::Atom& atom) { atoms.push_back(atom); });
    const Texts operands = Operands(atoms, wrappers);
    NamePending(wrappers);

    Texts joins;
    for (const Label join : named_at_[label]) {
      labels_[join] = Fresh(all_[join].loop != nullptr ? "loop" : "join");
    }
    for (const Label join : named_at_[label]) {
      joins.push_back(List({labels_[join], co_await AsLambda(join)}));
    }
    if (!joins.empty()) wrappers.push_back({"letrec", joins});
    const Text* text = From(OriginOf(all_[label].exit),
                            co_await WriteExit(&all_[label].exit, operands));
    for (const Wrapper& wrapper : std::views::reverse(wrappers)) {
      const bool is_statement = std::string_view(wrapper.keyword) == "begin";
      text =
          Apply(wrapper.keyword,
                {is_statement ? wrapper.items[0] : List(wrapper.items), text});
    }
    // It is no part of the call whose continuation it may be.
    co_return From(lambda_->expr->span, text);
  }

  static constexpr const char* kLet = "let*";

  const core::Lambda* lambda_;
  Context& context_;
  cps::Procedure procedure_;
  std::vector<cps::Continuation>& all_;
  std::vector<size_t> uses_;
  Texts texts_;   // For each variable that has been named.
  Texts labels_;  // For each continuation that has been named.
  std::vector<std::vector<Label>> named_at_;
  Texts captured_;
  std::vector<Pending> pending_;
  const Text* k_ = nullptr;
};

}  // namespace

const Text* ProcedureText(const core::Lambda* lambda, PrimitiveLookup primitive,
                          Vocabulary& vocabulary, Names& names) {
  Context context = {primitive, vocabulary, names};
  ProcedureWriter writer(lambda, context);
  Texts captured;
  for (const core::Variable* variable : lambda->captured) {
    names.Reserve(variable->name->name());
    captured.push_back(Atom(variable->name->text()));
  }
  return RunTask(writer.Write(nullptr, captured));
}

}  // namespace funclang::emit
