#include "interp/inspect/pending_work.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <string_view>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "interp/inspect/variables.h"
#include "interp/print/printer.h"
#include "interp/text/number_text.h"
#include "interp/text/unicode.h"

namespace funclang {
namespace {

// In code points: of a value, and of the source on each side of the hole.
constexpr size_t kLongestValue = 40;
constexpr size_t kLongestSide = 100;
constexpr size_t kMostVariables = 12;

// Which operands of a form run inside the mark that it sets.
struct Operator {
  std::string_view name;
  size_t first;
  enum : uint8_t { kToTheEnd, kAlone, kAsFunction } extent;
};

constexpr auto kOperators = std::to_array<Operator>({
    {"reset", 1, Operator::kToTheEnd},
    {"prompt", 1, Operator::kToTheEnd},
    {"reset0", 1, Operator::kToTheEnd},
    {"prompt0", 1, Operator::kToTheEnd},
    {"reset-at", 2, Operator::kToTheEnd},
    {"prompt-at", 2, Operator::kToTheEnd},
    {"reset0-at", 2, Operator::kToTheEnd},
    {"prompt0-at", 2, Operator::kToTheEnd},
    {"guard", 2, Operator::kToTheEnd},
    {"parameterize", 2, Operator::kToTheEnd},
    {"let/ec", 2, Operator::kToTheEnd},
    {"with-continuation-mark", 3, Operator::kToTheEnd},
    {"first-solution", 1, Operator::kToTheEnd},
    {"all-solutions", 1, Operator::kToTheEnd},
    {"handle", 1, Operator::kAlone},
    {"call/ec", 1, Operator::kAsFunction},
    {"call-with-prompt", 2, Operator::kAsFunction},
    {"dynamic-wind", 2, Operator::kAsFunction},
    {"with-exception-handler", 2, Operator::kAsFunction},
});

Span ToTheEnd(const Syntax* form, size_t first) {
  return {form->span().source, form->at(first)->span().begin,
          form->at(form->length() - 1)->span().end};
}

// Empty if the form is none of ours, such as a macro of the user's.
Span BodyOf(const Syntax* form) {
  for (const Operator& known : kOperators) {
    if (form->length() <= known.first || !form->first()->Spells(known.name)) {
      continue;
    }
    if (known.extent == Operator::kToTheEnd) return ToTheEnd(form, known.first);
    const Syntax* operand = form->at(known.first);
    const bool is_lambda = known.extent == Operator::kAsFunction &&
                           operand->length() > 2 &&
                           operand->first()->Spells("lambda");
    return is_lambda ? ToTheEnd(operand, 2) : operand->span();
  }
  return {};
}

// For a form that has no place for the hole.
PendingWork Inside(const Span& form) {
  return {.after = " inside " + OnOneLine(form.text(), form.source->language),
          .whole = form};
}

PendingWork Around(const Span& hole, const Span& whole) {
  const Language* language = whole.source->language;
  const Span start = {whole.source, whole.begin, hole.begin};
  const Span end = {whole.source, hole.end, whole.end};
  return {.before = PartOfLine(start.text(), language),
          .after = PartOfLine(end.text(), language),
          .hole = hole,
          .whole = whole};
}

void AddVariable(std::vector<std::string>& variables, const std::string& one) {
  if (variables.size() > kMostVariables ||
      std::ranges::find(variables, one) != variables.end()) {
    return;
  }
  variables.push_back(variables.size() < kMostVariables ? one : "...");
}

}  // namespace

std::string PendingWork::Before() const {
  return AbbreviateStart(before, kLongestSide);
}

std::string PendingWork::After() const {
  return Abbreviate("[]" + after, kLongestSide).substr(2);
}

std::string PendingWork::Comment() const {
  return absl::StrCat(place, variables.empty() ? "" : ", with ",
                      absl::StrJoin(variables, ", "), note.empty() ? "" : ", ",
                      note);
}

bool PendingWork::Absorb(const PendingWork& outer) {
  if (whole.source == nullptr) return false;
  // A macro that sets a mark may leave frames of its own on either side.
  if (whole == outer.whole && is_mark != outer.is_mark &&
      (outer.is_mark ? function != outer.function
                     : outer.hole.source == nullptr)) {
    is_mark = outer.is_mark;
    function = outer.function;
    return true;
  }
  if (hole.source == nullptr || !outer.hole.Contains(whole)) return false;
  // The body of a form such as let/cc is a function only to the compiler.
  const bool is_body = function->role == core::Lambda::Role::kIntroduced &&
                       function->self == nullptr && function != outer.function;
  if (!outer.is_mark && !is_body && !(is_mark && whole == outer.hole)) {
    return false;
  }
  before.insert(0, outer.before);
  after += outer.after;
  for (const std::string& each : outer.variables) AddVariable(variables, each);
  if (!note.empty() && !outer.note.empty()) note += ", ";
  note += outer.note;
  may_change = may_change || outer.may_change;
  whole = outer.whole;
  is_mark = outer.is_mark;
  function = outer.function;
  return true;
}

PendingWork PieceDescriber::Describe(const Piece& piece) {
  if (piece.mark != nullptr) return OfMark(piece.mark);
  if (piece.function == nullptr) return OfCall(piece.site, piece.frame);
  return {
      .before = absl::StrCat("(", std::string(piece.function->DisplayName()),
                             " ... "),
      .after = " ...)",
      .place = absl::StrCat("in the library, ", FormatCount(piece.frame_count),
                            piece.frame_count == 1 ? " frame" : " frames")};
}

const PieceDescriber::Facts& PieceDescriber::FactsOf(const Site* site) {
  const auto [entry, fresh] = facts_.try_emplace(site);
  Facts& facts = entry->second;
  if (!fresh) return facts;
  facts.place = absl::StrCat("in ", std::string(site->lambda->DisplayName()),
                             " at ", DescribePlace(site->span));
  if (site->pending != nullptr && site->pending->context != site->span &&
      site->pending->context.Contains(site->span)) {
    facts.remainder = RemainderAt(site);
  }
  if (const SyntaxList forms = FormsIn(site->span); forms.size() == 1) {
    facts.body = BodyOf(forms[0]);
  }
  return facts;
}

std::string PieceDescriber::Show(Value value, PendingWork& work) const {
  work.may_change = work.may_change || CanChange(value);
  return funclang::Describe(AsShown(value), kLongestValue, /*display=*/false,
                            names_);
}

PendingWork PieceDescriber::OfCall(const Site* site, Frame* frame) {
  const Facts& facts = FactsOf(site);
  const Span& context = site->pending->context;
  PendingWork work;
  if (context == site->span) {
    work = Inside(context);  // A macro wrote the call.
  } else if (facts.remainder) {
    work = {
        .after = facts.remainder->after, .hole = site->span, .whole = context};
    for (const Remainder::Part& part : facts.remainder->before) {
      work.before += part.text;
      if (part.then_value == nullptr) continue;
      const Value value = part.then_value->Unboxed(frame->saved());
      work.may_change = work.may_change || part.then_value->boxed;
      work.before += value.is_procedure() && !part.variable.empty()
                         ? std::string(part.variable)
                         : (NeedsQuote(value) ? "'" : "") + Show(value, work);
    }
  }
  work.place = facts.place;
  work.function = site->lambda;
  const std::span<const SavedValue> all = site->pending->saved;
  for (const SavedValue& saved : all) {
    if (saved.name == nullptr) continue;
    work.may_change = work.may_change || saved.boxed;
    const Value value = saved.Unboxed(frame->saved());
    if (value == Value::Unbound()) continue;
    // They are in the order of their binding.
    const bool is_hidden =
        work.variables.size() < kMostVariables &&
        std::ranges::count(std::span(&saved, &all.back() + 1), saved.name,
                           &SavedValue::name) > 1;
    AddVariable(work.variables, (is_hidden ? "outer " : "") +
                                    saved.name->name() + " = " +
                                    Show(value, work));
  }
  return work;
}

PendingWork PieceDescriber::OfMark(const Mark* mark) {
  const Site* site = mark->origin;
  if (site == nullptr) {
    return {.after = " inside a " +
                     std::string(kRoleNames[static_cast<size_t>(mark->role)]),
            .place = "in the library"};
  }
  const Facts& facts = FactsOf(site);
  const Span& form = site->span;
  PendingWork work =
      facts.body.source == nullptr ? Inside(form) : Around(facts.body, form);
  work.place = facts.place;
  work.is_mark = true;
  work.function = site->lambda;
  if (mark->role == Role::kContinuationMark) {
    work.note = "marking " + Show(mark->value, work);
  } else if (mark->role == Role::kBinding &&
             form.text().starts_with("(parameterize")) {
    work.note = "binding " + Show(mark->value, work);
  }
  return work;
}

}  // namespace funclang
