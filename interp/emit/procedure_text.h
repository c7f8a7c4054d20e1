// The printer of CPS: one procedure as a Funclang expression.
//
// A continuation that is reached one way is written in place, as a lambda or as
// an arm of an `if`. A join point or a loop is named by a `letrec`.

#ifndef INTERP_EMIT_PROCEDURE_TEXT_H_
#define INTERP_EMIT_PROCEDURE_TEXT_H_

#include "interp/core/tree.h"
#include "interp/emit/layout.h"
#include "interp/runtime/function.h"
#include "interp/runtime/global.h"
#include "interp/runtime/op.h"

namespace funclang::emit {

// How the whole program spells what is outside the procedure.
class Vocabulary {
 public:
  // As a function in CPS, if it is a function.
  virtual const Text* GlobalName(Global* global) = 0;
  virtual const Text* PrimitiveAsValue(const Primitive* primitive) = 0;
  // Its name in direct style, if it is a built-in function that may be called
  // so.
  virtual const Text* DirectName(Global* global) = 0;
  virtual const Text* DirectName(const Primitive* primitive) = 0;
  // Whether it may change, so that the time of reading it matters.
  virtual bool Varies(const Global* global) = 0;

 protected:
  ~Vocabulary() = default;
};

// `lambda` must have been prepared without Simplifications::layout. For a
// top-level form, the result is its body, which returns in the ordinary way.
const Text* ProcedureText(const core::Lambda* lambda, PrimitiveLookup primitive,
                          Vocabulary& vocabulary, Names& names);

}  // namespace funclang::emit

#endif  // INTERP_EMIT_PROCEDURE_TEXT_H_
