// R7RS syntax-rules. A macro's rules are checked and compiled when it is
// defined. Patterns and templates compile to the same kind of tree.

#ifndef INTERP_EXPAND_SYNTAX_RULES_H_
#define INTERP_EXPAND_SYNTAX_RULES_H_

#include <cstddef>
#include <cstdint>
#include <span>

#include "interp/expand/scope.h"
#include "interp/syntax/syntax.h"
#include "interp/text/diagnostic.h"

namespace funclang {

struct Shape {
  enum class Kind : uint8_t {
    kWildcard,
    kVariable,
    kIdentifier,  // A literal in a pattern; a name to rename in a template.
    kConstant,
    kList,
    kVector,
  };
  struct Item {
    const Shape* shape;
    // For each ellipsis after it, the pattern variables that it steps through.
    std::span<std::span<size_t>> repeats;
  };

  Kind kind;
  const Syntax* syntax;
  size_t variable = 0;
  std::span<Item> items;
  const Shape* tail = nullptr;  // After a dot.
};

class SyntaxRules {
 public:
  struct Rule {
    const Syntax* written;  // The pattern, with its keyword.
    const Shape* pattern;   // Without it.
    const Shape* output;
    size_t variable_count;
    // Each use of a variable in the template has a number of its own, counting
    // on from the variables'. This gives the variable for each.
    std::span<size_t> uses;
  };

  // `specification` is the whole (syntax-rules ...) form.
  static Result<const SyntaxRules*> Compile(const Syntax* specification,
                                            const Scopes& scopes,
                                            Environment environment);

  SyntaxRules(Environment environment, std::span<Rule> rules)
      : environment_(environment), rules_(rules) {}

  // Everything that comes from the template gets the span of `form`, so errors
  // point at the user's text. Each node handled takes one unit of `fuel`.
  Result<const Syntax*> Apply(const Syntax* form, const Scopes& scopes,
                              int64_t& fuel) const;

 private:
  Diagnostic NoRuleMatches(const Syntax* form) const;

  Environment environment_;
  std::span<Rule> rules_;
};

}  // namespace funclang

#endif  // INTERP_EXPAND_SYNTAX_RULES_H_
