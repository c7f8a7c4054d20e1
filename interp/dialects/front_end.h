// What the sister languages' parsers share: scopes, errors, and the few core
// forms that they all need.

#ifndef INTERP_DIALECTS_FRONT_END_H_
#define INTERP_DIALECTS_FRONT_END_H_

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "interp/core/tree.h"
#include "interp/dialects/dialects.h"
#include "interp/expand/scope.h"
#include "interp/support/task.h"
#include "interp/syntax/syntax.h"

namespace funclang {

class FrontEnd {
 protected:
  using Expr = core::Expr;
  using Variables = std::vector<core::Variable*>;

  FrontEnd(const Span& text, Module* module, PrimitiveLookup primitive)
      : text_(text), scopes_(module), primitive_(primitive) {}

  const Span& text() const { return text_; }
  const Language* language() const { return text_.source->language; }

  // Appends what the task parses, or says why it could not.
  std::optional<Diagnostic> ParseInto(Program& program, Task<Expr*> task);
  std::nullptr_t Fail(Diagnostic diagnostic);

  // Opens a scope, which Let or Function closes.
  Variables Bind(std::span<const Symbol* const> names);
  Expr* Let(const Variables& variables, std::span<Expr* const> values,
            Expr* body, const Span& span, core::Kind kind = core::Kind::kLet);
  Expr* Function(Variables parameters, Expr* body, const Span& span);

  // Adds a name to the innermost scope.
  core::Variable* BindAnother(const Symbol* name);
  Expr* Definition(const Symbol* name, Expr* value, const Span& span) const;

  Expr* Reference(const Symbol* name, const Span& span) const;
  Expr* Operation(Op op, std::vector<Expr*> operands, const Span& span) const;
  Expr* Choice(Expr* test, Expr* consequent, Expr* alternative,
               const Span& span) const;
  // For + - * and /; otherwise kNone.
  Op ArithmeticOp(std::string_view word) const;

 private:
  Span text_;
  Scopes scopes_;
  PrimitiveLookup primitive_;
  std::optional<Diagnostic> error_;
};

// For a language that is written in brackets, which the reader can read.
class BracketFrontEnd : public FrontEnd {
 public:
  BracketFrontEnd(const Span& text, Module* module, PrimitiveLookup primitive)
      : FrontEnd(text, module, primitive) {}
  virtual ~BracketFrontEnd() = default;

  Result<Program> ParseAll();

 protected:
  Task<Expr*> Parse(const Syntax* form);
  virtual Task<Expr*> ParseList(const Syntax* form) = 0;

  // (keyword (name value) body) and (keyword (name) body)
  Task<Expr*> ParseLet(const Syntax* form, const char* shape);
  Task<Expr*> ParseFunction(const Syntax* form, const char* shape);
  std::nullptr_t Expected(const Syntax* form, const std::string& what);
};

// Each is in the file of its name.
Result<Program> ParseFlang(const Span& text, Module* module,
                           PrimitiveLookup primitive);
Result<Program> ParseAfun(const Span& text, Module* module,
                          PrimitiveLookup primitive);
Result<Program> ParseV(const Span& text, Module* module,
                       PrimitiveLookup primitive);

}  // namespace funclang

#endif  // INTERP_DIALECTS_FRONT_END_H_
