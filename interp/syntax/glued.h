// Words that the textbook's lexer reads as two: `+x` and `-5` at the head of a
// call, and `obj.f`. The reader keeps them whole, since they are ordinary
// names and numbers elsewhere; the expander splits them if they are not bound.

#ifndef INTERP_SYNTAX_GLUED_H_
#define INTERP_SYNTAX_GLUED_H_

#include <optional>

#include "interp/syntax/syntax.h"

namespace funclang {

// The halves of a word. Names come without an alias.
struct Halves {
  Syntax* left;
  Syntax* right;
  bool is_method;  // obj.f, and not an operator with its first operand.
};

std::optional<Halves> SplitWord(const Syntax* head);

}  // namespace funclang

#endif  // INTERP_SYNTAX_GLUED_H_
