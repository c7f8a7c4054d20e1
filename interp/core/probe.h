// While a run is being recorded, the user's code calls the kProbe primitive at
// each thing that a person would call a step. It passes one of these, then the
// values that the step is about, and then the variables that are in scope.
//
// The probe's own frame has its hole at the expression in hand, so it shows
// what waits for that expression.

#ifndef INTERP_CORE_PROBE_H_
#define INTERP_CORE_PROBE_H_

#include <cstddef>
#include <cstdint>
#include <span>

#include "interp/core/tree.h"
#include "interp/runtime/value.h"

namespace funclang::core {

struct Probe : ObjectOf<ObjectKind::kProbe> {
  // With what `expr` is, and the subjects.
  enum Moment : uint8_t {
    kEnter,  // A kLambda.
    kCall,  // A kCall that is about to be made. The function and its arguments.
    kJump,  // A kCall of a function that has become a loop. Its arguments.
    kTurn,  // The kLambda of that function. The values of `bound`.
    kResult,  // A kCall that has returned. The value.
    kThen,    // A kIf.
    kElse,
    kBind,    // A kLet or an inner definition. The values of `bound`.
    kAssign,  // A kSetLocal, a kSetGlobal or a kDefine. The value, and any box.
  };

  Moment moment = kEnter;
  // Whether nothing in the function waits for the expression in hand.
  bool is_tail = false;
  const Expr* expr = nullptr;
  std::span<const Variable*> bound;
  size_t subject_count = 0;
  std::span<const Variable*> in_scope;  // Outermost first.
};

}  // namespace funclang::core

#endif  // INTERP_CORE_PROBE_H_
