// Checks the rules that terms.h states. Builds with assertions run it after
// every pass.

#ifndef INTERP_CPS_VERIFY_H_
#define INTERP_CPS_VERIFY_H_

#include "absl/status/status.h"
#include "interp/cps/terms.h"

namespace funclang::cps {

absl::Status Verify(const Procedure& procedure);

}  // namespace funclang::cps

#endif  // INTERP_CPS_VERIFY_H_
