#include "interp/syntax/reader.h"

#include <array>
#include <charconv>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "gc/safepoint.h"
#include "interp/syntax/balance.h"
#include "interp/text/lexical.h"
#include "interp/text/number_text.h"
#include "interp/text/unicode.h"

namespace funclang {
namespace {

bool IsNameCharacter(char32_t c) {
  if (c >= 0x80) {
    return !IsWhiteSpace(c) && !IsControl(c) && !DescribeLookalike(c);
  }
  return absl::ascii_isalnum(static_cast<unsigned char>(c)) ||
         std::string_view("$_+-*/<=>!?&%^~:.|").find(static_cast<char>(c)) !=
             std::string_view::npos;
}

// The value of a \uXXXX at the start of the text.
std::optional<char32_t> UnicodeEscape(std::string_view text) {
  if (text.size() < 6 || !text.starts_with("\\u")) return std::nullopt;
  uint32_t value = 0;
  const char* end = text.data() + 6;
  if (std::from_chars(text.data() + 2, end, value, 16).ptr != end) {
    return std::nullopt;
  }
  return value;
}

std::string Unescape(std::string_view text) {
  constexpr std::string_view kLetters = "\"\\ntr";
  constexpr std::string_view kMeanings = "\"\\\n\t\r";
  std::string result;
  while (!text.empty()) {
    size_t taken = 1;
    if (std::optional<char32_t> unit = UnicodeEscape(text)) {
      taken = 6;
      const char32_t next = UnicodeEscape(text.substr(taken)).value_or(0);
      if (IsHighSurrogate(*unit) && IsLowSurrogate(next)) {
        unit = JoinSurrogates(*unit, next);
        taken = 12;
      }
      result += EncodeUtf8(*unit);
    } else if (text[0] == '\\' &&
               kLetters.find(text[1]) != std::string_view::npos) {
      result += kMeanings[kLetters.find(text[1])];
      taken = 2;
    } else {
      result += text[0];
    }
    text.remove_prefix(taken);
  }
  return result;
}

class Reader {
 public:
  explicit Reader(const Span& span)
      : source_(span.source),
        text_(source_->text.substr(0, span.end)),
        at_(span.begin) {}

  Result<SyntaxList> ReadAll() {
    while (!error_ &&
           (at_ = SkipBlank(text_, at_, source_->language)) < text_.size()) {
      ReadToken();
      if (open_.size() > kMaxSourceNesting) {
        return NestingTooDeep(open_.back().span);
      }
      if (gc::StopRequested()) return Diagnostic{.fault = Fault::kStopped};
    }
    if (error_) return *std::move(error_);
    if (open_.empty()) return std::move(forms_);
    if (open_.back().prefix == nullptr) {
      return ExplainUnclosed(open_.back().span);
    }
    return Diagnostic{.fault = Fault::kIncomplete,
                      .span = open_.back().span,
                      .message = "Nothing follows this quote"};
  }

 private:
  // A list, or a prefix such as ', that waits for its contents.
  struct Open {
    Span span;
    int template_depth;
    const char* prefix = nullptr;
    bool is_vector = false;
    SyntaxList items;
    std::optional<size_t> dot;  // How many items came before it.
  };

  bool is_funclang() const { return source_->language == Language::kFunclang; }
  int template_depth() const {
    return open_.empty() ? 0 : open_.back().template_depth;
  }

  Span Take(size_t bytes) {
    at_ += bytes;
    return {source_, static_cast<uint32_t>(at_ - bytes),
            static_cast<uint32_t>(at_)};
  }

  void Fail(Span span, std::string message, Fault fault = Fault::kError) {
    error_ = {.fault = fault, .span = span, .message = std::move(message)};
  }

  void ReadToken() {
    const std::string_view rest = text_.substr(at_);
    const char c = rest[0];
    if (c == '{' && is_funclang()) {
      error_ = {.span = Take(1),
                .message = DescribeStrayCharacter('{'),
                .hint = "Funclang uses ( ); for FLANG, pass --lang=flang"};
    } else if (IsOpener(c)) {
      open_.push_back({Take(1), template_depth()});
    } else if (IsCloser(c)) {
      Close(Take(1));
    } else if (!is_funclang() || !ReadPunctuation(rest)) {
      ReadWord();
    }
  }

  bool ReadPunctuation(std::string_view rest) {
    const int depth = template_depth();
    if (rest[0] == '\'') {
      open_.push_back({Take(1), depth, "quote"});
    } else if (rest[0] == '`') {
      open_.push_back({Take(1), depth + 1, "quasiquote"});
    } else if (rest[0] == ',' && depth == 0) {
      ++at_;
    } else if (rest.starts_with(",@")) {
      open_.push_back({Take(2), depth - 1, "unquote-splicing"});
    } else if (rest[0] == ',') {
      open_.push_back({Take(1), depth - 1, "unquote"});
    } else if (rest.starts_with("#(")) {
      ++at_;
      open_.push_back({Take(1), depth, nullptr, /*is_vector=*/true});
    } else if (rest[0] == '#') {
      ReadBoolean();
    } else if (rest[0] == '"') {
      ReadString();
    } else if (rest.starts_with("/*")) {
      Fail(Take(2), "Unclosed comment: this /* is missing its */",
           Fault::kIncomplete);
    } else {
      return false;
    }
    return true;
  }

  size_t EndOfWord(size_t end) const {
    while (end < text_.size()) {
      const std::string_view rest = text_.substr(end);
      const CodePoint next = DecodeUtf8(rest);
      if (!IsNameCharacter(next.value) ||
          (is_funclang() &&
           (rest.starts_with("//") || rest.starts_with("/*")))) {
        break;
      }
      end += next.bytes;
    }
    return end;
  }

  void ReadWord() {
    const size_t end = EndOfWord(at_);
    if (end == at_) {
      const CodePoint stray = DecodeUtf8(text_.substr(at_));
      Fail(Take(stray.bytes), DescribeStrayCharacter(stray.value));
      return;
    }
    const Span span = Take(end - at_);
    if (span.text() == "." && is_funclang()) {
      ReadDot(span);
    } else if (const std::optional<double> number = ParseNumber(span.text())) {
      AddConstant(Value::Number(*number), span);
    } else {
      Add(Syntax::Name(span.text(), span));
    }
  }

  void ReadDot(const Span& span) {
    if (open_.empty() || open_.back().items.empty() || open_.back().dot ||
        open_.back().is_vector) {
      Fail(span, "Misplaced dot: it goes before the last item, as in (a . b)");
      return;
    }
    open_.back().dot = open_.back().items.size();
  }

  void ReadBoolean() {
    const Span span = Take(EndOfWord(at_ + 1) - at_);
    const std::string_view word = span.text();
    if (word == "#t" || word == "#true" || word == "#f" || word == "#false") {
      AddConstant(Value::Boolean(word[1] == 't'), span);
    } else if (text_.substr(at_).starts_with('\\')) {
      Fail(span, "There are no characters: use a string, such as \"a\"");
    } else {
      Fail(span, absl::StrCat("Unknown syntax ", Abbreviate(word, 40),
                              ": # begins #t, #f or #(...)"));
    }
  }

  void ReadString() {
    const size_t end = EndOfString(text_, at_);
    if (end != std::string_view::npos) {
      const std::string_view inside = text_.substr(at_ + 1, end - at_ - 2);
      if (!multiline_string_ && inside.find('\n') != std::string_view::npos) {
        multiline_string_ = at_;
      }
      AddConstant(String::New(Unescape(inside)), Take(end - at_));
      return;
    }
    // One lost quote turns all later strings inside out.
    at_ = multiline_string_.value_or(at_);
    const std::string_view line =
        text_.substr(at_, text_.find('\n', at_) - at_);
    const size_t curly = line.find("\u201D");
    if (curly != std::string_view::npos) {
      at_ += curly;
      Fail(Take(3), DescribeStrayCharacter(U'\u201D'));
    } else {
      Fail(Take(1), "Unclosed string: this \" is missing its closing \"",
           Fault::kIncomplete);
    }
  }

  void Close(const Span& closer) {
    if (open_.empty()) {
      error_ = ExplainStrayCloser(closer);
      return;
    }
    Open list = std::move(open_.back());
    open_.pop_back();
    if (list.prefix != nullptr) {
      Fail(list.span, "Nothing follows this quote");
    } else if (closer.text()[0] != CloserFor(list.span.text()[0])) {
      error_ = ExplainMismatch(list.span, closer);
    } else if (list.dot && *list.dot + 1 != list.items.size()) {
      Fail(closer, "Misplaced dot: exactly one item follows it, as in (a . b)");
    } else {
      const Syntax* tail = nullptr;
      if (list.dot) {
        tail = list.items.back();
        list.items.pop_back();
      }
      const Span span = {source_, list.span.begin, closer.end};
      const Syntax* node =
          Syntax::List(list.items, tail, span, closer.text() == "]");
      Add(list.is_vector
              ? Syntax::Vector(node, {source_, span.begin - 1, span.end})
              : node);
    }
  }

  void AddConstant(Value value, const Span& span) {
    Syntax* node = Syntax::Constant(value, span);
    node->verbatim = true;
    Add(node);
  }

  void Add(const Syntax* node) {
    for (; !open_.empty() && open_.back().prefix != nullptr; open_.pop_back()) {
      const Open& prefix = open_.back();
      const Span span = {source_, prefix.span.begin, node->span().end};
      Syntax* keyword = Syntax::Name(prefix.prefix, prefix.span);
      keyword->verbatim = true;
      node = Syntax::List(std::array<const Syntax*, 2>{keyword, node}, nullptr,
                          span);
    }
    (open_.empty() ? forms_ : open_.back().items).push_back(node);
  }

  const Source* source_;
  std::string_view text_;
  size_t at_;
  std::vector<Open> open_;
  SyntaxList forms_;
  std::optional<size_t> multiline_string_;
  std::optional<Diagnostic> error_;
};

}  // namespace

Result<SyntaxList> ReadForms(const Span& text) {
  return Reader(text).ReadAll();
}

}  // namespace funclang
