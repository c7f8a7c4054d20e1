#include "interp/cps/position.h"

#include <algorithm>
#include <iterator>
#include <span>

#include "gc/containers.h"
#include "gc/heap.h"

namespace funclang::cps {

const core::Expr* Position::GoOnWith(const core::Expr* form,
                                     const core::Expr* next, bool is_tail) {
  while (true) {
    if (is_tail) BeginTail(next);
    if (next->span != form->span || !next->Forwards() ||
        next->kind == core::Kind::kIf) {
      return next;
    }
    // Functions and empty boxes are made with no step.
    const bool has_first = next->kind != core::Kind::kFix &&
                           next->parts[0]->span.source != nullptr;
    is_tail = is_tail && !has_first;
    next = has_first ? next->parts[0] : next->body();
  }
}

core::Probe* Position::NewProbe(
    core::Probe::Moment moment, const core::Expr* expr,
    const core::Expr* in_hand, Variables bound,
    absl::FunctionRef<bool(const core::Variable*)> at_hand) const {
  bound.resize(std::min(bound.size(), kMostProbed));
  Variables shown;
  std::ranges::copy_if(
      std::span(in_scope_).last(std::min(in_scope_.size(), kMostProbed)),
      std::back_inserter(shown), at_hand);
  auto* probe = gc::New<core::Probe>();
  probe->moment = moment;
  probe->is_tail = in_hand == in_tail_position_;
  probe->expr = expr;
  probe->bound = gc::CopyArray(bound);
  probe->in_scope = gc::CopyArray(shown);
  return probe;
}

}  // namespace funclang::cps
