#include "interp/cps/passes.h"

#include <cassert>

#include "interp/cps/convert.h"
#include "interp/cps/verify.h"

namespace funclang::cps {
namespace {

void Check([[maybe_unused]] const Procedure& procedure) {
  assert(Verify(procedure).ok());
}

void CheckAndShrink(Procedure& procedure) {
  Check(procedure);
  Shrink(procedure);
  Check(procedure);
}

}  // namespace

Procedure MakeBaseline(const core::Lambda* lambda, PrimitiveLookup primitive) {
  Procedure procedure = Convert(lambda, primitive);
  CheckAndShrink(procedure);
  PlanFrames(procedure);
  Check(procedure);
  return procedure;
}

void Optimize(Procedure& procedure, const Setting& setting) {
  AssumeGlobals(procedure, setting.primitive, setting.code);
  CheckAndShrink(procedure);
  InlinePrimitives(procedure, setting.primitive);
  CheckAndShrink(procedure);
  FoldConstants(procedure);
  CheckAndShrink(procedure);
  FuseBranches(procedure);
  Check(procedure);
}

}  // namespace funclang::cps
