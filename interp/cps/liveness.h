// Where variables are used.
//
// An operation of an inlined function also uses all that its callers' frames
// would hold. If it fails, or calls, the machine must be able to show them.

#ifndef INTERP_CPS_LIVENESS_H_
#define INTERP_CPS_LIVENESS_H_

#include <cstddef>
#include <vector>

#include "interp/cps/terms.h"

namespace funclang::cps {

template <typename Visitor>
void ForEachCallersAtom(const Procedure& procedure, Inlining within,
                        Visitor visit) {
  for (; within != kNotInlined;
       within = procedure.inlined[within].from.within) {
    ForEachSaved(procedure.inlined[within].plan, visit);
  }
}

// These call `visit` with each variable that is used, perhaps more than once.
template <typename Visitor>
void ForEachUse(const Procedure& procedure, const Binding& binding,
                Visitor visit) {
  const auto use = [&visit](const Atom& atom) {
    if (!atom.is_constant()) visit(atom.var);
  };
  for (const Atom& operand : binding.operands) use(operand);
  for (const Saved& shown : binding.from.shown) use(shown.atom);
  ForEachCallersAtom(procedure, binding.from.within, use);
}

template <typename Visitor>
void ForEachUse(const Procedure& procedure, const Exit& exit, Visitor visit) {
  const auto use = [&visit](const Atom& atom) {
    if (!atom.is_constant()) visit(atom.var);
  };
  ForEachAtom(exit, use);
  if (const Provenance* from = ProvenanceOf(exit)) {
    ForEachCallersAtom(procedure, from->within, use);
  }
}

// For each variable, how many times it is used.
std::vector<size_t> CountUses(const Procedure& procedure);

// For each label, its free variables in ascending order.
std::vector<Vars> LiveVariables(const Procedure& procedure);

// Says when each variable is last needed in one continuation at a time. The
// first binding is step 1, and the exit is the step after the last.
class LastUses {
 public:
  LastUses(const Procedure& procedure, const std::vector<Vars>& live)
      : procedure_(procedure),
        live_(live),
        times_(procedure.variables.size()) {}

  void Enter(Label label);
  bool NeededAfter(size_t step, Var var) const {
    return times_[var] > start_ + step;
  }

 private:
  const Procedure& procedure_;
  const std::vector<Vars>& live_;
  // They count on from one continuation to the next, so old ones are all past.
  std::vector<size_t> times_;
  size_t start_ = 0;
  size_t end_ = 0;
};

}  // namespace funclang::cps

#endif  // INTERP_CPS_LIVENESS_H_
