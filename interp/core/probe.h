// While a run is being recorded, the user's code calls the kProbe primitive at
// each thing that a person would call a step. It passes one of these, then the
// values that the step is about, and then the variables that are in scope.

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
    kEnter,  // A kLambda. Its arguments.
    kCall,  // A kCall that is about to be made. The function and its arguments.
    kTurn,  // A kCall that goes round a loop. Its arguments.
    kResult,  // A kCall that has returned. The value.
    kThen,    // A kIf.
    kElse,
    kBind,    // The value of a `let` for `variable`. That value.
    kAssign,  // A kSetLocal, a kSetGlobal or a kDefine. The value.
  };

  Moment moment = kEnter;
  const Expr* expr = nullptr;
  const Variable* variable = nullptr;
  size_t subject_count = 0;
  std::span<const Variable*> in_scope;  // Outermost first.
};

}  // namespace funclang::core

#endif  // INTERP_CORE_PROBE_H_
