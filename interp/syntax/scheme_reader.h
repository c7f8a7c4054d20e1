// R7RS's reader, for programs and for the procedure `read`.

#ifndef INTERP_SYNTAX_SCHEME_READER_H_
#define INTERP_SYNTAX_SCHEME_READER_H_

#include <cstddef>

#include "interp/syntax/syntax.h"
#include "interp/text/diagnostic.h"
#include "interp/text/source.h"

namespace funclang {

Result<SyntaxList> ReadSchemeForms(const Span& text, bool folds_case = false);

// How far a text has been read, one datum at a time.
struct ReadingPlace {
  size_t offset = 0;
  bool folds_case = false;  // After #!fold-case.
};

// Null at the end of the text. Data may nest more deeply than programs may.
Result<const Syntax*> ReadSchemeDatum(const Source* source,
                                      ReadingPlace& place);

}  // namespace funclang

#endif  // INTERP_SYNTAX_SCHEME_READER_H_
