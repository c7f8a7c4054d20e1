// Compiled code, and the way back from it to the source.

#ifndef INTERP_MACHINE_CODE_H_
#define INTERP_MACHINE_CODE_H_

#include <cstdint>
#include <span>

#include "interp/machine/frame.h"
#include "interp/machine/instructions.h"
#include "interp/runtime/function.h"
#include "interp/runtime/global.h"
#include "interp/text/source.h"

namespace funclang {

struct ResumePoint;

// Every instruction has one. It also keeps the instruction's Code alive.
struct Site {
  bool operator==(const Site&) const = default;

  const Code* code = nullptr;
  Span span;
  const Primitive* primitive = nullptr;  // Of a kOperate or a kPrimitive.
  const ResumePoint* resume = nullptr;   // Of a kCall and its kResume.
};

// One of the values that the baseline code saves across a call.
struct SavedValue {
  static constexpr uint32_t kConstant = UINT32_MAX;

  Value In(Frame* frame) const {
    return slot == kConstant ? constant : frame->saved()[slot];
  }

  const Symbol* name = nullptr;  // Null for the value of an operand,
  uint32_t begin = 0;            // which is found here in the source.
  uint32_t end = 0;
  uint32_t slot = kConstant;
  bool boxed = false;
  Value constant;
};

struct ResumePoint {
  Word* instruction = nullptr;
  uint32_t index = 0;  // The same in all the code made for one function.
  uint32_t frame_size = 0;
  Span context;
  std::span<SavedValue> saved;
};

struct Code final : Dependent {
  explicit Code(Function* owner) : function(owner) {}

  // New calls will compile the function again, and pending ones will carry on
  // in its baseline code.
  void Invalidate() override;
  void Retire() override;

  Function* function;
  // Each run of instructions that starts at the entry or at a kResume is an
  // object of its own, so that a frame's pointer to it keeps it alive.
  std::span<Word*> blocks;
  std::span<ResumePoint*> resume_points;
  std::span<Value> slots;  // Constants, and registers past the machine's.
};

// Not for kEndOfSegment.
inline const Site* SiteOf(const Frame* frame) { return frame->resume[1].site; }

}  // namespace funclang

#endif  // INTERP_MACHINE_CODE_H_
