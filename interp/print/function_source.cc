#include "interp/print/function_source.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "gc/safepoint.h"
#include "interp/core/tree.h"
#include "interp/print/printer.h"
#include "interp/support/task.h"
#include "interp/syntax/glued.h"
#include "interp/syntax/syntax.h"
#include "interp/text/number_text.h"

namespace funclang {
namespace {

// Where a name stands in the source.
using Occurrence = std::pair<uint32_t, const Symbol*>;

// The names that a value would be read as using, if it stood in a function.
void AddMentions(Value value, absl::flat_hash_set<const Symbol*>& names) {
  if (!value.is_closure()) return;
  const core::Lambda* lambda = value.closure()->function->lambda;
  for (const core::Variable* variable : lambda->captured) {
    if (!variable->substituted) names.insert(variable->name);
  }
  core::ForEachExpr(lambda->expr, [&](const core::Expr* expr) {
    if (expr->kind == core::Kind::kGlobal) names.insert(expr->global->name);
  });
}

// What a call by substitution has made of a function's text.
class Substitutions {
 public:
  explicit Substitutions(Closure* closure) {
    const core::Lambda* lambda = closure->function->lambda;
    absl::flat_hash_map<const core::Variable*, Value> values;
    for (size_t i = 0; i < lambda->captured.size(); ++i) {
      const core::Variable* variable = lambda->captured[i];
      if (!variable->substituted || variable->boxed) continue;
      values[variable] = closure->captured()[i];
      AddMentions(closure->captured()[i], clashing_);
    }
    if (values.empty()) return;
    absl::flat_hash_set<const Symbol*> bound;
    core::ForEachExpr(lambda->expr, [&](const core::Expr* expr) {
      for (const core::Variable* variable : expr->Binds()) {
        bound.insert(variable->name);
      }
      if (expr->kind == core::Kind::kGlobal) {
        free_.insert({expr->span.begin, expr->global->name});
      }
      if (expr->kind == core::Kind::kLocal && values.contains(expr->variable)) {
        replaced_[{expr->span.begin, expr->variable->name}] =
            values[expr->variable];
      }
    });
    absl::erase_if(clashing_, [&bound](const Symbol* name) {
      return !bound.contains(name);
    });
  }

  bool empty() const { return replaced_.empty(); }

  std::optional<Value> ValueAt(const Syntax* name) const {
    const auto found = replaced_.find({name->span().begin, name->symbol()});
    if (found == replaced_.end()) return std::nullopt;
    return found->second;
  }

  // Whether it is bound here, and would capture a name in one of the values.
  bool Clashes(const Syntax* name) const {
    return clashing_.contains(name->symbol()) &&
           !free_.contains({name->span().begin, name->symbol()});
  }

 private:
  absl::flat_hash_map<Occurrence, Value> replaced_;
  absl::flat_hash_set<Occurrence> free_;
  absl::flat_hash_set<const Symbol*> clashing_;
};

// The textbook interpreter leaves no space before the ) of these forms.
bool ClosesTightly(const Syntax* list) {
  constexpr auto kForms = std::to_array<std::string_view>(
      {"lambda", "if", "<", "=", ">", "car", "cdr", "cons", "null?", "define"});
  return std::ranges::any_of(kForms, [list](std::string_view name) {
    return list->first()->Spells(name);
  });
}

class SourceWriter {
 public:
  SourceWriter(Closure* closure, bool classic)
      : classic_(classic), substitutions_(closure) {}

  std::vector<SourcePiece> Run(const Syntax* source) {
    RunTask(Write(source),
            [loop = gc::LongLoop()]() mutable { return loop.MustStop(); });
    return std::move(pieces_);
  }

 private:
  void Put(std::string_view text) { pieces_.back().text += text; }

  void PutValue(Value value) {
    if (classic_ && value.is_number()) {
      return Put(FormatJavaDouble(value.number()));
    }
    if (NeedsQuote(value)) Put("'");
    pieces_.back().value = value;
    pieces_.emplace_back();
  }

  void WriteAtom(const Syntax* atom) {
    if (atom->is_identifier()) {
      if (const auto value = substitutions_.ValueAt(atom)) {
        return PutValue(*value);
      }
      Put(atom->symbol()->text());
      return Put(substitutions_.Clashes(atom) ? "_1" : "");
    }
    if (!atom->verbatim || (classic_ && atom->value().is_number())) {
      return PutValue(atom->value());
    }
    Put(OnOneLine(atom->span().text(), &kFunclang));
  }

  // A glued operator stays as it was typed, if it can.
  const Syntax* Unglue(const Syntax* list) const {
    if (!list->first()->glued || (!classic_ && substitutions_.empty())) {
      return list;
    }
    const std::optional<Halves> halves = SplitWord(list->first());
    if (!halves || halves->is_method) return list;
    return Syntax::List(SyntaxList{halves->left, halves->right}, list->rest(),
                        list->span());
  }

  Task<> Write(const Syntax* syntax) {
    if (syntax->is_identifier() || syntax->is_constant()) {
      co_return WriteAtom(syntax);
    }
    if (syntax->is_vector()) {
      Put("#");
      syntax = syntax->elements();
    } else if (syntax->is_pair() && syntax->first()->is_identifier() &&
               syntax->first()->verbatim && syntax->length() == 2) {
      Put(syntax->first()->span().text());
      syntax = syntax->at(1);
      co_await Write(syntax);
      co_return;
    }
    if (syntax->is_pair()) syntax = Unglue(syntax);
    if (classic_ && syntax->is_pair() && syntax->is_list() &&
        !syntax->bracketed) {
      co_await WriteClassic(syntax);
    } else {
      Put(syntax->bracketed ? "[" : "(");
      co_await WriteItems(syntax);
      Put(syntax->bracketed ? "]" : ")");
    }
  }

  Task<> WriteItems(const Syntax* list) {
    for (; list->is_pair(); list = list->rest()) {
      co_await Write(list->first());
      if (!list->rest()->is_nil()) Put(" ");
    }
    if (list->is_nil()) co_return;
    Put(". ");
    co_await Write(list);
  }

  Task<> WriteClassic(const Syntax* list) {
    const bool binds = list->length() > 2 && list->at(1)->is_list();
    const bool tight = ClosesTightly(list);
    if (binds && list->first()->Spells("lambda")) {
      Put("(lambda ( ");
      co_await WriteItems(list->at(1));
      Put(list->at(1)->is_nil() ? ") " : " ) ");
      list = list->Drop(2);
    } else if (binds && list->first()->Spells("let")) {
      Put("(let (");
      for (const Syntax* binding : list->at(1)->Items()) {
        Put(" (");
        co_await WriteItems(binding);
        Put(")");
      }
      Put(") ");
      list = list->Drop(2);
    } else {
      Put("(");
    }
    co_await WriteItems(list);
    Put(tight ? ")" : " )");
  }

  const bool classic_;
  const Substitutions substitutions_;
  std::vector<SourcePiece> pieces_ = {{}};
};

}  // namespace

std::vector<SourcePiece> SourceOf(Closure* closure, bool classic) {
  const core::Lambda* lambda = closure->function->lambda;
  if (lambda->source != nullptr) {
    return SourceWriter(closure, classic).Run(lambda->source);
  }
  const Span& span = lambda->expr->span;
  if (classic && span.source->language->is_v()) return {{"proc", std::nullopt}};
  return {{OnOneLine(span.text(), span.source->language), std::nullopt}};
}

}  // namespace funclang
