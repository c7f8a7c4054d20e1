#include "interp/syntax/nesting_reader.h"

#include <array>
#include <bit>
#include <span>
#include <utility>

#include "absl/strings/str_cat.h"
#include "gc/heap.h"
#include "gc/safepoint.h"
#include "interp/syntax/balance.h"
#include "interp/text/lexical.h"

namespace funclang {

Result<SyntaxList> NestingReader::Read(size_t most_forms, size_t deepest) {
  // The collector cannot see into `open_`, which is copied as it grows.
  const gc::CollectionsPostponed unseen;
  gc::Outside room;
  while (!error_ && form_count_ < most_forms &&
         (at_ = SkipBlank(text_, at_, source_->language)) < text_.size()) {
    ReadToken();
    if (open_.size() > deepest) return NestingTooDeep(open_.back().span);
    if (gc::StopRequested() ||
        !room.Resize(3 * std::bit_ceil(open_.size() + 1) / 2 * sizeof(Open))) {
      return Diagnostic{.fault = Fault::kStopped};
    }
  }
  if (!error_ && !open_.empty()) {
    if (!open_.back().is_prefix()) return ExplainUnclosed(open_.back().span);
    FailEmptyPrefix(open_.back(), Fault::kIncomplete);
  }
  if (error_) return *std::move(error_);
  return std::move(items_);
}

Span NestingReader::Take(size_t bytes) {
  at_ += bytes;
  return {source_, static_cast<uint32_t>(at_ - bytes),
          static_cast<uint32_t>(at_)};
}

bool NestingReader::MayCopy(const Span& token) {
  return gc::Outside().Resize(gc::Bytes{3} * token.text().size());
}

void NestingReader::Fail(Diagnostic diagnostic) {
  if (!error_) error_ = std::move(diagnostic);
}

void NestingReader::Fail(Span span, std::string message, Fault fault) {
  Fail({.fault = fault, .span = span, .message = std::move(message)});
}

void NestingReader::FailEmptyPrefix(const Open& prefix, Fault fault) {
  Fail(prefix.span,
       "Nothing follows this " + std::string(prefix.kind == Opened::kQuote
                                                 ? "quote"
                                                 : prefix.span.text()),
       fault);
}

void NestingReader::Begin(Opened kind, const Span& span) {
  open_.push_back({kind, span, template_depth(), items_.size()});
}

void NestingReader::BeginPrefix(const char* keyword, const Span& span,
                                int deeper) {
  open_.push_back({Opened::kQuote, span, template_depth() + deeper,
                   items_.size(), keyword});
}

bool NestingReader::ReadBracket() {
  const char c = text_[at_];
  if (IsOpener(c)) Begin(Opened::kList, Take(1));
  if (IsCloser(c)) Close(Take(1));
  return IsOpener(c) || IsCloser(c);
}

bool NestingReader::ReadQuote() {
  struct Quote {
    std::string_view token;
    const char* keyword;
    int deeper;
  };
  static constexpr std::array<Quote, 8> kQuotes = {
      {{"'", "quote", 0},
       {"`", "quasiquote", 1},
       {",@", "unquote-splicing", -1},
       {",", "unquote", -1},
       {"#'", "syntax", 0},
       {"#`", "quasisyntax", 0},
       {"#,@", "unsyntax-splicing", 0},
       {"#,", "unsyntax", 0}}};
  for (const Quote& quote : kQuotes) {
    if (text_[at_] != quote.token[0] || !rest().starts_with(quote.token)) {
      continue;
    }
    BeginPrefix(quote.keyword, Take(quote.token.size()), quote.deeper);
    return true;
  }
  return false;
}

std::optional<Span> NestingReader::TakeQuoted() {
  const std::string quote(1, text_[at_]);
  if (const size_t end = EndOfString(text_, at_);
      end != std::string_view::npos) {
    const Span quoted = Take(end - at_);
    if (!multiline_string_ &&
        quoted.text().find('\n') != std::string_view::npos) {
      multiline_string_ = quoted.begin;
    }
    return MayCopy(quoted) ? std::optional(quoted) : std::nullopt;
  }
  // One lost quote turns all later strings inside out.
  if (quote == "\"") at_ = multiline_string_.value_or(at_);
  const size_t curly = rest().substr(0, rest().find('\n')).find("\u201D");
  if (curly != std::string_view::npos) {
    at_ += curly;
    Fail(Take(3), DescribeStrayCharacter(U'\u201D'));
  } else {
    Fail(Take(1),
         absl::StrCat("Unclosed ", quote == "|" ? "name" : "string", ": this ",
                      quote, " is missing its closing ", quote),
         Fault::kIncomplete);
  }
  return std::nullopt;
}

bool NestingReader::DropQuote() {
  const auto quotes = [this](const Open& open) {
    if (open.kind == Opened::kQuote) {
      return open.keyword == std::string_view("quote");
    }
    const size_t end =
        &open == &open_.back() ? items_.size() : (&open)[1].first_item;
    return open.first_item < end && items_[open.first_item]->Spells("quote");
  };
  if (!open_.empty() && open_.back().is_prefix() && quotes(open_.back())) {
    open_.pop_back();
  }
  return template_depth() == 0 && std::ranges::none_of(open_, quotes);
}

void NestingReader::AddDot(const Span& span) {
  if (open_.empty() || open_.back().first_item == items_.size() ||
      open_.back().dot || open_.back().kind != Opened::kList) {
    Fail(span, "Misplaced dot: it goes before the last item, as in (a . b)");
    return;
  }
  open_.back().dot = items_.size() - open_.back().first_item;
}

void NestingReader::Close(const Span& closer) {
  if (open_.empty()) return Fail(ExplainStrayCloser(closer));
  const Open list = open_.back();
  open_.pop_back();
  if (list.is_prefix()) return FailEmptyPrefix(list, Fault::kError);
  if (closer.text()[0] != CloserFor(list.span.text()[0])) {
    return Fail(ExplainMismatch(list.span, closer));
  }
  const auto items = std::span(items_).subspan(list.first_item);
  if (list.dot && *list.dot + 1 != items.size()) {
    return Fail(closer,
                "Misplaced dot: exactly one item follows it, as in (a . b)");
  }
  const Span span = {source_, list.span.begin, closer.end};
  if (list.kind == Opened::kBytes) {
    return AddBytes(list.first_item, {source_, span.begin - 3, span.end});
  }
  const Syntax* node =
      Syntax::List(items.first(list.dot.value_or(items.size())),
                   list.dot ? items.back() : nullptr, span,
                   closer.text() == "]" && language().lexis != Lexis::kScheme);
  items_.resize(list.first_item);
  Add(list.kind == Opened::kVector
          ? Syntax::Vector(node, {source_, span.begin - 1, span.end})
          : node);
}

void NestingReader::AddBytes(size_t first_item, const Span& span) {
  std::string bytes;
  for (const Syntax* item : std::span(items_).subspan(first_item)) {
    if (!item->is_constant() || !item->value().is_integer() ||
        !std::in_range<uint8_t>(item->value().integer())) {
      return Fail(item->span(),
                  "A bytevector holds whole numbers from 0 to 255");
    }
    bytes += static_cast<char>(item->value().integer());
  }
  items_.resize(first_item);
  AddConstant(Bytevector::New(bytes), span);
}

void NestingReader::AddConstant(Value value, const Span& span) {
  Syntax* node = Syntax::Constant(value, span);
  node->verbatim = true;
  Add(node);
}

void NestingReader::Add(const Syntax* node) {
  while (!open_.empty() && open_.back().is_prefix()) {
    const Open prefix = open_.back();
    open_.pop_back();
    if (prefix.kind == Opened::kComment) return;
    if (prefix.kind == Opened::kLabel) {
      node = Labelled(prefix.span, node);
      continue;
    }
    Syntax* keyword = Syntax::Name(prefix.keyword, prefix.span);
    keyword->verbatim = true;
    node = Syntax::List(std::array<const Syntax*, 2>{keyword, node}, nullptr,
                        {source_, prefix.span.begin, node->span().end});
  }
  if (open_.empty()) ++form_count_;
  AddWithinLimit(items_, node);
}

}  // namespace funclang
