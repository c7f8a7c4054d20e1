#include "interp/inspect/remainder.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "interp/core/tree.h"
#include "interp/print/printer.h"
#include "interp/syntax/reader.h"
#include "interp/text/lexical.h"

namespace funclang {
namespace {

using core::Expr;
using core::Kind;

// An expression, and which of its parts leads to the hole.
struct Link {
  bool enters_loop() const {
    return expr->kind == Kind::kLambda ||
           (expr->kind == Kind::kFix && part + 1 < expr->parts.size());
  }
  // Whether nothing of the expression is left to do after that part.
  bool is_tail() const {
    return expr->IsInTailPosition(part) || enters_loop() || expr->defines;
  }

  const Expr* expr;
  size_t part = 0;
};

// Outermost first. Empty if the site is the whole body.
std::vector<Link> PathTo(const Site* site) {
  const Expr* body = site->lambda->expr->body();
  if (body == site->expr) return {};
  std::vector<Link> path = {{body}};
  while (!path.empty()) {
    const Link& link = path.back();
    if (link.part == link.expr->parts.size()) {
      path.pop_back();
      if (!path.empty()) ++path.back().part;
      continue;
    }
    const Expr* part = link.expr->parts[link.part];
    if (part == site->expr) break;
    if (part->span.Contains(site->span)) {
      path.push_back({part});
    } else {
      ++path.back().part;
    }
  }
  return path;
}

// The expressions of the user's that a macro has put in what it made, less any
// that stand for themselves.
std::vector<const Expr*> OperandsIn(const Expr* made, bool in_functions) {
  std::vector<const Expr*> operands;
  for (std::vector<const Expr*> waiting = {made}; !waiting.empty();) {
    const Expr* expr = waiting.back();
    waiting.pop_back();
    if (expr->kind == Kind::kLambda && !in_functions) continue;
    if (expr->span == made->span) {
      waiting.insert(waiting.end(), expr->parts.begin(), expr->parts.end());
    } else if (!expr->parts.empty()) {
      operands.push_back(expr);
    }
  }
  return operands;
}

// Then one text stands both for what has run and for what has not.
bool RepeatsAnOperand(const Expr* made) {
  absl::flat_hash_set<std::pair<uint32_t, uint32_t>> seen;
  return std::ranges::any_of(
      OperandsIn(made, /*in_functions=*/true), [&](const Expr* operand) {
        return !seen.insert({operand->span.begin, operand->span.end}).second;
      });
}

bool HasWord(std::string_view text, std::string_view word) {
  const auto ends_word = [text](size_t at) {
    return at >= text.size() ||
           std::string_view(" \t\n()[]{},'`").find(text[at]) !=
               std::string_view::npos;
  };
  for (size_t at = text.find(word); at != std::string_view::npos;
       at = text.find(word, at + 1)) {
    if ((at == 0 || ends_word(at - 1)) && ends_word(at + word.size())) {
      return true;
    }
  }
  return false;
}

class Editor {
 public:
  explicit Editor(const Site* site)
      : site_(site), context_(site->pending->context) {}

  Remainder Run() {
    const std::vector<Link> path = PathTo(site_);
    Span alone = context_;  // It may be a body, with no form around it.
    for (auto form = path.begin(); form != path.end();) {
      // A macro gives the span of its use to all that it makes.
      const Span& span = form->expr->span;
      const auto end = std::find_if(form, path.end(), [&](const Link& link) {
        return link.expr->span != span;
      });
      const Span& inner = end != path.end() ? end->expr->span : site_->span;
      const std::span<const Link> links(std::exchange(form, end), end);
      if (span == site_->span) break;
      if (!context_.Contains(span) && inner.Contains(context_)) continue;
      if (context_.Contains(span) && span.Contains(inner) &&
          std::ranges::all_of(links, &Link::is_tail) && !HidesAName(links)) {
        Replace(span.begin, inner.begin, "");
        Replace(inner.end, span.end, "");
        alone = inner;
        continue;
      }
      Bracket(std::exchange(alone, {}));
      if (RepeatsAnOperand(links[0].expr)) break;
      ReplaceFinished(links);
    }
    return Apply();
  }

 private:
  struct Edit {
    uint32_t begin;
    uint32_t end;
    std::string text;
    const SavedValue* value = nullptr;
    bool is_name = false;
  };

  void Replace(uint32_t begin, uint32_t end, std::string text) {
    edits_.push_back({begin, end, std::move(text)});
  }
  void Replace(const Expr* expr, std::string text) {
    Replace(expr->span.begin, expr->span.end, std::move(text));
  }

  void Bracket(const Span& body) {
    if (body.source == nullptr || FormsIn(body).size() < 2) return;
    Replace(body.begin, body.begin, "(begin ");
    Replace(body.end, body.end, ")");
  }

  bool IsBeforeHole(const Expr* expr) const {
    return context_.Contains(expr->span) && expr->span.begin < expr->span.end &&
           expr->span.end <= site_->span.begin;
  }

  // Without this form, a name that it binds would pass for one outside it.
  bool HidesAName(std::span<const Link> links) const {
    constexpr size_t kMostSearched = 1000;
    const Span& form = links[0].expr->span;
    const std::string_view source = context_.source->text;
    const std::string_view before =
        source.substr(context_.begin, form.begin - context_.begin);
    const std::string_view after =
        source.substr(form.end, context_.end - form.end);
    const auto is_used_outside = [&](const core::Variable* variable) {
      // No view shows more of the text.
      return variable->written &&
             (HasWord(before.substr(before.size() -
                                    std::min(before.size(), kMostSearched)),
                      variable->name->text()) ||
              HasWord(after.substr(0, kMostSearched), variable->name->text()));
    };
    return std::ranges::any_of(links, [&](const Link& link) {
      return std::ranges::any_of(link.expr->Binds(), is_used_outside);
    });
  }

  void ReplaceFinished(std::span<const Link> links) {
    // What has run in a macro's loop will run again.
    bool loops = site_->lambda->self != nullptr &&
                 site_->lambda->expr->span == links[0].expr->span;
    for (const Link& link : links) {
      loops = loops || link.enters_loop();
      if (loops && link.expr->kind != Kind::kCall) continue;
      for (size_t i = 0; i < link.part; ++i) {
        // The other branch was never begun.
        if (link.expr->kind == Kind::kIf && i > 0) continue;
        ReplacePart(link, link.expr->parts[i]);
      }
    }
  }

  void ReplacePart(const Link& link, const Expr* done) {
    const Expr* expr = link.expr;
    if (done->span == expr->span) {
      for (const Expr* operand : OperandsIn(done, /*in_functions=*/false)) {
        if (IsBeforeHole(operand)) Replace(operand, "_");
      }
    } else if (!IsBeforeHole(done)) {
      return;
    } else if (expr->kind == Kind::kIf) {
      Replace(done, link.part == 1 ? "#t" : "#f");
    } else if (expr->kind == Kind::kSequence && !done->defines) {
      // Only the user's own sequence keeps its shape with a form less.
      const bool is_users = std::ranges::none_of(
          expr->parts,
          [&](const Expr* each) { return each->span == expr->span; });
      Replace(done, is_users ? "" : "_");
    } else {
      ReplaceByValue(done->defines ? done->parts[0] : done,
                     /*is_needed=*/expr->kind == Kind::kCall);
    }
  }

  const SavedValue* SavedFor(const Expr* expr) const {
    for (const SavedValue& saved : site_->pending->saved) {
      if (saved.begin == expr->span.begin && saved.end == expr->span.end) {
        return &saved;
      }
    }
    return nullptr;
  }

  // A value that is needed and was not saved is a constant or some variable's.
  void ReplaceByValue(const Expr* done, bool is_needed) {
    if (done->kind == Kind::kLambda) return;
    const Expr* last = done;
    while (last->Forwards() && last->kind != Kind::kIf) last = last->body();
    if (const SavedValue* saved = SavedFor(done)) {
      const bool is_name = std::ranges::none_of(done->span.text(), IsOpener);
      edits_.push_back({done->span.begin, done->span.end, "", saved, is_name});
    } else if (last->kind == Kind::kSetLocal ||
               last->kind == Kind::kSetGlobal) {
      Replace(done, Describe(Value::Unit()));
    } else if (last->kind == Kind::kConstant) {
      // One that a macro supplied has no text of its own.
      const Value value = last->value;
      Replace(done, last == done
                        ? std::string(done->span.text())
                        : (NeedsQuote(value) ? "'" : "") + Describe(value));
    } else if (!is_needed && last->kind != Kind::kLocal) {
      Replace(done, "_");
    }
  }

  Remainder Apply() {
    const Span& hole = site_->span;
    Replace(hole.begin, hole.end, "");
    std::ranges::sort(edits_, {}, [](const Edit& edit) {
      return std::pair(edit.begin, edit.end);
    });
    const std::string_view source = context_.source->text;
    const Language* language = context_.source->language;
    Remainder remainder;
    std::string text;
    uint32_t at = context_.begin;
    for (const Edit& edit : edits_) {
      if (edit.begin < at) continue;
      text += source.substr(at, edit.begin - at);
      text += edit.text;
      at = edit.end;
      if (edit.value != nullptr ||
          (edit.begin == hole.begin && edit.end == hole.end)) {
        remainder.before.push_back(
            {PartOfLine(std::exchange(text, ""), language), edit.value,
             edit.is_name ? source.substr(edit.begin, edit.end - edit.begin)
                          : ""});
      }
    }
    text += source.substr(at, context_.end - at);
    remainder.after = PartOfLine(text, language);
    return remainder;
  }

  const Site* site_;
  const Span& context_;
  std::vector<Edit> edits_;
};

}  // namespace

SyntaxList FormsIn(const Span& span) {
  if (span.source->language->grammar != Grammar::kExpander) return {};
  Result<SyntaxList> forms = ReadForms(span);
  return forms.ok() ? *forms : SyntaxList();
}

// With a hole on each side, the spaces at its ends come out right.
std::string PartOfLine(std::string_view code, const Language* language) {
  const std::string line =
      OnOneLine(absl::StrCat("[]", std::string(code), "[]"), language);
  return line.substr(2, line.size() - 4);
}

Remainder RemainderAt(const Site* site) { return Editor(site).Run(); }

}  // namespace funclang
