// The sister languages. Each is only a parser that builds the core tree, so
// each gets the machine, the REPL and the error reports as they are.

#ifndef INTERP_DIALECTS_DIALECTS_H_
#define INTERP_DIALECTS_DIALECTS_H_

#include <vector>

#include "interp/core/tree.h"
#include "interp/expand/module.h"
#include "interp/runtime/op.h"
#include "interp/text/diagnostic.h"
#include "interp/text/source.h"

namespace funclang {

using Program = std::vector<core::Expr*>;

// By the grammar of the text's language. A name that nothing binds becomes a
// global of `module`.
Result<Program> ParseSister(const Span& text, Module* module,
                            PrimitiveLookup primitive);

}  // namespace funclang

#endif  // INTERP_DIALECTS_DIALECTS_H_
