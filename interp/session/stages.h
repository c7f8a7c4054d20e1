// Shows a program at a stage of its compilation, without running it.

#ifndef INTERP_SESSION_STAGES_H_
#define INTERP_SESSION_STAGES_H_

#include <string>

#include "interp/session/session.h"
#include "interp/text/diagnostic.h"

namespace funclang {

// Macro definitions do take effect, as later forms need them, and from kCode on
// so do definitions of functions. A top-level `require` runs, except that CPS
// takes the file as part of the program. `stretches` is for Stage::kBriefCps.
Result<std::string> ShowStage(Session& session, const Source* source,
                              Stage stage,
                              const StretchSink& stretches = nullptr);

}  // namespace funclang

#endif  // INTERP_SESSION_STAGES_H_
