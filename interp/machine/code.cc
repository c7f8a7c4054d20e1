#include "interp/machine/code.h"

namespace funclang {

void Code::Retire() {
  // It has no blocks while it is being compiled.
  if (!blocks.empty() && function->entry == blocks[0]) {
    function->entry = nullptr;
  }
}

void Code::Invalidate() {
  Retire();
  for (const ResumePoint* point : resume_points) {
    point->instruction->handler = DeoptimizeHandler();
  }
}

}  // namespace funclang
