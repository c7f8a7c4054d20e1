// Between syntax and the values that it denotes, for `quote` and `eval`.

#ifndef INTERP_SYNTAX_DATUM_H_
#define INTERP_SYNTAX_DATUM_H_

#include "interp/runtime/value.h"
#include "interp/syntax/syntax.h"
#include "interp/text/source.h"

namespace funclang {

// Gives unit if a stop is requested meanwhile.
Value ToDatum(const Syntax* syntax);

// Every node gets `span`. A vector stays the same vector, and is looked into
// once, as is a pair that closes a cycle. Gives null if a stop is requested
// meanwhile.
const Syntax* ToSyntax(Value datum, Span span);

}  // namespace funclang

#endif  // INTERP_SYNTAX_DATUM_H_
