// An evaluator that is meant to be obviously right, to hold the machine to.
//
// It walks the syntax and looks names up by their text. Its continuation is a
// vector, copied whole at every capture. It shares only the reader and the
// printing of numbers with the product.

#ifndef TESTS_DIFFERENTIAL_REFERENCE_H_
#define TESTS_DIFFERENTIAL_REFERENCE_H_

#include <optional>
#include <string>

#include "interp/syntax/syntax.h"

namespace funclang::differential {

// Runs the forms in turn, going on after an error. The transcript has what they
// display, and for each a line of its value or its error. There is none if the
// program runs for too long.
std::optional<std::string> RunReference(const SyntaxList& forms);

}  // namespace funclang::differential

#endif  // TESTS_DIFFERENTIAL_REFERENCE_H_
