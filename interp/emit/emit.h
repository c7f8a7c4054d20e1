// A program as each stage of the compiler sees it, for --emit and the REPL.
// Each form is a top-level lambda that has not been prepared.

#ifndef INTERP_EMIT_EMIT_H_
#define INTERP_EMIT_EMIT_H_

#include <span>
#include <string>
#include <string_view>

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

// What the CPS of a program may need from the built-in library.
class CpsLibrary {
 public:
  // Private or not. Null if there is none.
  virtual Global* GlobalNamed(std::string_view name) = 0;
  // A definition in a file of stdlib/emitted/, with no source if there is none.
  virtual Span Replacement(std::string_view file, std::string_view name) = 0;

 protected:
  ~CpsLibrary() = default;
};

// Funclang in which every function takes its continuation first. Unless it is
// `brief`, it begins with what it needs of the library and of the machine, and
// runs to the same output; or else its first line says what stands in the way.
// If it is brief, a form that only names a function shows that function,
// and `stretches` hears all of the text.
std::string Cps(std::span<core::Lambda* const> forms, PrimitiveLookup primitive,
                CpsLibrary& library, bool brief, const StretchSink& stretches);

}  // namespace funclang::emit

#endif  // INTERP_EMIT_EMIT_H_
