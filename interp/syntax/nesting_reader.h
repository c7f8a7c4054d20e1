// What the readers share: brackets, dots and prefixes, kept on a stack of their
// own so that text of any depth can be read. A subclass knows the tokens.

#ifndef INTERP_SYNTAX_NESTING_READER_H_
#define INTERP_SYNTAX_NESTING_READER_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "interp/syntax/syntax.h"
#include "interp/text/diagnostic.h"
#include "interp/text/source.h"

namespace funclang {

class NestingReader {
 public:
  // Stops at the end of the text, or as soon as it has this many forms.
  Result<SyntaxList> Read(size_t most_forms, size_t deepest);
  size_t position() const { return at_; }

 protected:
  // What an opening token waits for: items and a closer, or else one datum.
  enum class Opened : uint8_t {
    kList,
    kVector,
    kBytes,
    kQuote,
    kComment,
    kLabel
  };

  struct Open {
    bool is_prefix() const { return kind >= Opened::kQuote; }

    Opened kind;
    Span span;  // Of a bracket, only the bracket.
    int template_depth;
    size_t first_item;              // In `items_`.
    const char* keyword = nullptr;  // Of a kQuote.
    std::optional<size_t> dot;      // How many items came before it.
  };

  explicit NestingReader(const Span& span)
      : source_(span.source),
        text_(source_->text.substr(0, span.end)),
        at_(span.begin) {}
  virtual ~NestingReader() = default;

  // Reads at least one character, or fails.
  virtual void ReadToken() = 0;
  // What a kLabel makes of its datum.
  virtual const Syntax* Labelled(const Span& /*label*/, const Syntax* datum) {
    return datum;
  }

  const Language& language() const { return *source_->language; }
  std::string_view rest() const { return text_.substr(at_); }
  bool is_at_top_level() const { return open_.empty(); }
  int template_depth() const {
    return open_.empty() ? 0 : open_.back().template_depth;
  }
  Span Take(size_t bytes);
  // Whether there is room to unescape the token, and to put it on the heap. If
  // not, a stop is requested.
  static bool MayCopy(const Span& token);
  void Fail(Diagnostic diagnostic);
  void Fail(Span span, std::string message, Fault fault = Fault::kError);

  // Each is false unless that is what comes next.
  bool ReadBracket();
  bool ReadQuote();
  // The text between a pair of the quotes that comes next.
  std::optional<Span> TakeQuoted();
  void Begin(Opened kind, const Span& span);
  // The next datum becomes (keyword datum).
  void BeginPrefix(const char* keyword, const Span& span, int deeper = 0);
  // For what quotes itself: forgets a ' just before it. False if it is inside
  // any other quotation.
  bool DropQuote();
  void AddDot(const Span& span);
  void AddConstant(Value value, const Span& span);
  void Add(const Syntax* node);

 private:
  void Close(const Span& closer);
  void AddBytes(size_t first_item, const Span& span);
  void FailEmptyPrefix(const Open& prefix, Fault fault);

  const Source* source_;
  std::string_view text_;
  size_t at_;
  std::vector<Open> open_;
  // The whole forms so far, and then the items of each that is open.
  SyntaxList items_;
  size_t form_count_ = 0;
  std::optional<size_t> multiline_string_;
  std::optional<Diagnostic> error_;
};

}  // namespace funclang

#endif  // INTERP_SYNTAX_NESTING_READER_H_
