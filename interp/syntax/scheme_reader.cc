#include "interp/syntax/scheme_reader.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "gc/heap.h"
#include "interp/numbers/exact_text.h"
#include "interp/runtime/cycles.h"
#include "interp/syntax/datum.h"
#include "interp/syntax/nesting_reader.h"
#include "interp/text/characters.h"
#include "interp/text/lexical.h"
#include "interp/text/unicode.h"

namespace funclang {
namespace {

constexpr size_t kNowhere = std::string_view::npos;

// A ' may be inside a name, as in k', which papers are fond of.
bool IsDelimiter(char32_t c) {
  static constexpr auto kInAscii = [] {
    std::array<bool, 0x80> table{};
    std::fill_n(table.begin(), ' ' + 1, true);
    for (const char each : std::string_view("()[]{}\";`,|\x7f")) {
      table[each] = true;
    }
    return table;
  }();
  return c < kInAscii.size() ? kInAscii[c] : IsWhiteSpace(c) || IsControl(c);
}

// #0=datum and #0#. A use inside the datum itself is first given a stand-in.
class DatumLabels {
 public:
  void Open(std::string_view digits) {
    ++open_count_;
    known_[std::string(digits)] = gc::New<Box>(Value::Unbound());
  }

  std::optional<Value> Use(std::string_view digits) {
    const auto found = known_.find(std::string(digits));
    if (found == known_.end()) return std::nullopt;
    Box* stand_in = found->second;
    if (stand_in->value != Value::Unbound()) return stand_in->value;
    stand_ins_.insert(Value(stand_in).bits());
    return stand_in;
  }

  // False if the datum is nothing but a label that is still open.
  bool Close(std::string_view digits, Value datum) {
    if (stand_ins_.contains(datum.bits())) return false;
    known_[std::string(digits)]->value = datum;
    if (--open_count_ == 0 && !stand_ins_.empty()) ReplaceStandIns(datum);
    return true;
  }

 private:
  void ReplaceStandIns(Value datum) {
    absl::flat_hash_set<uint64_t> seen;
    std::vector<Value*> places = {&datum};
    while (!places.empty()) {
      Value& place = *places.back();
      places.pop_back();
      if (stand_ins_.contains(place.bits())) place = place.As<Box>()->value;
      if (!seen.insert(place.bits()).second) continue;
      if (place.is_pair()) {
        Pair* pair = ToChange(place.pair());
        places.insert(places.end(), {&pair->car, &pair->cdr});
      }
      for (Value& item : ToChange(ContentsOf(place))) places.push_back(&item);
    }
    stand_ins_.clear();
  }

  absl::flat_hash_map<std::string, Box*> known_;
  absl::flat_hash_set<uint64_t> stand_ins_;
  size_t open_count_ = 0;
};

class SchemeReader final : public NestingReader {
 public:
  SchemeReader(const Span& span, bool folds_case, bool is_program)
      : NestingReader(span), folds_case_(folds_case), is_program_(is_program) {}

  bool folds_case() const { return folds_case_; }

 private:
  void ReadToken() override {
    if (ReadBracket() || ReadQuote()) return;
    if (rest()[0] == '#') return ReadSharp();
    if (rest()[0] != '"' && rest()[0] != '|') return ReadWord();
    const std::optional<Span> quoted = TakeQuoted();
    if (!quoted) return;
    const std::string text = Unescape(*quoted);
    quoted->text()[0] == '"' ? AddConstant(Literal(text), *quoted)
                             : Add(Syntax::Name(text, *quoted));
  }

  // Racket makes equal literals one string, and programs count on `eq?` for it.
  String* Literal(const std::string& text) {
    if (!is_program_ || !language().is_racket()) return String::New(text);
    String*& known = literals_[text];
    if (known == nullptr) known = String::New(text);
    return known;
  }

  // Racket's #hash((key . value) ...) is read as a use of the macro #hash.
  void ReadTable(const Span& word) {
    if (!DropQuote()) {
      return Fail(
          {.span = word,
           .message = "A table cannot be inside a quoted datum",
           .hint = "build the datum with list, and the table with hash"});
    }
    Begin(Opened::kList, Take(1));
    Add(Syntax::Name(word.text(), word));
  }

  // In Racket x'a is two words. It is no use there to end one with a '.
  bool BeginsRacketsQuote(size_t at) const {
    if (at == 0 || rest()[at] != '\'' || !language().is_racket()) return false;
    const size_t next = rest().find_first_not_of('\'', at);
    return next != kNowhere &&
           (IsOpener(rest()[next]) ||
            !IsDelimiter(DecodeUtf8(rest().substr(next)).value));
  }

  // The word that comes next, which is known to have `size` bytes or more.
  Span TakeWord(size_t size) {
    while (size < rest().size()) {
      if (const char c = rest()[size]; c > '\'' && c < 0x7F) {
        if (IsDelimiter(c)) break;
        ++size;
        continue;
      }
      const CodePoint next = DecodeUtf8(rest().substr(size));
      if (IsDelimiter(next.value) || BeginsRacketsQuote(size) ||
          (is_program_ && next.bytes > 1 && DescribeLookalike(next.value))) {
        break;
      }
      size += next.bytes;
    }
    return Take(size);
  }

  void ReadWord() {
    const Span span = TakeWord(0);
    if (!MayCopy(span)) return;
    if (span.text().empty()) {
      const CodePoint stray = DecodeUtf8(rest());
      Fail(Take(stray.bytes), DescribeStrayCharacter(stray.value));
    } else if (span.text() == ".") {
      AddDot(span);
    } else if (const std::optional<Value> number =
                   numbers::Parse(span.text())) {
      AddConstant(*number, span);
    } else {
      Add(folds_case_ ? Syntax::Name(FoldCase(span.text()), span)
                      : Syntax::Name(span.text(), span));
    }
  }

  void ReadSharp() {
    const std::string_view text = rest();
    const size_t digits_end =
        std::min(text.find_first_not_of("0123456789", 1), text.size());
    const std::string_view after_digits =
        digits_end > 1 ? text.substr(digits_end, 1) : "";
    if (text.starts_with("#(") || text.starts_with("#u8(") ||
        text.starts_with("#U8(")) {
      Take(text.find('('));
      Begin(text[1] == '(' ? Opened::kVector : Opened::kBytes, Take(1));
    } else if (text.starts_with("#;")) {
      Begin(Opened::kComment, Take(2));
    } else if (text.starts_with("#|")) {
      Fail(Take(2), "Unclosed comment: this #| is missing its |#",
           Fault::kIncomplete);
    } else if (text.starts_with("#\\") && text.size() > 2) {
      ReadCharacter();
    } else if (after_digits == "=") {
      labels_.Open(text.substr(1, digits_end - 1));
      Begin(Opened::kLabel, Take(digits_end + 1));
    } else if (after_digits == "#") {
      const std::optional<Value> datum =
          labels_.Use(text.substr(1, digits_end - 1));
      const Span span = Take(digits_end + 1);
      datum ? Add(Syntax::Constant(*datum, span))
            : Fail(span, "No earlier datum has this label");
    } else {
      ReadSharpWord(TakeWord(1));
    }
  }

  void ReadSharpWord(const Span& span) {
    if (!MayCopy(span)) return;
    const std::string word = absl::AsciiStrToLower(std::string(span.text()));
    if (word == "#t" || word == "#true" || word == "#f" || word == "#false") {
      AddConstant(Value::Boolean(word[1] == 't'), span);
    } else if (word == "#!fold-case" || word == "#!no-fold-case") {
      folds_case_ = word == "#!fold-case";
    } else if (word == "#!eof" && is_program_ && is_at_top_level() &&
               span.source->is_file) {
      Take(
          rest().size());  // As in Chez, whose users keep their notes after it.
    } else if (word == "#!eof") {
      AddConstant(Value::Eof(), span);
    } else if (word.starts_with("#:")) {
      Add(Syntax::Name(span.text(), span));
    } else if (word == "#lang" && is_program_) {
      // It has chosen the language already: see choose_language.h.
      Take(std::min(rest().find_first_not_of(" \t"), rest().size()));
      TakeWord(0);
    } else if (const std::optional<Value> number = numbers::Parse(word)) {
      AddConstant(*number, span);
    } else if (word.starts_with("#hash") && rest().starts_with('(') &&
               is_program_ && language().is_racket()) {
      ReadTable(span);
    } else if ((word == "#rx" || word == "#px") && rest().starts_with('"')) {
      if (!is_program_ || !DropQuote()) {
        return Fail(span, "There are no regular expressions");
      }
      // As a call, it is an error only if it is reached.
      BeginPrefix("regexp", span);
    } else if (word != "#!r6rs" && word != "#!r7rs") {
      Fail(span, "Unknown syntax " + Abbreviate(span.text(), 40));
    }
  }

  void ReadCharacter() {
    const CodePoint first = DecodeUtf8(rest().substr(2));
    const Span span = IsDelimiter(first.value) ? Take(2 + first.bytes)
                                               : TakeWord(2 + first.bytes);
    const std::string_view name = span.text().substr(2);
    const std::optional<char32_t> c = CharacterNamed(name);
    c ? AddConstant(Value::Character(*c), span)
      : Fail(span, "Unknown character " + Abbreviate(span.text(), 40));
  }

  const Syntax* Labelled(const Span& label, const Syntax* datum) override {
    const Value value = ToDatum(datum);
    if (!labels_.Close(label.text().substr(1, label.text().size() - 2),
                       value)) {
      Fail(label, "This label stands for nothing but a label");
    }
    return Syntax::Constant(value,
                            {label.source, label.begin, datum->span().end});
  }

  // Appends what the text after a backslash means, and gives its size, or zero.
  size_t AppendEscape(std::string_view text, std::string& result) const {
    const bool is_racket = language().is_racket();
    if (const std::string_view octal = text.substr(
            0, std::min<size_t>(3, text.find_first_not_of("01234567")));
        is_racket && !octal.empty()) {
      result += EncodeUtf8(
          static_cast<char32_t>(std::stoi(std::string(octal), nullptr, 8)));
      return octal.size();
    }
    constexpr std::string_view kLetters = "\"\\|'ntrabfve0";
    constexpr std::string_view kMeanings("\"\\|'\n\t\r\a\b\f\v\x1b\0",
                                         kLetters.size());
    if (const size_t letter = kLetters.find(text[0]); letter != kNowhere) {
      result += kMeanings[letter];
      return 1;
    }
    if (text[0] == 'x' || text[0] == 'X' || text[0] == 'u') {
      const size_t most = text[0] == 'u' ? 4 : is_racket ? 2 : 8;
      const std::string_view start = text.substr(1, most);
      const std::string_view digits =
          start.substr(0, start.find_first_not_of("0123456789abcdefABCDEF"));
      const std::optional<char32_t> c = CharacterFromHex(digits);
      if (!c) return 0;
      result += EncodeUtf8(*c);
      return 1 + digits.size() +
             (text[0] != 'u' && !is_racket &&
                      text.substr(1 + digits.size()).starts_with(';')
                  ? 1
                  : 0);
    }
    const size_t line_end = text.find_first_not_of(" \t");
    const size_t size = LineEndSize(text, line_end);
    if (size == 0) return 0;
    if (is_racket) return line_end + size;
    return std::min(text.find_first_not_of(" \t", line_end + size),
                    text.size());
  }

  std::string Unescape(const Span& quoted) {
    const std::string_view text =
        quoted.text().substr(0, quoted.text().size() - 1);
    std::string result;
    for (size_t at = 1; at < text.size(); ++at) {
      if (IsLineEnd(text[at])) {
        result += '\n';
        at += LineEndSize(text, at) - 1;
      } else if (text[at] != '\\') {
        result += text[at];
      } else if (const size_t size = AppendEscape(text.substr(at + 1), result);
                 size > 0) {
        at += size;
      } else {
        const auto begin = static_cast<uint32_t>(quoted.begin + at);
        Fail({quoted.source, begin, begin + 1},
             R"(Unknown escape: a backslash itself is written \\)");
      }
    }
    return result;
  }

  bool folds_case_;
  const bool is_program_;
  DatumLabels labels_;
  absl::flat_hash_map<std::string, String*> literals_;
};

}  // namespace

Result<SyntaxList> ReadSchemeForms(const Span& text, bool folds_case) {
  return SchemeReader(text, folds_case, /*is_program=*/true)
      .Read(SIZE_MAX, kMaxSourceNesting);
}

Result<const Syntax*> ReadSchemeDatum(const Source* source,
                                      ReadingPlace& place) {
  Span text = WholeOf(source);
  text.begin = static_cast<uint32_t>(place.offset);
  SchemeReader reader(text, place.folds_case, /*is_program=*/false);
  Result<SyntaxList> forms = reader.Read(1, SIZE_MAX);
  place = {reader.position(), reader.folds_case()};
  if (!forms.ok()) return forms.error();
  return forms->empty() ? nullptr : forms->front();
}

}  // namespace funclang
