// What the REPL shows of a session's state, for :where, :env and :help.

#ifndef INTERP_RUNNER_STATE_VIEWS_H_
#define INTERP_RUNNER_STATE_VIEWS_H_

#include <optional>
#include <string>

#include "interp/expand/module.h"
#include "interp/machine/machine.h"
#include "interp/runtime/value.h"

namespace funclang {

// The continuation, in as many lines as fit a screen.
std::string ShowContinuation(Value k);
// What failed, with its variables, and what was waiting for it.
std::string ShowFailure(const Stop& failure);
std::string ShowPause(const Stop& pause);
// All the user's definitions, or the one that is named.
std::string ShowDefinitions(Module* module, const std::string& name);
// Nothing unless the name is the user's, or from one of Scheme's libraries.
std::optional<std::string> ShowOrigin(Module* module, const std::string& name);

}  // namespace funclang

#endif  // INTERP_RUNNER_STATE_VIEWS_H_
