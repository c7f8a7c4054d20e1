// The order in which to write a procedure's continuations. Each comes after all
// that lead to it, but for the way back to a loop's head. After a branch comes
// the arm that is likely to be taken.

#ifndef INTERP_NATIVE_BLOCK_ORDER_H_
#define INTERP_NATIVE_BLOCK_ORDER_H_

#include <vector>

#include "interp/cps/terms.h"

namespace funclang::native {

std::vector<cps::Label> BlockOrder(const cps::Procedure& procedure,
                                   bool has_profile);

}  // namespace funclang::native

#endif  // INTERP_NATIVE_BLOCK_ORDER_H_
