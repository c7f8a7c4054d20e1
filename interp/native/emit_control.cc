// Capturing the continuation, and resuming one. These do the usual cases of
// short_paths.cc, and go there for any other, having changed nothing.

#include <cstddef>

#include "gc/heap.h"
#include "interp/machine/calls.h"
#include "interp/machine/mark.h"
#include "interp/native/emitter.h"

namespace funclang::native {
namespace {

#pragma clang diagnostic push
#pragma clang diagnostic ignored "-Winvalid-offsetof"
Mem ReachOf(Gp k) { return x86::qword_ptr(k, offsetof(Continuation, reach)); }
Mem MarksOf(Gp k) { return x86::qword_ptr(k, offsetof(Continuation, marks)); }
Mem FramesOf(Gp k) { return x86::qword_ptr(k, offsetof(Continuation, frames)); }
#pragma clang diagnostic pop

constexpr int kContinuationKind = static_cast<int>(ObjectKind::kContinuation);

const gc::FreeList& CellsOf(Machine& machine) {
  return machine.free_lists.For(sizeof(Continuation), gc::Contents::kAnything);
}

}  // namespace

// The frame is pushed, and `receiver` is in kValue.
void Emitter::EmitCapture(const Function* receiver, Value reach, Label slowly) {
  const Machine::Layout layout = {job_.machine};
  const Gp& function = kArguments[1];
  const Gp& k = kArguments[0];
  FindNativeCode(function, receiver, 1, slowly);
  TakeFrom(CellsOf(job_.machine), sizeof(Continuation), slowly);
  out_.mov(k, x86::rax);
  const Label filled = out_.newLabel();
  if (receiver == nullptr) {
    out_.cmp(x86::byte_ptr(function, offsetof(Function, first_parameter)),
             static_cast<int>(ParameterUse::kAny));
    out_.jne(filled);
  }
  if (receiver == nullptr || receiver->first_parameter == ParameterUse::kAny) {
    out_.or_(kFrames, 1);
    out_.mov(out_.Field(layout.frames_escaped), 1);
    out_.inc(out_.Field(layout.captures));
  }
  out_.bind(filled);
  out_.mov(x86::qword_ptr(k), kContinuationKind);
  out_.mov(ReachOf(k), reach.bits());
  out_.mov(x86::rax, out_.Field(&job_.machine.marks));
  out_.mov(MarksOf(k), x86::rax);
  out_.mov(FramesOf(k), kFrames);
  out_.jmp(x86::qword_ptr(function, offsetof(Function, native)));
}

// The callee is in kValue, and its one argument where a closure would want it.
void Emitter::EmitResumption(Label slowly) {
  const Machine::Layout layout = {job_.machine};
  const Label unshared = out_.newLabel();
  out_.test(out_.TagMask(), kValue);
  out_.jnz(slowly);
  out_.cmp(x86::qword_ptr(kValue), kContinuationKind);
  out_.jne(slowly);
  JumpIfPending(true, slowly);
  out_.mov(x86::rdx, FramesOf(kValue));
  out_.test(kFrames.r8(), 1);
  out_.jz(unshared);
  out_.test(x86::dl, 1);
  out_.jz(slowly);
  out_.mov(x86::rax, MarksOf(kValue));
  out_.cmp(x86::rax, out_.Field(&job_.machine.marks));
  out_.jne(slowly);
  out_.cmp(out_.Field(layout.timers_used), 0);
  out_.jne(slowly);
  out_.mov(out_.Field(layout.frames_escaped), 1);
  out_.mov(kFrames, x86::rdx);
  out_.mov(kValue, kArguments[0]);
  JumpToTopFrame();

  // If it was lent, this is a return and its last use. Otherwise there are
  // frames to recycle.
  out_.bind(unshared);
  out_.test(x86::dl, 1);
  out_.jnz(slowly);
  out_.cmp(ReachOf(kValue), Continuation::kEscape.bits());
  out_.je(slowly);
  const gc::FreeList& list = CellsOf(job_.machine);
  for (const auto& [end, offset] :
       {std::pair(&list.first, offsetof(gc::FreeList, first)),
        std::pair(&list.last, offsetof(gc::FreeList, last))}) {
    out_.mov(x86::rax, out_.Field(end));
    out_.mov(x86::qword_ptr(kValue, static_cast<int>(offset)), x86::rax);
    out_.mov(out_.Field(end), kValue);
  }
  out_.mov(MarksOf(kValue), 0);
  out_.mov(FramesOf(kValue), 0);
  out_.mov(kValue, kArguments[0]);
  JumpToTopFrame();
}

}  // namespace funclang::native
