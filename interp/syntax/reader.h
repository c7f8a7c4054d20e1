// The reader: from text to syntax. FLANG and AFun use it too, as they are
// written in brackets.

#ifndef INTERP_SYNTAX_READER_H_
#define INTERP_SYNTAX_READER_H_

#include <cstddef>

#include "interp/syntax/syntax.h"
#include "interp/text/diagnostic.h"
#include "interp/text/source.h"

namespace funclang {

// Reads all the forms in the span.
Result<SyntaxList> ReadForms(const Span& text);

}  // namespace funclang

#endif  // INTERP_SYNTAX_READER_H_
