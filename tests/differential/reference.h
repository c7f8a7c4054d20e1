// An evaluator that is meant to be obviously right, to hold the machine to.
//
// It walks the syntax and looks names up by their text. Its continuation is a
// vector, copied whole at every capture. It shares only the reader and the
// printing of numbers with the product.

#ifndef TESTS_DIFFERENTIAL_REFERENCE_H_
#define TESTS_DIFFERENTIAL_REFERENCE_H_

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "interp/syntax/syntax.h"
#include "tests/differential/reference_control.h"

namespace funclang::differential {

// That a form has given a value, and how things stood then.
struct Finding {
  Ref value;
  // Those that are past their operands, outermost first. The last is the
  // form's.
  std::vector<Evaluation> under_way;
  std::map<std::string, Ref> variables;  // Null for one that has no value yet.
  std::map<std::string, Ref> globals;
};

// Runs the forms in turn, going on after an error. The transcript has what they
// display, and for each a line of its value or its error. There is none if the
// program runs for too long.
std::optional<std::string> RunReference(const SyntaxList& forms);
// The same run, which must end. The values last only as long as `check` does.
void FollowReference(
    const SyntaxList& forms,
    const std::function<void(const std::vector<Finding>&)>& check);

}  // namespace funclang::differential

#endif  // TESTS_DIFFERENTIAL_REFERENCE_H_
