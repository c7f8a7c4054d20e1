// A whole program in CPS: its forms, after what they need from outside.

#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "gc/safepoint.h"
#include "interp/core/prepare.h"
#include "interp/emit/emit.h"
#include "interp/emit/layout.h"
#include "interp/emit/needs.h"
#include "interp/emit/procedure_text.h"

namespace funclang::emit {
namespace {

using core::Expr;
using core::Kind;
using Forms = std::span<core::Lambda* const>;

constexpr core::Simplifications kAsWritten = {.loops = true, .layout = false};

// One that makes no call, so that no continuation can run it again.
bool IsSimpleDefinition(const Expr* expr) {
  return expr->kind == Kind::kDefine &&
         (expr->parts[0]->kind == Kind::kLambda ||
          expr->parts[0]->parts.empty());
}

// Whether it names the library's function of this name.
bool IsBuiltin(const Expr* expr, std::string_view name) {
  if (expr->kind != Kind::kGlobal || expr->global->name->text() != name) {
    return false;
  }
  const Value value = expr->global->Get();
  return value.Is<Primitive>() ||
         (value.is_closure() &&
          !value.closure()->function->lambda->expr->span.in_user_code());
}

bool AnyExpr(Forms forms, auto holds) {
  bool found = false;
  for (const core::Lambda* form : forms) {
    core::ForEachExpr(form->expr,
                      [&](const Expr* expr) { found |= holds(expr); });
  }
  return found;
}

bool SetsHandler(const Expr* expr) {
  return IsBuiltin(expr, "with-exception-handler") ||
         (expr->kind == Kind::kCall &&
          IsBuiltin(expr->parts[0], "%call-with-mark") &&
          expr->parts[1]->value == Symbol::Intern("guard"));
}

bool MayCountTicks(Forms forms) {
  int schedulers = 0;  // Those that are not plainly called with no ticks.
  const bool has_engine = AnyExpr(forms, [&schedulers](const Expr* expr) {
    if (IsBuiltin(expr, "run-threads")) ++schedulers;
    if (expr->kind == Kind::kCall && expr->parts.size() == 2 &&
        IsBuiltin(expr->parts[0], "run-threads")) {
      --schedulers;
    }
    return IsBuiltin(expr, "make-engine");
  });
  return has_engine || schedulers > 0;
}

// The machine counts ticks by itself. In the text, each must be a call.
void AddTicks(const core::Lambda* form, const Primitive* tick) {
  absl::flat_hash_set<const Expr*> functions;
  core::ForEachExpr(form->expr, [&functions](const Expr* expr) {
    if (expr->kind == Kind::kLambda &&
        expr->lambda->role == core::Lambda::Role::kWritten) {
      functions.insert(expr);
    }
    if (expr->kind != Kind::kLetrec) return;
    for (size_t i = 0; i < expr->variables.size(); ++i) {
      if (expr->parts[i]->kind == Kind::kLambda &&
          expr->variables[i] != nullptr && !expr->variables[i]->boxed) {
        functions.insert(expr->parts[i]);
      }
    }
  });
  for (const Expr* function : functions) {
    const Span& span = function->body()->span;
    function->parts.back() = core::NewExpr(
        Kind::kSequence, span,
        {core::NewPrimitiveCall(tick, {}, span), function->body()});
  }
}

class ProgramWriter final : public Vocabulary {
 public:
  ProgramWriter(PrimitiveLookup primitive, CpsLibrary& library, bool with_marks,
                bool brief)
      : primitive_(primitive),
        needs_(primitive, library, names_, with_marks),
        brief_(brief) {
    for (const char* name :
         {"define", "lambda", "let*",  "letrec",  "if",    "begin",
          "set!",   "quote",  "apply", "box",     "unbox", "set-box!",
          "car",    "cdr",    "cons",  "eq?",     "+",     "-",
          "*",      "/",      "=",     "quotient"}) {
      names_.Reserve(name);
    }
  }

  // Finds what is needed, and names the globals, so that no local can hide one.
  // False if the program turns out to need the meta-continuation.
  bool Survey(Forms forms) {
    for (const core::Lambda* form : forms) NoteDefinitions(form);
    catches_ = !brief_ && AnyExpr(forms, SetsHandler);
    if (catches_) needs_.NoteReplacement("run");
    for (const core::Lambda* form : forms) needs_.NoteUses(form->expr, own_);
    // The program may use the built-in meaning of a name before it defines its
    // own.
    for (Global* global : defined_in_order_) {
      if (global->Get() == Value::Unbound() || brief_) continue;
      defined_[global].earlier = needs_.NameOf(global);
      needs_.FollowUses(own_);
    }
    for (Global* global : defined_in_order_) {
      defined_[global].name = Atom(names_.Fresh(global->name->name()));
    }
    return !needs_.lacks_marks();
  }

  std::string Write(Forms forms, const StretchSink& stretches) {
    std::string program;
    for (const Global* global : defined_in_order_) {
      const Defined& defined = defined_[global];
      if (defined.earlier == nullptr) continue;
      program += LayOut(Apply("define", {defined.name, defined.earlier}));
    }
    for (core::Lambda* form : forms) {
      for (const Text* text : TextsOf(form)) program += LayOut(text, stretches);
    }
    if (brief_) return program;
    std::string library;
    for (const auto* imports : {&needs_.functions(), &needs_.values()}) {
      // Converting one may add another.
      for (size_t i = 0; i < imports->size(); ++i) {
        library += LayOut(Definition((*imports)[i].name, (*imports)[i].lambda));
      }
    }
    std::string warning;
    if (!needs_.unsupported().empty()) {
      warning = absl::StrCat("; This will not run as it is, because it uses ",
                             absl::StrJoin(needs_.unsupported(), ", "), ".\n");
    }
    return absl::StrCat(warning, needs_.Preamble(), library, program);
  }

  const Text* GlobalName(Global* global) override {
    const auto found = defined_.find(global);
    if (found != defined_.end()) return found->second.name;
    return brief_ && IsUsers(global) ? Atom(global->name->text())
                                     : needs_.NameOf(global);
  }

  const Text* PrimitiveAsValue(const Primitive* primitive) override {
    return needs_.NameOf(primitive);
  }

  const Text* DirectName(Global* global) override {
    return own_.contains(global) ? nullptr : needs_.DirectName(global->Get());
  }

  const Text* DirectName(const Primitive* primitive) override {
    if (primitive->op == Op::kWholeQuotient) return Atom("quotient");
    if (primitive->op == Op::kWholeIsZero) {
      return Atom("(lambda (n) (if (= n 0) 1 0))");
    }
    if (primitive->op == Op::kAddOne) return Atom("(lambda (n) (+ n 1))");
    if (primitive->op == Op::kSubtractOne) return Atom("(lambda (n) (- n 1))");
    return needs_.DirectName(primitive);
  }

  bool Varies(const Global* global) override {
    const auto found = defined_.find(global);
    return found != defined_.end() ? found->second.varies : global->assigned();
  }

 private:
  struct Defined {
    const Text* name = nullptr;
    const Text* earlier = nullptr;  // Its value when the program starts.
    bool varies = false;
    bool declared = false;
  };

  // Whether something that ran before this program defined it.
  static bool IsUsers(Global* global) {
    const Value value = global->Get();
    return value.is_closure()
               ? value.closure()->function->lambda->expr->span.in_user_code()
               : !value.Is<Primitive>() && !IsPrivate(global->name->text());
  }

  void NoteDefinitions(const core::Lambda* form) {
    core::ForEachExpr(form->expr, [this](const Expr* expr) {
      if (expr->kind != Kind::kDefine && expr->kind != Kind::kSetGlobal) return;
      const auto [entry, fresh] = defined_.try_emplace(expr->global);
      if (fresh) defined_in_order_.push_back(expr->global);
      own_.insert(expr->global);
      entry->second.varies =
          !fresh || !IsSimpleDefinition(expr) ||
          (expr->global->Get() != Value::Unbound() && !brief_);
    });
  }

  const Text* Convert(core::Lambda* lambda) {
    const gc::StopsPostponed whole;
    if (!core::Prepare(lambda, kAsWritten)) return Atom("");
    return ProcedureText(lambda, primitive_, *this, names_);
  }

  const Text* Definition(const Text* name, core::Lambda* lambda) {
    return Apply("define", {name, Convert(lambda)});
  }

  gc::Vector<const Text*> TextsOf(core::Lambda* form) {
    if (DoesNothing(form)) return {};
    Expr* body = form->expr->body();
    if (brief_ && body->kind == Kind::kGlobal && !own_.contains(body->global) &&
        body->global->Get().is_closure()) {
      return {From(body->span, Definition(GlobalName(body->global),
                                          needs_.CopyOf(body->global->Get())))};
    }
    if (IsSimpleDefinition(body)) {
      defined_[body->global].declared = true;
      return {From(body->span,
                   Definition(defined_[body->global].name,
                              core::NewThunk(core::Lambda::Role::kTopLevel,
                                             body->parts[0])
                                  ->lambda))};
    }
    // Any other definition is an assignment in a continuation.
    gc::Vector<const Text*> texts;
    core::ForEachExpr(body, [&](const Expr* expr) {
      if (expr->kind == Kind::kDefine &&
          expr->global->Get() == Value::Unbound() &&
          !std::exchange(defined_[expr->global].declared, true)) {
        texts.push_back(
            From(expr->span, Apply("define", {defined_[expr->global].name,
                                              Literal(Value::Unbound())})));
      }
    });
    const Text* expression = Convert(form);
    if (catches_) {
      expression = Apply("run", {Apply("lambda", {List({}), expression})});
    }
    texts.push_back(expression);
    return texts;
  }

  const PrimitiveLookup primitive_;
  Names names_;
  Needs needs_;
  const bool brief_;
  bool catches_ = false;
  absl::flat_hash_set<const Global*> own_;
  absl::flat_hash_map<const Global*, Defined> defined_;
  std::vector<Global*> defined_in_order_;
};

}  // namespace

std::string Cps(Forms forms, PrimitiveLookup primitive, CpsLibrary& library,
                bool brief, const StretchSink& stretches) {
  if (!brief && MayCountTicks(forms)) {
    const Primitive* tick = library.GlobalNamed("%tick")->Get().As<Primitive>();
    for (const core::Lambda* form : forms) AddTicks(form, tick);
  }
  ProgramWriter plain(primitive, library, /*with_marks=*/false, brief);
  if (plain.Survey(forms) || brief) return plain.Write(forms, stretches);
  ProgramWriter with_marks(primitive, library, /*with_marks=*/true, brief);
  with_marks.Survey(forms);
  return with_marks.Write(forms, stretches);
}

}  // namespace funclang::emit
