// Which variables each continuation needs from above.

#ifndef INTERP_CPS_LIVENESS_H_
#define INTERP_CPS_LIVENESS_H_

#include <vector>

#include "interp/cps/terms.h"

namespace funclang::cps {

// For each label, its free variables in ascending order.
std::vector<Vars> LiveVariables(const Procedure& procedure);

}  // namespace funclang::cps

#endif  // INTERP_CPS_LIVENESS_H_
