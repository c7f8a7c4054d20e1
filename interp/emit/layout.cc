#include "interp/emit/layout.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "gc/heap.h"
#include "interp/print/printer.h"
#include "interp/runtime/objects.h"
#include "interp/support/task.h"

namespace funclang::emit {
namespace {

constexpr size_t kLineWidth = 80;
// CPS nests once for every call, and the indent must not grow for ever.
constexpr size_t kDeepestIndent = 48;

bool HasBody(std::string_view keyword) {
  return keyword == "lambda" || keyword == "define" ||
         keyword.starts_with("let");
}

class Writer {
 public:
  explicit Writer(const StretchSink& stretches) : stretches_(stretches) {}

  Task<> Write(const Text* text) {
    const Span outer = origin_;
    if (text->origin.source != nullptr) BeginStretch(text->origin);
    if (text->is_list) {
      co_await WriteList(text);
    } else {
      out_ += text->word;
    }
    if (text->origin.source != nullptr) BeginStretch(outer);
  }

  std::string Finish() {
    out_ += '\n';
    BeginStretch({});
    return std::move(out_);
  }

 private:
  void BeginStretch(const Span& origin) {
    if (stretches_ && told_ < out_.size()) {
      stretches_(std::string_view(out_).substr(told_), origin_);
    }
    told_ = out_.size();
    origin_ = origin;
  }

  Task<> WriteList(const Text* text) {
    const size_t start = out_.size() - line_start_;
    const bool fits = start + text->width <= kLineWidth;
    const bool has_head = !text->items.empty() && !text->items[0]->is_list;
    size_t indent = start + 1;
    size_t on_first_line = 1;
    if (has_head) {
      const Text* head = text->items[0];
      const bool aligned = head->word == "if";
      // A long operand goes on the next line, and not far to the right.
      const bool beside = aligned || HasBody(head->word) ||
                          (text->items.size() > 1 && !text->items[1]->is_list);
      indent = start + (aligned ? head->width + 2 : 2);
      on_first_line = beside ? 2 : 1;
    }
    out_ += '(';
    for (size_t i = 0; i < text->items.size(); ++i) {
      if (!fits && i >= on_first_line) {
        out_ += '\n';
        line_start_ = out_.size();
        out_.append(std::min(indent, kDeepestIndent), ' ');
      } else if (i > 0) {
        out_ += ' ';
      }
      co_await Write(text->items[i]);
    }
    out_ += ')';
  }

  const StretchSink& stretches_;
  std::string out_;
  size_t line_start_ = 0;
  size_t told_ = 0;
  Span origin_;  // Of the text from there on.
};

}  // namespace

const Text* Atom(std::string_view word) {
  return new (gc::kHeap) Text{.word = gc::CopyText(word), .width = word.size()};
}

const Text* List(const Texts& items) {
  auto* list = gc::New<Text>();
  list->is_list = true;
  list->items.assign(items.begin(), items.end());
  list->width = items.size() + 1;
  for (const Text* item : items) list->width += item->width;
  return list;
}

const Text* Apply(std::string_view keyword, Texts operands) {
  operands.insert(operands.begin(), Atom(keyword));
  return List(operands);
}

const Text* Literal(Value value) {
  if (value == Value::Unit()) return Apply("begin", {});
  if (value == Value::Absent()) return Atom("'<absent>");
  if (value == Value::Unbound()) return Atom("'<undefined>");
  if (value.is_number() && std::isinf(value.number())) {
    return Atom(value.number() > 0 ? "1e999" : "-1e999");
  }
  if (value == Value::Number(-0.0) && !SpokenStyle().shows_exactness) {
    return Atom("-0");
  }
  return Atom((NeedsQuote(value) ? "'" : "") + ToText(value, SpokenStyle()));
}

const Text* From(const Span& origin, const Text* text) {
  if (!origin.in_user_code() || text->origin.source != nullptr) return text;
  auto* copy = gc::New<Text>(*text);
  copy->origin = origin;
  return copy;
}

std::string LayOut(const Text* text, const StretchSink& stretches) {
  Writer writer(stretches);
  RunTask(writer.Write(text));
  return writer.Finish();
}

std::string Names::Fresh(const std::string& wanted) {
  std::string name = wanted;
  while (!taken_.insert(name).second) {
    name = absl::StrCat(
        wanted, wanted.size() == 1 && absl::ascii_isalpha(wanted[0]) ? "" : "_",
        ++last_suffix_[wanted]);
  }
  given_.push_back(name);
  return name;
}

void Names::ReleaseSince(size_t mark) {
  for (; given_.size() > mark; given_.pop_back()) taken_.erase(given_.back());
  last_suffix_.clear();
}

}  // namespace funclang::emit
