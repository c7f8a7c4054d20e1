// The order in which to write a procedure's continuations. Each comes after all
// that lead to it, but for the way back to a loop's head. After a branch comes
// the arm that has been taken more often.

#ifndef INTERP_NATIVE_BLOCK_ORDER_H_
#define INTERP_NATIVE_BLOCK_ORDER_H_

#include <vector>

#include "interp/cps/terms.h"

namespace funclang::native {

struct PlacedBlock {
  cps::Label label;
  bool seldom;  // Then it is laid out apart from the others.
};

std::vector<PlacedBlock> BlockOrder(const cps::Procedure& procedure);

}  // namespace funclang::native

#endif  // INTERP_NATIVE_BLOCK_ORDER_H_
