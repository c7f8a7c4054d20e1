// From the core tree to CPS, in one pass and for one function.
//
// The result assumes nothing: even `(+ a b)` is a call that reads the global
// and then a call of whatever was there. A boxed variable lives in a box, so
// that frames need never change.
//
// Frames hold what is live, so n values live across n calls would take n * n.
// To keep that linear, a very wide call gathers its operands in a list, and a
// distant variable is kept in the stash, a persistent stack.

#ifndef INTERP_CPS_CONVERT_H_
#define INTERP_CPS_CONVERT_H_

#include "interp/core/tree.h"
#include "interp/cps/terms.h"
#include "interp/runtime/op.h"

namespace funclang::cps {

// `lambda` must have been prepared. The same lambda always gives the same
// procedure. With `probes`, that also has the calls of core/probe.h.
Procedure Convert(const core::Lambda* lambda, PrimitiveLookup primitive,
                  bool probes = false);

}  // namespace funclang::cps

#endif  // INTERP_CPS_CONVERT_H_
