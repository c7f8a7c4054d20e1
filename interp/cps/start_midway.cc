// The procedure is copied from that point on, up to the next turn of the loop
// that the point is in. That loop is then copied in the same way, and so on
// outwards. So every loop is still entered only through its head.

#include <cstddef>
#include <iterator>
#include <map>
#include <utility>
#include <vector>

#include "interp/cps/passes.h"

namespace funclang::cps {
namespace {

class TailCopier {
 public:
  explicit TailCopier(Procedure& procedure)
      : procedure_(procedure),
        old_(std::exchange(procedure.continuations, {})) {}

  void Run(size_t index) {
    const Call* call = nullptr;
    for (const Continuation& continuation : old_) {
      call = std::get_if<Call>(&continuation.exit);
      if (call != nullptr && call->plan && call->plan->index == index) break;
    }
    const Var result = procedure_.NewVar();
    Continuation entry = {{result}, {}, Jump{0, {Atom::Of(result)}}};
    for (const Saved& saved : call->plan->saved) {
      entry.parameters.push_back(Renew(saved.original, arguments_));
    }
    procedure_.unpacked = 0;
    procedure_.continuations.push_back(entry);
    waiting_[call->next] = {0};
    while (!waiting_.empty()) {
      const auto innermost = waiting_.extract(std::prev(waiting_.end()));
      for (const Label from : innermost.mapped()) {
        std::get<Jump>(procedure_.continuations[from].exit).target = End();
      }
      CopyFrom(innermost.key());
    }
  }

 private:
  Label End() const {
    return static_cast<Label>(procedure_.continuations.size());
  }

  Var Renew(Var var, Substitution& renaming) {
    const Var copy = procedure_.NewVar(procedure_.variables[var]);
    renaming.Replace(var, Atom::Of(copy));
    return copy;
  }

  // What is not reached from there leaves a gap, for Shrink to close.
  void CopyFrom(Label first) {
    Substitution renaming = arguments_;
    const Label start = End();
    std::vector<bool> reached(old_.size());
    reached[first] = true;
    for (Label label = first; label < old_.size(); ++label) {
      if (!reached[label]) {
        procedure_.continuations.push_back({.exit = Jump{kReturn, {Atom()}}});
        continue;
      }
      Continuation copy = old_[label];
      for (Var& parameter : copy.parameters) {
        parameter = Renew(parameter, renaming);
      }
      for (Binding& binding : copy.bindings) {
        renaming.Apply(binding);
        binding.result = Renew(binding.result, renaming);
      }
      renaming.Apply(copy.exit);
      ForEachSuccessor(copy.exit, [&](Label& next) {
        reached[next] = true;
        if (next < first) waiting_[next].push_back(End());
        next = next - first + start;
      });
      procedure_.continuations.push_back(std::move(copy));
    }
  }

  Procedure& procedure_;
  const std::vector<Continuation> old_;
  Substitution arguments_;  // From what the call saves to the parameters.
  // For each place that is still to be copied, the jumps to it.
  std::map<Label, std::vector<Label>> waiting_;
};

}  // namespace

void StartMidway(Procedure& procedure, size_t index) {
  TailCopier(procedure).Run(index);
}

}  // namespace funclang::cps
