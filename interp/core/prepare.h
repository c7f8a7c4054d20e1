// Readies a core tree for conversion to CPS, one function at a time.
//
// Everything that shapes a closure is settled here, for the whole tree, before
// anything is assumed about globals. So a function can be compiled again
// later, differently, and still fit the closures that exist.

#ifndef INTERP_CORE_PREPARE_H_
#define INTERP_CORE_PREPARE_H_

#include "interp/core/tree.h"

namespace funclang::core {

// Rewrites each kLetrec, and cuts deeply nested operands into functions of
// their own, so that no frame has to hold all their pending values. False if a
// stop is requested meanwhile.
[[nodiscard]] bool Lower(Lambda* root);

struct Simplifications {
  // Make continuations of the functions that are only loops.
  bool loops = true;
  // Make constants of the functions that capture nothing, and stash distant
  // variables. Without it the CPS stays close to the source.
  bool layout = true;
};

// Finds what each lambda captures, and gives it its Function. False if a stop
// is requested meanwhile.
[[nodiscard]] bool AnalyzeClosures(Lambda* root, Simplifications simplify);

[[nodiscard]] inline bool Prepare(Lambda* root, Simplifications simplify = {}) {
  return Lower(root) && AnalyzeClosures(root, simplify);
}

}  // namespace funclang::core

#endif  // INTERP_CORE_PREPARE_H_
