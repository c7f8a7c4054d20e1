// A loop that is inside others is copied with all that follows it, up to the
// next turn of the loop around it. That loop is then copied in the same way. So
// every loop is still entered only through its head.

#include <cstddef>
#include <iterator>
#include <map>
#include <utility>
#include <vector>

#include "interp/cps/passes.h"

namespace funclang::cps {
namespace {

class LoopCopier {
 public:
  explicit LoopCopier(Procedure& procedure)
      : procedure_(procedure),
        old_(std::exchange(procedure.continuations, {})) {}

  void Run(size_t index) {
    Label head = 0;
    while (old_[head].loop == nullptr || PlanOf(head).index != index) ++head;
    // The first parameter of an entry is the closure.
    Continuation entry = {.parameters = {procedure_.NewVar()}};
    for (const Saved& saved : PlanOf(head).saved) {
      entry.parameters.push_back(Renew(saved.original, arguments_));
    }
    Jump jump;
    for (const Var parameter : old_[head].parameters) {
      Atom atom = Atom::Of(parameter);
      arguments_.Apply(atom);
      // One that is never used was not saved.
      jump.arguments.push_back(atom.var == parameter ? Atom() : atom);
    }
    entry.exit = jump;
    procedure_.unpacked = 0;
    procedure_.continuations.push_back(entry);
    waiting_[head] = {0};
    while (!waiting_.empty()) {
      const auto innermost = waiting_.extract(std::prev(waiting_.end()));
      for (const Label from : innermost.mapped()) {
        std::get<Jump>(procedure_.continuations[from].exit).target = End();
      }
      CopyFrom(innermost.key());
    }
  }

 private:
  const FramePlan& PlanOf(Label head) const {
    return *std::get<Call>(old_[head].exit).plan;
  }
  Label End() const {
    return static_cast<Label>(procedure_.continuations.size());
  }

  Var Renew(Var var, Substitution& renaming) {
    const Var copy = procedure_.NewVar(procedure_.variables[var]);
    renaming.Replace(var, Atom::Of(copy));
    return copy;
  }

  // What the head does not reach leaves a gap, for Shrink to close.
  void CopyFrom(Label head) {
    Substitution renaming = arguments_;
    const Label start = End();
    std::vector<bool> reached(old_.size());
    reached[head] = true;
    for (Label label = head; label < old_.size(); ++label) {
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
        if (next < head) waiting_[next].push_back(End());
        next = next - head + start;
      });
      procedure_.continuations.push_back(std::move(copy));
    }
  }

  Procedure& procedure_;
  const std::vector<Continuation> old_;
  Substitution arguments_;  // From what is live at the loop to the parameters.
  // For each head that is still to be copied, the jumps to it.
  std::map<Label, std::vector<Label>> waiting_;
};

}  // namespace

void StartAtLoop(Procedure& procedure, size_t index) {
  LoopCopier(procedure).Run(index);
}

}  // namespace funclang::cps
