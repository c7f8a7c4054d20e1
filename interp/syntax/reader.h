// The reader: from text to syntax. FLANG and AFun use it too, as they are
// written in brackets.

#ifndef INTERP_SYNTAX_READER_H_
#define INTERP_SYNTAX_READER_H_

#include <optional>
#include <string_view>

#include "interp/syntax/syntax.h"
#include "interp/text/diagnostic.h"
#include "interp/text/source.h"

namespace funclang {

// Nothing if the word is not a number in this language.
std::optional<Value> ReadNumber(std::string_view word,
                                const Language& language);

// Reads all the forms in the span.
Result<SyntaxList> ReadForms(const Span& text);

}  // namespace funclang

#endif  // INTERP_SYNTAX_READER_H_
