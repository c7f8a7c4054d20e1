// Whether a test did what the sheet wants. It goes by the printed text alone,
// so nothing that a submission defines has a say.

#ifndef TOOLS_CHECK_JUDGE_H_
#define TOOLS_CHECK_JUDGE_H_

#include <string_view>

#include "interp/text/diagnostic.h"
#include "tools/check/sheet.h"

namespace funclang {

// `failure` is null if the test ran to its end. Where numbers are not `exact`,
// two that are the same double are alike, however many digits they have.
bool Passes(const Sheet::Entry& test, std::string_view printed,
            const Diagnostic* failure, bool exact);

// An error in the program, as opposed to a limit or an exit.
inline bool IsProgramsError(Fault fault) { return fault <= Fault::kUnreadable; }

}  // namespace funclang

#endif  // TOOLS_CHECK_JUDGE_H_
