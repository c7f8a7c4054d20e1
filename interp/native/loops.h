// What a loop does with the variables that it does not change. Those that it
// works on get the registers, and have their types checked once, on the way in.

#ifndef INTERP_NATIVE_LOOPS_H_
#define INTERP_NATIVE_LOOPS_H_

#include <vector>

#include "absl/container/flat_hash_map.h"
#include "interp/cps/block_order.h"
#include "interp/cps/facts.h"
#include "interp/cps/terms.h"

namespace funclang::native {

// It tells only of the usual paths round the loop.
struct LoopUses {
  // For each variable that is an operand, the one type that it must then have,
  // or kAny.
  absl::flat_hash_map<cps::Var, cps::Types> needs;
  bool makes_frames = false;
};

// By the label of each loop's head.
absl::flat_hash_map<cps::Label, LoopUses> FindLoopUses(
    const cps::Procedure& procedure,
    const std::vector<cps::PlacedBlock>& order);

}  // namespace funclang::native

#endif  // INTERP_NATIVE_LOOPS_H_
