#include "interp/cps/passes.h"

#include <cstdio>
#include <cstdlib>
#include <vector>

#include "interp/cps/convert.h"
#include "interp/cps/inline_calls.h"
#include "interp/cps/liveness.h"
#include "interp/cps/verify.h"

namespace funclang::cps {
namespace {

void Check([[maybe_unused]] const Procedure& procedure) {
#ifndef NDEBUG
  if (const absl::Status status = Verify(procedure); !status.ok()) {
    std::fprintf(stderr, "Broken CPS: %s\n", status.ToString().c_str());
    std::abort();
  }
#endif
}

void CheckAndShrink(Procedure& procedure) {
  Check(procedure);
  Shrink(procedure);
  Check(procedure);
}

// Each of these can make work for the others.
void Simplify(Procedure& procedure, const Setting& setting) {
  constexpr int kMostRounds = 6;
  for (int round = 0; round < kMostRounds; ++round) {
    const size_t before = procedure.Size();
    ForwardFields(procedure);
    InlinePrimitives(procedure, setting);
    FoldConstants(procedure);
    FoldTests(procedure);
    CheckAndShrink(procedure);
    if (round > 0 && procedure.Size() == before) return;
    FuseBranches(procedure);
    if (ThreadJumps(procedure)) CheckAndShrink(procedure);
  }
}

}  // namespace

Procedure MakeBaseline(const core::Lambda* lambda, PrimitiveLookup primitive,
                       bool probes) {
  Procedure procedure = Convert(lambda, primitive, probes);
  CheckAndShrink(procedure);
  PlanFrames(procedure);
  Check(procedure);
  return procedure;
}

size_t CountSavedValues(const core::Lambda* lambda, PrimitiveLookup primitive) {
  const Procedure procedure = Convert(lambda, primitive, /*probes=*/false);
  const std::vector<Vars> live = LiveVariables(procedure);
  size_t count = 0;
  for (const Continuation& continuation : procedure.continuations) {
    const auto* call = std::get_if<Call>(&continuation.exit);
    if (call != nullptr && call->next != kReturn) {
      count += live[call->next].size();
    }
  }
  return count;
}

void Optimize(Procedure& procedure, const Setting& setting) {
  AssumeGlobals(procedure, setting.primitive, setting.code);
  CheckAndShrink(procedure);
  InlinePrimitives(procedure, setting);
  CheckAndShrink(procedure);
  FoldConstants(procedure);
  CheckAndShrink(procedure);
  FuseBranches(procedure);
  Check(procedure);
}

void OptimizeHot(Procedure& procedure, const Setting& setting) {
  constexpr int kDeepestInlining = 6;
  procedure.phase = Phase::kHot;
  Inliner inliner(procedure, setting);
  Simplify(procedure, setting);
  for (int depth = 0; depth < kDeepestInlining; ++depth) {
    const bool guessed = GuessCallees(procedure, setting);
    if (!inliner.InlineCalls() && !guessed) break;
    // Not checked first: until this, what a callee was passed has two names.
    Shrink(procedure);
    Check(procedure);
    Simplify(procedure, setting);
  }
  SpecializeCalls(procedure, setting);
  RemoveUnused(procedure);
  RemoveClosures(procedure, setting);
  FuseBranches(procedure);
  Check(procedure);
}

}  // namespace funclang::cps
