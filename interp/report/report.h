// Says why a run stopped, in the user's terms.

#ifndef INTERP_REPORT_REPORT_H_
#define INTERP_REPORT_REPORT_H_

#include <cstddef>

#include "interp/expand/module.h"
#include "interp/library/library.h"
#include "interp/machine/machine.h"
#include "interp/text/diagnostic.h"

namespace funclang {

struct ReportContext {
  Span form;  // To blame if nothing nearer is known.
  Module* module;
  Library* library;
  uint64_t max_heap;
};

// For kStopped, it takes the pending request and names that fault instead.
Diagnostic Report(const Stop& stop, const ReportContext& context);

}  // namespace funclang

#endif  // INTERP_REPORT_REPORT_H_
