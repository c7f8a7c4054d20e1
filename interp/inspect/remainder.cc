#include "interp/inspect/remainder.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <utility>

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

bool IsSeveralForms(const Span& span) {
  if (span.source == nullptr ||
      span.source->language->grammar != Grammar::kExpander) {
    return false;
  }
  Result<SyntaxList> forms = ReadForms(span);
  return forms.ok() && forms->size() > 1;
}

// Whether its text says as much as its value would.
bool StandsForItself(const Expr* expr) {
  return expr->kind == Kind::kConstant || expr->kind == Kind::kLocal ||
         expr->kind == Kind::kLambda;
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
          std::ranges::all_of(links, &Link::is_tail)) {
        Replace(span.begin, inner.begin, "");
        Replace(inner.end, span.end, "");
        alone = inner;
        continue;
      }
      Bracket(std::exchange(alone, {}));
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
    if (!IsSeveralForms(body)) return;
    Replace(body.begin, body.begin, "(begin ");
    Replace(body.end, body.end, ")");
  }

  bool IsBeforeHole(const Expr* expr) const {
    return context_.Contains(expr->span) && expr->span.begin < expr->span.end &&
           expr->span.end <= site_->span.begin;
  }

  void ReplaceFinished(std::span<const Link> links) {
    // What has run in a loop will run again.
    const bool loops = std::ranges::any_of(links, &Link::enters_loop);
    for (const auto& [expr, part] : links) {
      if (loops && expr->kind != Kind::kCall) continue;
      for (size_t i = 0; i < part; ++i) {
        const Expr* done = expr->parts[i];
        if (!IsBeforeHole(done)) continue;
        if (expr->kind == Kind::kIf) {
          if (i == 0) Replace(done, part == 1 ? "#t" : "#f");
        } else if (expr->kind == Kind::kSequence && !done->defines) {
          // Only the user's own sequence keeps its shape with a form less.
          const bool is_users = std::ranges::none_of(
              expr->parts,
              [&](const Expr* each) { return each->span == expr->span; });
          Replace(done, is_users ? "" : "_");
        } else {
          ReplaceByValue(done);
        }
      }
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

  void ReplaceByValue(const Expr* done) {
    if (done->defines) done = done->parts[0];
    if (done->kind == Kind::kLambda) return;
    const Expr* last = done;
    const SavedValue* saved = SavedFor(last);
    while (saved == nullptr && last->Forwards() && last->kind != Kind::kIf) {
      last = last->body();
      saved = SavedFor(last);
    }
    if (saved != nullptr) {
      const bool is_name = std::ranges::none_of(done->span.text(), IsOpener);
      edits_.push_back({done->span.begin, done->span.end, "", saved, is_name});
    } else if (last->kind == Kind::kSetLocal ||
               last->kind == Kind::kSetGlobal) {
      Replace(done, Describe(Value::Unit()));
    } else if (StandsForItself(last)) {
      Replace(done, std::string(last->span.text()));
    } else {
      Replace(done, "_");
    }
  }

  // With a hole on each side, the spaces at its ends come out right.
  std::string OneLine(const std::string& text) const {
    const std::string line =
        OnOneLine(absl::StrCat("[]", text, "[]"), context_.source->language);
    return line.substr(2, line.size() - 4);
  }

  Remainder Apply() {
    const Span& hole = site_->span;
    Replace(hole.begin, hole.end, "");
    std::ranges::sort(edits_, {}, [](const Edit& edit) {
      return std::pair(edit.begin, edit.end);
    });
    const std::string_view source = context_.source->text;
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
            {OneLine(std::exchange(text, "")), edit.value,
             edit.is_name ? source.substr(edit.begin, edit.end - edit.begin)
                          : ""});
      }
    }
    remainder.after = OneLine(text += source.substr(at, context_.end - at));
    return remainder;
  }

  const Site* site_;
  const Span& context_;
  std::vector<Edit> edits_;
};

}  // namespace

Remainder RemainderAt(const Site* site) { return Editor(site).Run(); }

}  // namespace funclang
