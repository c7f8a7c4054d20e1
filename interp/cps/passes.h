// The passes over CPS, each in the file of its name.
//
// Every function is converted, shrunk, and has its frames planned. That is its
// baseline form. Optimize goes on from there, by assuming that globals keep
// their values. If one does not, a pending call of the optimized code carries
// on in the baseline code, and the plan says how to translate its frame.
//
// A function that gets hot is compiled once more, by OptimizeHot.

#ifndef INTERP_CPS_PASSES_H_
#define INTERP_CPS_PASSES_H_

#include <cstddef>

#include "interp/core/tree.h"
#include "interp/cps/terms.h"
#include "interp/runtime/global.h"
#include "interp/runtime/op.h"

namespace funclang::cps {

struct Setting {
  // One that has not is left as it is, since it may be for an error.
  bool HasRun(const Call& call) const {
    return !call.is_unexpected &&
           (!has_profile || (call.from.expr->seen & core::kSawCall) != 0);
  }

  PrimitiveLookup primitive;
  Dependent* code;  // To be invalidated when an assumption fails.
  Global* untimed;  // See Machine.
  // Whether the code has run, so that what it has not seen can be taken as
  // rare.
  bool has_profile = true;
  bool shows_variables = false;  // See Provenance::shown.
  bool is_observed = false;      // Whether the machine has an Observer.
};

Procedure MakeBaseline(const core::Lambda* lambda, PrimitiveLookup primitive,
                       bool probes = false);
void Optimize(Procedure& procedure, const Setting& setting);
// Goes on from Optimize, mostly by inlining: see inline_calls.h.
void OptimizeHot(Procedure& procedure, const Setting& setting);

// How many values the plans of all its frames would hold.
size_t CountSavedValues(const core::Lambda* lambda, PrimitiveLookup primitive);

// Makes a baseline procedure start where the call with this index returns. Its
// parameters are then the call's result, and what the call saves.
void StartMidway(Procedure& procedure, size_t index);

// Decides branches on constants, drops continuations that nothing reaches, and
// merges each that has one jump to it into that jump.
void Shrink(Procedure& procedure);

// Numbers the calls that make frames, and lists what each must save. Later
// passes keep the lists, though they may find an entry to be a constant. Also
// notes which variables escape.
void PlanFrames(Procedure& procedure);

// Turns the reading of a global into its value, or into a plain load.
void AssumeGlobals(Procedure& procedure, PrimitiveLookup primitive,
                   Dependent* code);

// Turns calls of known primitives into bindings.
void InlinePrimitives(Procedure& procedure, const Setting& setting);

// Computes arithmetic and tests on constants. What would fail is left to fail.
void FoldConstants(Procedure& procedure);

// Moves a test into the branch that is its only use.
void FuseBranches(Procedure& procedure);

// Turns the function's tail calls of itself into jumps.
void MakeLoop(Procedure& procedure);

// Decides tests of a type that is known, from how the value was made or from an
// earlier test or use of it.
void FoldTests(Procedure& procedure);

// Turns the reading of a closure, a pair or a record that was just made into
// what it was made of.
void ForwardFields(Procedure& procedure);

// Where paths meet only to test the value that each brings, tests it on each.
// False if there was no such place.
bool ThreadJumps(Procedure& procedure);

// Drops bindings that nothing uses and that cannot fail.
void RemoveUnused(Procedure& procedure);

// Drops the making of closures that only frames would hold.
void RemoveClosures(Procedure& procedure, const Setting& setting);

// Tests for the only function that an unknown call has been seen to call. False
// if there was no such call.
bool GuessCallees(Procedure& procedure, const Setting& setting);

// Sends a call that passes a known function to a copy of its callee.
void SpecializeCalls(Procedure& procedure, const Setting& setting);
// Tells such a copy what it is passed.
void AssumeArgument(Procedure& procedure, const Specialization& known);

// For --trace: reports the function's entry, if it is the user's, and returns.
void AddTracing(Procedure& procedure, PrimitiveLookup primitive);

}  // namespace funclang::cps

#endif  // INTERP_CPS_PASSES_H_
