// What the files of handlers share.

#ifndef INTERP_MACHINE_DISPATCH_H_
#define INTERP_MACHINE_DISPATCH_H_

#include <cstddef>
#include <cstdint>

#include "interp/machine/instructions.h"
#include "interp/machine/machine.h"

// For one that may become part of another.
#define FUNCLANG_INLINE_HANDLER [[gnu::always_inline]] FUNCLANG_HANDLER inline

// Go on with another handler, or with the instruction at `next`.
#define FUNCLANG_GOTO(handler, ...) \
  [[clang::musttail]] return (handler)(machine, __VA_ARGS__)
#define FUNCLANG_NEXT(next, k, value)                     \
  do {                                                    \
    const Word* const next_pc = (next);                   \
    FUNCLANG_GOTO(HandlerAt(next_pc), next_pc, k, value); \
  } while (false)
#define FUNCLANG_STEP(step)                                        \
  do {                                                             \
    const Step next_step = (step);                                 \
    FUNCLANG_NEXT(next_step.pc, machine->frames, next_step.value); \
  } while (false)

namespace funclang {

// As a handler's count of operands: it is in the instruction.
inline constexpr size_t kMany = SIZE_MAX;

// Runs any instruction, where indirect calls are slow: see switch.cc.
FUNCLANG_HANDLER void Switch(Machine* machine, const Word* pc, Frames k,
                             Value value);

[[gnu::always_inline]] inline Handler HandlerAt(const Word* pc) {
  if constexpr (FUNCLANG_HAS_QUICK_INDIRECT_CALLS) {
    return pc->handler;
  } else {
    return Switch;
  }
}

FUNCLANG_INLINE_HANDLER void Dispatch(Machine* machine, const Word* pc,
                                      Frames k, Value value) {
  FUNCLANG_GOTO(HandlerAt(pc), pc, k, value);
}

// Brings the machine up to date, before asking it for something.
inline void Leave(Machine* machine, const Word* pc, Frames k) {
  machine->frames = k;
  machine->site = pc[1].site;
}

// `make.operator()<kCount>()` for this count if it is below kLimit, and
// otherwise for kMany.
template <size_t kLimit, size_t kCount = 0>
Handler ForCount(size_t count, auto make) {
  if constexpr (kCount == kLimit) {
    return make.template operator()<kMany>();
  } else {
    return count == kCount ? make.template operator()<kCount>()
                           : ForCount<kLimit, kCount + 1>(count, make);
  }
}

}  // namespace funclang

#endif  // INTERP_MACHINE_DISPATCH_H_
