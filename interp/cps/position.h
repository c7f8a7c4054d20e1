// Where the converter is in the source of a function: which text waits for the
// expression in hand, and which of the user's variables are in scope. Views of
// a frame need the first, and probes need both.

#ifndef INTERP_CPS_POSITION_H_
#define INTERP_CPS_POSITION_H_

#include <cstddef>
#include <vector>

#include "absl/functional/function_ref.h"
#include "interp/core/probe.h"
#include "interp/core/tree.h"
#include "interp/text/source.h"

namespace funclang::cps {

class Position {
 public:
  using Variables = std::vector<const core::Variable*>;

  // Of a probe's subjects, and of the variables that it shows.
  static constexpr size_t kMostProbed = 24;

  // The innermost text in tail position, which is all that the function has
  // left to do.
  const Span& context() const { return context_; }
  void SetContext(const Span& context) { context_ = context; }
  void BeginTail(const core::Expr* expr) {
    in_tail_position_ = expr;
    context_ = expr->span;
  }
  // What the user would say that `form` goes on with, when its part `next` is
  // about to run. A macro such as `cond` wraps what the user wrote.
  const core::Expr* GoOnWith(const core::Expr* form, const core::Expr* next,
                             bool is_tail);

  void EnterScope(const core::Variable* variable) {
    if (variable->written || variable->holds_scope) {
      in_scope_.push_back(variable);
    }
  }
  size_t scope_size() const { return in_scope_.size(); }
  void LeaveScope(size_t size) { in_scope_.resize(size); }

  // It has no subjects yet, and shows the variables that are `at_hand`.
  core::Probe* NewProbe(
      core::Probe::Moment moment, const core::Expr* expr,
      const core::Expr* in_hand, Variables bound,
      absl::FunctionRef<bool(const core::Variable*)> at_hand) const;

 private:
  Span context_;
  const core::Expr* in_tail_position_ = nullptr;
  Variables in_scope_;
};

}  // namespace funclang::cps

#endif  // INTERP_CPS_POSITION_H_
