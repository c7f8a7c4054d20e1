// The order in which to lay out a hot procedure's continuations. Each comes
// after all that lead to it, but for the way back to a loop's head. After a
// branch comes the arm that has been taken more often.

#ifndef INTERP_CPS_BLOCK_ORDER_H_
#define INTERP_CPS_BLOCK_ORDER_H_

#include <vector>

#include "interp/cps/terms.h"

namespace funclang::cps {

struct PlacedBlock {
  Label label;
  bool seldom;  // Then it is laid out apart from the others.
};

std::vector<PlacedBlock> BlockOrder(const Procedure& procedure);

}  // namespace funclang::cps

#endif  // INTERP_CPS_BLOCK_ORDER_H_
