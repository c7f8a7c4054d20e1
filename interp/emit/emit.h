// A program as each stage of the compiler sees it, for --emit and the REPL.
// Each form is a top-level lambda that has not been prepared.

#ifndef INTERP_EMIT_EMIT_H_
#define INTERP_EMIT_EMIT_H_

#include <span>
#include <string>

#include "interp/core/tree.h"
#include "interp/runtime/op.h"

namespace funclang::emit {

// Such as a macro's definition.
inline bool DoesNothing(const core::Lambda* form) {
  const core::Expr* body = form->expr->body();
  return body->kind == core::Kind::kConstant && body->value == Value::Unit();
}

// The core forms, with macros gone and hygiene shown by renaming.
std::string Expanded(std::span<core::Lambda* const> forms);

// Funclang in which every function takes its continuation first. It includes
// what it needs of the prelude, and runs to the same answers unless it uses
// control other than call/cc, in which case a comment says so.
std::string Cps(std::span<core::Lambda* const> forms,
                PrimitiveLookup primitive);

}  // namespace funclang::emit

#endif  // INTERP_EMIT_EMIT_H_
