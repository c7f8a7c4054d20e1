// How native code gets help. It puts the address of a Detour in rax and calls
// one shared stub, which saves every register and calls C++. Then either the
// code goes on with its registers as they were, or the interpreter takes over.
// The Detour says which register holds which variable, so each place needs two
// instructions.

#ifndef INTERP_NATIVE_DETOURS_H_
#define INTERP_NATIVE_DETOURS_H_

#include <array>
#include <cstddef>
#include <cstdint>

#include "absl/container/inlined_vector.h"
#include "gc/heap.h"
#include "interp/core/tree.h"
#include "interp/machine/instructions.h"
#include "interp/machine/machine.h"

namespace funclang::native {

// A variable that is in one of the processor's registers, and not in its home
// among the machine's.
struct Holding {
  bool operator==(const Holding&) const = default;

  enum As : uint8_t { kWord, kUntaggedInteger, kUnboxedDouble };

  uint8_t home;
  uint8_t id;
  As as;
};

struct Detour {
  enum Kind : uint8_t {
    kLeave,         // The interpreter goes on at `pc`.
    kApply,         // Gives what the instruction's primitive does, in rax.
    kRaise,         // ApplyFromNative has failed.
    kRefillCells,   // Makes sure of a cell of `size` bytes,
    kRefillFrames,  // or of a frame with `size` slots.
  };

  Kind kind;
  const Word* pc;
  size_t size = 0;
  gc::Contents contents = gc::Contents::kAnything;  // Of the cell.
  absl::InlinedVector<Holding, 10> holdings;

  // When kLeave has been taken `misses_left` times, the function is to be
  // compiled again. If `expr` has still seen only `seen`, it is told `lesson`,
  // so that the next code is different.
  const core::Expr* expr = nullptr;
  uint8_t seen = 0;
  uint8_t lesson = 0;
  size_t misses_left = 0;
};

// As the stub saves them, by their numbers.
struct SavedRegisters {
  std::array<uint64_t, 16> words;
  std::array<double, 16> doubles;
};

// No exception may pass through native code, which the unwinder cannot read. So
// these two keep it, to be thrown again by a handler.

// With a null `pc` the native code goes on, and gets the value.
Step TakeDetour(Machine* machine, Detour* detour,
                const SavedRegisters* saved) noexcept;
// Applies the instruction's primitive.
Value ApplyFromNative(Machine* machine, const Word* pc, Frames k,
                      const Value* operands, size_t count) noexcept;

}  // namespace funclang::native

#endif  // INTERP_NATIVE_DETOURS_H_
