// What is left to do of the source around a pending call.
//
// A site knows which text waits for it, but some of that text has already run.
// The path to the call through the core tree says which. A branch that was
// taken stands in place of its `if`, and an operand that is done stands as its
// value. A value that nothing needs was not saved, and stands as _.

#ifndef INTERP_INSPECT_REMAINDER_H_
#define INTERP_INSPECT_REMAINDER_H_

#include <string>
#include <string_view>
#include <vector>

#include "interp/machine/code.h"
#include "interp/syntax/syntax.h"

namespace funclang {

// All on one line.
struct Remainder {
  struct Part {
    std::string text;
    const SavedValue* then_value = nullptr;
    std::string_view variable;  // That the value was read from, if any.
  };

  std::vector<Part> before;  // The hole.
  std::string after;
};

// Empty if they cannot be read as brackets.
SyntaxList FormsIn(const Span& span);

// Puts code that stands beside a hole on one line.
std::string PartOfLine(std::string_view code, const Language* language);

// The site's context must contain the site.
Remainder RemainderAt(const Site* site);

}  // namespace funclang

#endif  // INTERP_INSPECT_REMAINDER_H_
