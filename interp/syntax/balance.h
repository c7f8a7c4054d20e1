// Finds the likely culprit when brackets do not balance.
//
// The reader only notices at the end of the file, or at a stray closer, far
// from the slip. Indentation says what the author meant, so the first place
// where it disagrees with the brackets is the better one to show.

#ifndef INTERP_SYNTAX_BALANCE_H_
#define INTERP_SYNTAX_BALANCE_H_

#include "interp/text/diagnostic.h"
#include "interp/text/source.h"

namespace funclang {

// `opener` is the innermost bracket that is open at the end of the text.
Diagnostic ExplainUnclosed(const Span& opener);
// `closer` has nothing to close.
Diagnostic ExplainStrayCloser(const Span& closer);
Diagnostic ExplainMismatch(const Span& opener, const Span& closer);

}  // namespace funclang

#endif  // INTERP_SYNTAX_BALANCE_H_
