#include <algorithm>
#include <cstddef>
#include <vector>

#include "interp/cps/liveness.h"
#include "interp/cps/passes.h"

namespace funclang::cps {
namespace {

// Whether the continuation takes one value, and does nothing with it but test.
bool OnlyTests(const Continuation& join, const std::vector<size_t>& uses) {
  const auto* branch = std::get_if<Branch>(&join.exit);
  return branch != nullptr && join.bindings.empty() &&
         join.parameters.size() == 1 && uses[join.parameters[0]] == 1 &&
         branch->operands[0].var == join.parameters[0];
}

}  // namespace

bool ThreadJumps(Procedure& procedure) {
  const std::vector<size_t> uses = CountUses(procedure);
  std::vector<Continuation>& all = procedure.continuations;
  bool threaded = false;
  // From the end, so that a join which leads to another is done by its turn.
  for (size_t label = all.size(); label-- > 0;) {
    const auto* jump = std::get_if<Jump>(&all[label].exit);
    if (jump == nullptr || jump->target == kReturn ||
        !OnlyTests(all[jump->target], uses)) {
      continue;
    }
    Branch copy = std::get<Branch>(all[jump->target].exit);
    copy.operands[0] = jump->arguments[0];
    all[label].exit = std::move(copy);
    threaded = true;
  }
  return threaded;
}

}  // namespace funclang::cps
