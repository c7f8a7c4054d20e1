// Replaces calls of known functions by their bodies.
//
// Each inlined call is remembered, with the frame that it would have had, and
// every operation of the body says which call it is within. So the machine can
// still show each pending call, and go back to code that makes them.

#ifndef INTERP_CPS_INLINE_CALLS_H_
#define INTERP_CPS_INLINE_CALLS_H_

#include <cstddef>
#include <optional>
#include <vector>

#include "absl/container/node_hash_map.h"
#include "interp/cps/passes.h"
#include "interp/cps/terms.h"

namespace funclang::cps {

// A function as far as its first few tests, where those lead to quick ways out.
// In place of all the rest is a call that is `past_base_case`.
struct BaseCase {
  Procedure procedure;
  bool is_common = false;  // Whether it has served many of the calls.
};
// It makes no use of the `unwanted` variable.
std::optional<BaseCase> BaseCaseOf(const Procedure& procedure,
                                   Var unwanted = kNoVar);

class Inliner {
 public:
  Inliner(Procedure& procedure, const Setting& setting)
      : procedure_(procedure), setting_(setting) {}

  // Goes one level deeper. False if no call was worth it.
  bool InlineCalls();

 private:
  struct Callee {
    Procedure procedure;
    std::optional<BaseCase> base_case;
    std::optional<BaseCase> without_capture;  // If call/cc is given it.
    size_t size = 0;
    size_t frames = 0;           // How many of its calls make one.
    size_t recursive_calls = 0;  // How many of those are of itself.
  };

  // choose_inlining.cc. Gives what to inline, or null if the call should stay.
  const Procedure* Choose(const Call& call);
  const Procedure* ChooseForCapture(const Call& call);
  bool MayInline(const Call& call, const Function* function) const;
  const Procedure* Take(const Procedure& body);
  Callee* Examine(Function* function);
  bool IsWorthIt(const Call& call, const Callee& callee) const;

  // inline_calls.cc. Appends the body to `into`, whose last exit is the call.
  void Splice(const Procedure& body, std::vector<Continuation>& into);
  Atoms ArrangeArguments(const Call& call, const Procedure& callee,
                         std::vector<Binding>& bindings);

  Procedure& procedure_;
  const Setting& setting_;
  absl::node_hash_map<const Function*, std::optional<Callee>> callees_;
  size_t size_ = 0;  // With what has been chosen so far.
  bool looks_into_captures_ = true;
};

}  // namespace funclang::cps

#endif  // INTERP_CPS_INLINE_CALLS_H_
