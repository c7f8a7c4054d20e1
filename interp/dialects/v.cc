// V4:  n  x  +(a, b)  add1(a)  sub1(a)  zero?(a)  if a then b else c
//      let x = a y = b in e  proc(x, y) e  .f(a, b)  {a; b}
// V5:  also  letrec x = a y = b in e
// V6:  also  define x = e,  at top level

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "interp/dialects/dialects.h"
#include "interp/dialects/front_end.h"
#include "interp/syntax/reader.h"
#include "interp/text/lexical.h"
#include "interp/text/unicode.h"

namespace funclang {
namespace {

using core::Kind;

constexpr std::array<std::string_view, 9> kKeywords = {
    "if", "then", "else", "let", "in", "proc", "add1", "sub1", "zero?"};

bool IsDigit(char32_t c) { return c >= '0' && c <= '9'; }

bool IsLetter(char32_t c) {
  if (c < 0x80) {
    return absl::ascii_isalpha(static_cast<unsigned char>(c)) || c == '_';
  }
  return !IsWhiteSpace(c) && !IsControl(c) && !DescribeLookalike(c);
}

class V final : public FrontEnd {
 public:
  V(const Span& text, Module* module, PrimitiveLookup primitive)
      : FrontEnd(text, module, primitive),
        text_(text.source->text.substr(0, text.end)),
        token_{text.source, text.begin, text.begin} {
    Advance();
  }

  Result<Program> ParseAll() {
    Program program;
    while (!word().empty()) {
      if (auto error = ParseInto(program, TopLevel())) {
        if (error->hint.empty()) error->hint = missing_form_;
        return *error;
      }
    }
    return program;
  }

 private:
  std::string_view word() const { return token_.text(); }

  void Advance() {
    previous_end_ = token_.end;
    size_t end = SkipBlank(text_, token_.end, language());
    token_.begin = static_cast<uint32_t>(end);
    const auto peek = [&] {
      return end < text_.size() ? DecodeUtf8(text_.substr(end)) : CodePoint{};
    };
    const char32_t first = peek().value;
    end += peek().bytes;
    if (IsLetter(first)) {
      while (IsLetter(peek().value) || IsDigit(peek().value) ||
             peek().value == '?') {
        end += peek().bytes;
      }
    } else if (IsDigit(first) || first == '-') {
      while (IsDigit(peek().value)) ++end;
    }
    token_.end = static_cast<uint32_t>(end);
  }

  bool Accept(std::string_view wanted) {
    if (word() != wanted) return false;
    Advance();
    return true;
  }

  std::nullptr_t Expected(const std::string& what) {
    if (word().empty()) {
      return Fail({.fault = Fault::kIncomplete,
                   .span = {token_.source, previous_end_, previous_end_},
                   .message = "Expected " + what + ", but the text ends here"});
    }
    const char32_t first = DecodeUtf8(word()).value;
    return Fail({.span = token_,
                 .message = DescribeLookalike(first) || IsControl(first)
                                ? DescribeStrayCharacter(first)
                                : absl::StrCat("Expected ", what, ", got ",
                                               Abbreviate(word(), 40))});
  }

  void Expect(const char* wanted) {
    if (!Accept(wanted)) Expected(wanted);
  }

  bool AtLetrec() const {
    return word() == "letrec" && language()->grammar >= Grammar::kV5;
  }
  bool AtDefine() const {
    return word() == "define" && language()->grammar >= Grammar::kV6;
  }

  bool AtName() const {
    return !word().empty() && IsLetter(DecodeUtf8(word()).value) &&
           !AtLetrec() && !AtDefine() &&
           std::ranges::find(kKeywords, word()) == kKeywords.end();
  }

  const Symbol* TakeName() {
    const Symbol* name = Symbol::Intern(word());
    Advance();
    return name;
  }

  // The names that one let or proc binds.
  struct Names {
    std::vector<const Symbol*> in_order;
    absl::flat_hash_set<const Symbol*> all;
  };

  void TakeNewName(const char* form, Names& names) {
    const Span place = token_;
    names.in_order.push_back(TakeName());
    if (names.all.insert(names.in_order.back()).second) return;
    Fail({.span = place,
          .message = absl::StrCat(
              form, ": duplicate name: ", names.in_order.back()->name(),
              " is bound twice")});
  }

  Span Since(uint32_t begin) const {
    return {token_.source, begin, previous_end_};
  }

  Op OperatorHere() const {
    if (word() == "add1") return Op::kAddOne;
    if (word() == "sub1") return Op::kSubtractOne;
    if (word() == "zero?") return Op::kWholeIsZero;
    return ArithmeticOp(word());
  }

  Expr* Variable() {
    const Span place = token_;
    const Symbol* name = TakeName();
    if (std::string hint = WhereTheWordIs(name->text(), *language());
        !hint.empty() && AtName()) {
      missing_form_ = std::move(hint);
    }
    Expr* use = Reference(name, place);
    if (open_letrecs_ > 0) uses_[name].push_back({use, open_procs_});
    return use;
  }

  Variables BindHere(const Names& names) {
    Variables variables = Bind(names.in_order);
    for (const core::Variable* variable : variables) {
      bound_at_[variable] = previous_end_;
    }
    return variables;
  }

  // A letrec's procs may use a name before the parser has met its binding.
  // Outside them, the name keeps its outer meaning until then.
  void ClaimEarlierUses(core::Variable* variable, uint32_t letrec_begin) {
    std::vector<Use>& uses = uses_[variable->name];
    std::vector<Use> outer;
    for (; !uses.empty() && uses.back().expr->span.begin > letrec_begin;
         uses.pop_back()) {
      Expr* use = uses.back().expr;
      if (use->kind == Kind::kLocal &&
          bound_at_[use->variable] > letrec_begin) {
        continue;
      }
      if (uses.back().open_procs > open_procs_) {
        *use = *core::NewLocal(variable, use->span);
      } else {
        outer.push_back(uses.back());
      }
    }
    uses.insert(uses.end(), outer.rbegin(), outer.rend());
  }

  Task<Expr*> TopLevel() {
    const uint32_t begin = token_.begin;
    if (!AtDefine()) co_return co_await Expression(0);
    Advance();
    if (!AtName()) co_return Expected("a name to define");
    const Symbol* name = TakeName();
    Expect("=");
    Expr* value = co_await Expression(0);
    const Span whole = Since(begin);
    co_return core::NewSequence(std::array{Definition(name, value, whole),
                                           core::NewConstant(name, whole)},
                                whole);
  }

  Task<Expr*> Expression(size_t depth) {
    if (++depth > kMaxSourceNesting) co_return Fail(NestingTooDeep(token_));
    const Span first = token_;
    if (AtName()) co_return Variable();
    if (AtDefine()) {
      co_return Fail({.span = first,
                      .message = "define stands only at top level",
                      .hint = "let and letrec give local names"});
    }
    if (const std::optional<Value> number = ReadNumber(word(), *language())) {
      Advance();
      if (const std::string_view after = text_.substr(first.end);
          after.size() > 1 && after[0] == '.' && IsDigit(after[1])) {
        co_return Fail(
            {.span = first,
             .message = absl::AsciiStrToUpper(std::string(language()->name)) +
                        " has only whole numbers"});
      }
      co_return core::NewConstant(*number, first);
    }
    if (Accept("if")) co_return co_await If(first.begin, depth);
    if (Accept("let")) co_return co_await LetIn(first.begin, depth);
    if (Accept("letrec")) co_return co_await Letrec(first.begin, depth);
    if (Accept("proc")) co_return co_await Proc(first.begin, depth);
    if (Accept("{")) {
      const std::vector<Expr*> parts = co_await Separated(";", "}", depth);
      co_return core::NewSequence(parts, Since(first.begin));
    }
    if (Accept(".")) {
      Expr* function = co_await Expression(depth);
      std::vector<Expr*> parts = co_await Operands(depth);
      parts.insert(parts.begin(), function);
      co_return core::NewExpr(Kind::kCall, Since(first.begin), parts);
    }
    const Op op = OperatorHere();
    if (op == Op::kNone) co_return Expected("an expression");
    Advance();
    const std::vector<Expr*> operands = co_await Operands(depth);
    const size_t wanted = first.text().size() == 1 ? 2 : 1;
    if (operands.size() != wanted) {
      co_return Fail({.span = Since(first.begin),
                      .message = absl::StrFormat(
                          "Argument mismatch in call: %s takes %d, got %d",
                          std::string(first.text()), wanted, operands.size())});
    }
    co_return Operation(op, operands, Since(first.begin));
  }

  Task<std::vector<Expr*>> Separated(const char* separator, const char* closer,
                                     size_t depth) {
    std::vector<Expr*> parts;
    do {
      parts.push_back(co_await Expression(depth));
    } while (Accept(separator));
    if (!Accept(closer)) Expected(absl::StrCat(separator, " or ", closer));
    co_return parts;
  }

  Task<std::vector<Expr*>> Operands(size_t depth) {
    Expect("(");
    if (Accept(")")) co_return std::vector<Expr*>();
    co_return co_await Separated(",", ")", depth);
  }

  Task<Expr*> If(uint32_t begin, size_t depth) {
    Expr* test = co_await Expression(depth);
    Expect("then");
    Expr* consequent = co_await Expression(depth);
    Expect("else");
    Expr* alternative = co_await Expression(depth);
    co_return Choice(test, consequent, alternative, Since(begin));
  }

  Task<Expr*> LetIn(uint32_t begin, size_t depth) {
    Names names;
    std::vector<Expr*> values;
    while (AtName()) {
      TakeNewName("let", names);
      Expect("=");
      values.push_back(co_await Expression(depth));
    }
    if (!Accept("in")) co_return Expected("a name to bind, or in");
    const Variables variables = BindHere(names);
    Expr* body = co_await Expression(depth);
    co_return Let(variables, values, body, Since(begin));
  }

  Task<Expr*> Letrec(uint32_t begin, size_t depth) {
    Names names;
    std::vector<Expr*> values;
    Variables variables = Bind({});
    ++open_letrecs_;
    while (AtName()) {
      TakeNewName("letrec", names);
      Expect("=");
      values.push_back(co_await Expression(depth));
      variables.push_back(BindAnother(names.in_order.back()));
      bound_at_[variables.back()] = begin + 1;
      ClaimEarlierUses(variables.back(), begin);
    }
    --open_letrecs_;
    if (!Accept("in")) co_return Expected("a name to bind, or in");
    Expr* body = co_await Expression(depth);
    co_return Let(variables, values, body, Since(begin), Kind::kLetrec);
  }

  Task<Expr*> Proc(uint32_t begin, size_t depth) {
    Names names;
    Expect("(");
    if (!Accept(")")) {
      do {
        if (!AtName()) co_return Expected("a parameter's name");
        TakeNewName("proc", names);
      } while (Accept(","));
      Expect(")");
    }
    const Variables parameters = BindHere(names);
    ++open_procs_;
    Expr* body = co_await Expression(depth);
    --open_procs_;
    co_return Function(parameters, body, Since(begin));
  }

  std::string_view text_;
  Span token_;  // Empty at the end of the text.
  uint32_t previous_end_ = 0;
  // The hint for any error after what looked like a form of a later language.
  std::string missing_form_;

  struct Use {
    Expr* expr;
    size_t open_procs;
  };
  // Those in letrecs' values.
  absl::flat_hash_map<const Symbol*, std::vector<Use>> uses_;
  absl::flat_hash_map<const core::Variable*, uint32_t> bound_at_;
  size_t open_letrecs_ = 0;
  size_t open_procs_ = 0;
};

}  // namespace

Result<Program> ParseV(const Span& text, Module* module,
                       PrimitiveLookup primitive) {
  return V(text, module, primitive).ParseAll();
}

}  // namespace funclang
