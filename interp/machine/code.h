// Compiled code, and the way back from it to the source.
//
// Hot code has had calls inlined, so one of its frames may stand for several
// pending calls. Its Site is then a chain, with a link for each of them.

#ifndef INTERP_MACHINE_CODE_H_
#define INTERP_MACHINE_CODE_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include "gc/containers.h"
#include "interp/core/tree.h"
#include "interp/machine/frame.h"
#include "interp/machine/instructions.h"
#include "interp/runtime/function.h"
#include "interp/runtime/global.h"
#include "interp/text/source.h"

namespace funclang {

struct UnmadeClosure;

// One of the values that the baseline code saves across a call.
struct SavedValue {
  static constexpr uint32_t kNoSlot = UINT32_MAX;

  Value In(const Value* slots) const;
  Value Unboxed(const Value* slots) const {
    return funclang::Unboxed(In(slots), boxed);
  }

  const Symbol* name = nullptr;  // Null for the value of an operand.
  uint32_t begin = 0;            // Of the source that gave it, if any did.
  uint32_t end = 0;
  uint32_t slot = kNoSlot;  // With none, it is `unmade`, or else `constant`.
  bool boxed = false;
  bool escapes = false;  // Whether eq? could ever see it.
  // Padding would be copied from the stack, and could pass for a pointer.
  uint16_t filler = 0;
  const UnmadeClosure* unmade = nullptr;
  Value constant;
};

// A closure that hot code has not needed to make.
struct UnmadeClosure {
  Function* function;
  std::span<SavedValue> captured;
};

// A call that waits for its result.
struct PendingCall {
  size_t index = 0;  // The same in all the code made for one function.
  Span context;
  std::span<SavedValue> saved;
};

// A bit for each register. The last stands for all the higher ones too.
using RegisterSet = uint32_t;
inline constexpr size_t kSharedRegisterBit = 31;
constexpr RegisterSet BitOfRegister(size_t number) {
  return RegisterSet{1} << std::min(number, kSharedRegisterBit);
}

// Every instruction has one. It also keeps the instruction's Code alive.
struct Site {
  bool operator==(const Site&) const = default;

  // The innermost link that is in the user's code, or null.
  const Site* InUserCode() const {
    const Site* link = this;
    while (link != nullptr && !link->span.in_user_code()) link = link->caller;
    return link;
  }

  // Of arithmetic. Two integers leave no note, since they are what is assumed.
  void NoteOperands(Value first, Value last) const;

  Code* code = nullptr;
  Span span;
  const core::Lambda* lambda = nullptr;  // The function that `span` is in.
  const core::Expr* expr = nullptr;      // Where to note what is seen.
  const Primitive* primitive = nullptr;  // Of a kOperate or a kPrimitive.
  const PendingCall* pending = nullptr;  // Of a call that is not a tail call.
  // The call that `lambda` was inlined at. For a call with a frame, the slots
  // along the chain are the frame's. Otherwise they are the registers.
  const Site* caller = nullptr;
  uint32_t frame_size : 31 = 0;
  bool keeps_users_call : 1 = false;  // In its last slot: see users_call.h.
  RegisterSet live = 0;               // Just before a primitive is applied.
  // For the REPL: the variables at an operation that makes no frame.
  const PendingCall* shown = nullptr;
};

struct Code final : Dependent {
  static constexpr size_t kAtEntry = SIZE_MAX;

  explicit Code(Function* owner) : function(owner) {}

  // Makes it the code that new calls run, or that others move over to.
  void Install();
  bool IsInstalled() const;
  // New calls will compile the function again, and pending ones will carry on
  // in its baseline code.
  void Invalidate() override;
  void Retire() override;

  Function* function;
  const Word* entry = nullptr;
  const void* native = nullptr;  // The entry for calls from native code.
  // Each run of instructions that starts at the entry or at a kResume is an
  // object of its own, so that a frame's pointer to it keeps it alive.
  std::span<Word*> blocks;
  // All that its frames point at. In baseline code, in the order of `index`.
  gc::Vector<Word*> resumes;
  std::span<Value> slots;  // Constants, and registers past the machine's.
  // Where it counts, the heat at which a function is hot.
  int64_t warm_up = 0;

  // If it starts midway, the index of the call that it goes on from. It takes
  // the result in r0, and what the call saves as its arguments.
  size_t start = kAtEntry;
  Code* next_midway = nullptr;
};

// Not for kEndOfSegment.
inline const Site* SiteOf(const Frame* frame) { return frame->resume[1].site; }

}  // namespace funclang

#endif  // INTERP_MACHINE_CODE_H_
