// A whole program in CPS: its forms, after what they need from outside.

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/substitute.h"
#include "gc/safepoint.h"
#include "interp/core/prepare.h"
#include "interp/core/rescope.h"
#include "interp/emit/emit.h"
#include "interp/emit/layout.h"
#include "interp/emit/procedure_text.h"

namespace funclang::emit {
namespace {

using core::Expr;
using core::Kind;

constexpr core::Simplifications kAsWritten = {.loops = true, .layout = false};

// $0 is the name in CPS, and $1 the name in direct style.
constexpr const char* kLifted =
    "(define $0 (lambda (k . args) (k (apply $1 args))))\n";
constexpr const char* kCallCc =
    "(define $0 (lambda (k f) (f k (lambda (dropped (v = (begin))) (k v)))))\n";
constexpr const char* kApply =
    "(define $0 (lambda (k f . args) (apply f k (apply apply list args))))\n";
constexpr const char* kApplyReversed =
    "(define $0 (lambda (k f args) (apply f k (reverse args))))\n";

std::string BuiltinName(Value function) {
  return std::string(function.is_closure()
                         ? function.closure()->function->lambda->DisplayName()
                         : function.As<Primitive>()->name);
}

bool IsInPrelude(Value function) {
  return function.is_closure() &&
         function.closure()
             ->function->lambda->expr->span.source->name.starts_with(
                 "stdlib/prelude/");
}

bool IsBuiltin(Value value) {
  return value.Is<Primitive>() ||
         (value.is_closure() &&
          !value.closure()->function->lambda->expr->span.in_user_code());
}

// Whether it is public, and never calls a function that it is given.
bool WorksDirectly(Value function) {
  const std::string name = BuiltinName(function);
  if (function.Is<Primitive>()) {
    return !function.As<Primitive>()->control && !name.starts_with('%');
  }
  return name == "error" || name == "raise" || name == "exit" ||
         name == "newline" || name == "read-line" || name == "eof-object?" ||
         name == "require";
}

// One that makes no call, so that no continuation can run it again.
bool IsSimpleDefinition(const Expr* expr) {
  return expr->kind == Kind::kDefine &&
         (expr->parts[0]->kind == Kind::kLambda ||
          expr->parts[0]->parts.empty());
}

class ProgramWriter final : public Vocabulary {
 public:
  explicit ProgramWriter(PrimitiveLookup primitive) : primitive_(primitive) {
    for (const char* name :
         {"define", "lambda",   "let*",  "letrec", "if",      "begin",
          "set!",   "quote",    "apply", "list",   "reverse", "box",
          "unbox",  "set-box!", "car",   "cdr",    "cons",    "eq?",
          "+",      "-",        "*",     "/",      "="}) {
      names_.Reserve(name);
    }
  }

  std::string Run(std::span<core::Lambda* const> forms) {
    // Globals are named first, so that no local can hide one.
    for (const core::Lambda* form : forms) NoteDefinitions(form);
    for (const core::Lambda* form : forms) NoteUses(form);
    for (size_t i = 0; i < from_prelude_.size(); ++i) {
      NoteUses(from_prelude_[i].lambda);
    }
    for (Global* global : defined_in_order_) NameDefined(global);

    std::string program;
    for (core::Lambda* form : forms) program += FormText(form);
    std::string prelude;
    for (const auto& [name, lambda] : from_prelude_) {
      prelude += Definition(name, lambda);
    }
    std::string text;
    if (!unsupported_.empty()) {
      text = absl::StrCat("; This will not run as it is, because it uses ",
                          absl::StrJoin(unsupported_, ", "), ".\n");
    }
    return absl::StrCat(text, preamble_, prelude, declarations_, program);
  }

  const Text* GlobalName(Global* global) override {
    if (const auto found = defined_.find(global); found != defined_.end()) {
      return found->second.name;
    }
    const Value value = global->Get();
    if (IsBuiltin(value)) return AsValue(value);
    if (global->name->text().starts_with('%')) {
      Unsupported(global->name->name());
    }
    return Atom(global->name->text());
  }

  const Text* PrimitiveAsValue(const Primitive* primitive) override {
    return AsValue(primitive);
  }

  const Text* DirectName(Global* global) override {
    const Value value = global->Get();
    return !defined_.contains(global) && IsBuiltin(value) &&
                   WorksDirectly(value)
               ? Atom(BuiltinName(value))
               : nullptr;
  }

  const Text* DirectName(const Primitive* primitive) override {
    if (primitive->op == Op::kWholeQuotient) return Atom("quotient");
    if (primitive->op == Op::kWholeIsZero) {
      return Atom("(lambda (n) (if (= n 0) 1 0))");
    }
    if (primitive->op == Op::kAddOne) return Atom("(lambda (n) (+ n 1))");
    if (primitive->op == Op::kSubtractOne) return Atom("(lambda (n) (- n 1))");
    if (!WorksDirectly(primitive)) Unsupported(std::string(primitive->name));
    return Atom(primitive->name);
  }

  bool Varies(const Global* global) override {
    const auto found = defined_.find(global);
    return found != defined_.end() && found->second.varies;
  }

 private:
  struct Defined {
    const Text* name = nullptr;
    bool varies = false;
    bool declared = false;
  };
  struct FromPrelude {
    const Text* name;
    core::Lambda* lambda;
  };

  void Unsupported(const std::string& name) {
    if (std::ranges::find(unsupported_, name) == unsupported_.end()) {
      unsupported_.push_back(name);
    }
  }

  void NoteDefinitions(const core::Lambda* form) {
    core::ForEachExpr(form->expr, [this](const Expr* expr) {
      if (expr->kind != Kind::kDefine && expr->kind != Kind::kSetGlobal) return;
      const auto [entry, fresh] = defined_.try_emplace(expr->global);
      if (fresh) defined_in_order_.push_back(expr->global);
      entry->second.varies = !fresh || !IsSimpleDefinition(expr) ||
                             expr->global->Get() != Value::Unbound();
    });
  }

  void NoteUses(const core::Lambda* lambda) {
    core::ForEachExpr(lambda->expr, [this](const Expr* expr) {
      if (expr->kind != Kind::kGlobal) return;
      const Value value = expr->global->Get();
      if (!IsBuiltin(value)) {
        if (!defined_.contains(expr->global)) {
          names_.Reserve(expr->global->name->name());
        }
      } else if (!IsInPrelude(value)) {
        names_.Reserve(BuiltinName(value));
        names_.Reserve(BuiltinName(value) + "/k");
      } else if (!defined_.contains(expr->global)) {
        AsValue(value);
      }
    });
  }

  // The program may use the built-in meaning of a name before it defines its
  // own.
  void NameDefined(Global* global) {
    Defined& defined = defined_[global];
    defined.name = Atom(names_.Fresh(global->name->name()));
    if (!IsBuiltin(global->Get())) return;
    const size_t known = from_prelude_.size();
    declarations_ +=
        LayOut(Apply("define", {defined.name, AsValue(global->Get())}));
    for (size_t i = known; i < from_prelude_.size(); ++i) {
      NoteUses(from_prelude_[i].lambda);
    }
  }

  const Text* AsValue(Value function) {
    const auto [entry, fresh] = builtins_.try_emplace(function.bits());
    if (!fresh) return entry->second;
    const std::string direct = BuiltinName(function);
    const std::string name = direct + "/k";
    names_.Reserve(name);
    entry->second = Atom(name);
    if (IsInPrelude(function)) {
      // A copy, since the original is laid out for speed.
      from_prelude_.push_back(
          {entry->second,
           core::Rescope(function.closure()->function->lambda,
                         core::Rescoping::kSubstitution, primitive_,
                         [](const Symbol*) { return nullptr; })});
      return entry->second;
    }
    const char* shape = kLifted;
    if (direct == "call/cc") shape = kCallCc;
    if (direct == "apply") shape = kApply;
    if (direct == "%apply-reversed") shape = kApplyReversed;
    if (shape == kLifted && !WorksDirectly(function)) Unsupported(direct);
    preamble_ += absl::Substitute(absl::string_view(shape), name, direct);
    return entry->second;
  }

  const Text* Convert(core::Lambda* lambda) {
    const gc::StopsPostponed whole;
    if (!core::Prepare(lambda, kAsWritten)) return Atom("");
    return ProcedureText(lambda, primitive_, *this, names_);
  }

  std::string Definition(const Text* name, core::Lambda* lambda) {
    return LayOut(Apply("define", {name, Convert(lambda)}));
  }

  std::string FormText(core::Lambda* form) {
    if (DoesNothing(form)) return "";
    Expr* body = form->expr->body();
    if (IsSimpleDefinition(body)) {
      defined_[body->global].declared = true;
      return Definition(
          defined_[body->global].name,
          core::NewThunk(core::Lambda::Role::kTopLevel, body->parts[0])
              ->lambda);
    }
    // Any other definition is an assignment in a continuation.
    std::string text;
    core::ForEachExpr(body, [&](const Expr* expr) {
      if (expr->kind == Kind::kDefine &&
          expr->global->Get() == Value::Unbound() &&
          !std::exchange(defined_[expr->global].declared, true)) {
        text += LayOut(Apply("define", {defined_[expr->global].name,
                                        Literal(Value::Unbound())}));
      }
    });
    return text + LayOut(Convert(form));
  }

  const PrimitiveLookup primitive_;
  Names names_;
  absl::flat_hash_map<const Global*, Defined> defined_;
  std::vector<Global*> defined_in_order_;
  absl::flat_hash_map<uint64_t, const Text*> builtins_;
  std::vector<FromPrelude> from_prelude_;
  std::vector<std::string> unsupported_;
  std::string preamble_;
  std::string declarations_;
};

}  // namespace

std::string Cps(std::span<core::Lambda* const> forms,
                PrimitiveLookup primitive) {
  return ProgramWriter(primitive).Run(forms);
}

}  // namespace funclang::emit
