// The instruction set.
//
// An instruction is a run of words: its handler, its Site, then its operands.
// Each handler is a function that ends by tail-calling the next, so the native
// stack never grows. A slot operand is a plain pointer to a register or to a
// constant, so one handler serves both.

#ifndef INTERP_MACHINE_INSTRUCTIONS_H_
#define INTERP_MACHINE_INSTRUCTIONS_H_

#include <cstddef>
#include <cstdint>

#include "gc/system.h"
#include "interp/machine/frame.h"
#include "interp/runtime/function.h"
#include "interp/runtime/op.h"
#include "interp/runtime/value.h"

// With no registers to preserve, a handler needs no prologue.
#define FUNCLANG_HANDLER FUNCLANG_SAVES_NO_REGISTERS

namespace funclang {

struct Site;

// `value` is the result that is being returned to a kResume.
using Handler = void(FUNCLANG_HANDLER*)(Machine* machine, const Word* pc,
                                        Frames k, Value value);

union Word {
  Handler handler;
  const Site* site;
  Value* slot;
  const Word* target;
  Function* function;
  uint32_t* counter;
  struct {
    uint32_t arguments;
    uint32_t moved;  // The later arguments are in their registers already.
  } call;
  size_t count;
};

// The words before the operands.
inline constexpr size_t kHeaderWords = 2;

enum class Opcode : uint8_t {
  // result-or-target, slot...: applies an Op, and disposes of the result as its
  // Sink says.
  kOperate,
  // result, count, slot...: applies the site's primitive.
  kPrimitive,
  // result, function, slot...: makes a closure of the slots.
  kClosure,
  // slot, count: copies the values of the closure in r0 to the slot and on.
  kUnpack,
  // callee, call, guess, resume, saved slot..., argument slot...: pushes a
  // frame of the saved slots, and calls with the callee in r0 and arguments
  // from r1.
  kCall,
  // callee, call, guess, argument slot...: the same without a frame.
  kTailCall,
  // result, slot...: pops the frame into the slots, and stores the value.
  kResume,
  // slot: goes to the top frame's kResume with the value.
  kReturn,
  // target, count, (to, from)...: moves all at once, and jumps.
  kJump,
  // target, count, poll, (to, from)...: the same, but to `poll` if a request is
  // pending.
  kLoop,
  // counter: counts a run of the site's expression.
  kCount,
  // slot, slot: notes what they hold, for the arithmetic that comes next.
  kNote,
};

enum class Sink : uint8_t { kStore, kReturn, kJumpIfTrue, kJumpIfFalse };

enum class Callee : uint8_t {
  kAny,    // The operand is a slot.
  kKnown,  // The operand is a Function that takes these arguments as they are
           // and needs no closure.
};

// Ends a run. It is also the first guess of every call.
extern const Word kHalt;

// Most handlers come in a version for each small count of operands.
Handler OperateHandler(Op op, Sink sink);
Handler PrimitiveHandler();
Handler ClosureHandler(size_t captured);
Handler UnpackHandler(size_t captured);
// `note` has a call record its site: see users_call.h.
Handler CallHandler(Callee callee, bool note, size_t saved, size_t moved);
Handler TailCallHandler(Callee callee, bool note, size_t moved);
Handler ResumeHandler(size_t saved);
Handler ReturnHandler();
Handler JumpHandler(size_t moves);
Handler LoopHandler(size_t moves);
// For code that is not yet hot. The first takes a target, a function and a
// heat. It counts a call, and goes there. The others are a kLoop and a kResume
// that count.
Handler CountCallHandler();
Handler CountTurnHandler();
Handler CountResumeHandler(size_t saved);
// A resume that first tells the observer.
Handler ObservedResumeHandler();
Handler CountRunHandler();
Handler NoteHandler();
// What runs an instruction most quickly, given its handler and the next one's,
// which may be null. It is in fuse.cc or switch.cc, as suits the system.
Handler Quicken(Handler handler, Handler next);
// Takes the place of a kResume in code that has been invalidated.
Handler DeoptimizeHandler();

}  // namespace funclang

#endif  // INTERP_MACHINE_INSTRUCTIONS_H_
