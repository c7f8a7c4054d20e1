// Hints, written from what the person most likely meant. A hint that merely
// makes the message go away, and leaves the program wrong, is worse than none.

#ifndef INTERP_REPORT_HINTS_H_
#define INTERP_REPORT_HINTS_H_

#include <string>

#include "interp/expand/module.h"
#include "interp/library/library.h"
#include "interp/runtime/objects.h"

namespace funclang {

// Any number of lines: the error's own hint, unless its cause suggests better.
std::string HintFor(const Error* error, Module* module, Library* library);

}  // namespace funclang

#endif  // INTERP_REPORT_HINTS_H_
