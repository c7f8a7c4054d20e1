// The passes over CPS, each in the file of its name.
//
// Every function is converted, shrunk, and has its frames planned. That is its
// baseline form. Optimize goes on from there, by assuming that globals keep
// their values. If one does not, a pending call of the optimized code carries
// on in the baseline code, and the plan says how to translate its frame.

#ifndef INTERP_CPS_PASSES_H_
#define INTERP_CPS_PASSES_H_

#include "interp/core/tree.h"
#include "interp/cps/terms.h"
#include "interp/runtime/global.h"
#include "interp/runtime/op.h"

namespace funclang::cps {

Procedure MakeBaseline(const core::Lambda* lambda, PrimitiveLookup primitive);
// `code` is to be invalidated when an assumption fails.
void Optimize(Procedure& procedure, PrimitiveLookup primitive, Dependent* code);

// Decides branches on constants, drops continuations that nothing reaches, and
// merges each that has one jump to it into that jump.
void Shrink(Procedure& procedure);

// Numbers the calls that make frames, and lists what each must save. Later
// passes keep the lists, though they may find an entry to be a constant.
void PlanFrames(Procedure& procedure);

// Turns the reading of a global into its value, or into a plain load.
void AssumeGlobals(Procedure& procedure, PrimitiveLookup primitive,
                   Dependent* code);

// Turns calls of known primitives into bindings.
void InlinePrimitives(Procedure& procedure, PrimitiveLookup primitive);

// Computes arithmetic and tests on constants. What would fail is left to fail.
void FoldConstants(Procedure& procedure);

// Moves a test into the branch that is its only use.
void FuseBranches(Procedure& procedure);

// For --trace: reports the function's entry, if it is the user's, and returns.
void AddTracing(Procedure& procedure, PrimitiveLookup primitive);

}  // namespace funclang::cps

#endif  // INTERP_CPS_PASSES_H_
