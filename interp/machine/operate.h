// The handlers for instructions that stay within one function. `kNext` is how
// one goes on to the instruction after it: see fuse.cc.

#ifndef INTERP_MACHINE_OPERATE_H_
#define INTERP_MACHINE_OPERATE_H_

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "gc/heap.h"
#include "gc/safepoint.h"
#include "interp/machine/dispatch.h"
#include "interp/runtime/fast_path.h"

namespace funclang::handlers {

// These apply the site's primitive. They give Failed if the machine must raise
// an error or stop.
inline Value RunPrimitive(Machine* machine, Arguments arguments) {
  machine->primitive = machine->site->primitive;
  const Value result = machine->primitive->run(*machine, arguments);
  gc::NoteWork(Machine::kCallsPerPrimitive);
  return gc::Pending() && result != Value::Failed() &&
                 !machine->ServeUrgentRequests()
             ? Value::Failed()
             : result;
}
Value ApplyPrimitive(Machine* machine, const Word* operands, size_t count);

template <Sink kSink>
[[gnu::always_inline]] inline const Word* Dispose(const Word* pc, size_t count,
                                                  Frames k, Value result) {
  const Word* next = pc + kHeaderWords + 1 + count;
  if constexpr (kSink == Sink::kStore) {
    *pc[2].slot = result;
    return next;
  } else if constexpr (kSink == Sink::kReturn) {
    return k.top()->resume;
  } else {
    return result.is_true() == (kSink == Sink::kJumpIfTrue) ? pc[2].target
                                                            : next;
  }
}

template <Sink kSink>
[[gnu::noinline]] FUNCLANG_HANDLER void OperateSlowly(Machine* machine,
                                                      const Word* pc, Frames k,
                                                      Value /*value*/) {
  Leave(machine, pc, k);
  if (machine->MustSuspendHere()) [[unlikely]] {
    FUNCLANG_STEP(machine->SuspendHere({pc, {}}));
  }
  const size_t count = OperandCount(machine->site->primitive->op);
  const Value result = ApplyPrimitive(machine, pc + 3, count);
  if (result == Value::Failed()) FUNCLANG_STEP(machine->RaiseOrTryAgain(pc));
  FUNCLANG_NEXT(Dispose<kSink>(pc, count, k, result), k, result);
}

template <Op kOp, Sink kSink, Handler kNext = Dispatch>
FUNCLANG_INLINE_HANDLER void Operate(Machine* machine, const Word* pc, Frames k,
                                     Value value) {
  constexpr size_t kCount = OperandCount(kOp);
  const Value a = *pc[3].slot;
  const Value b = kCount > 1 ? *pc[4].slot : Value();
  const Value c = kCount > 2 ? *pc[5].slot : Value();
  const auto exact = [pc] { return pc[1].site->primitive->exact; };
  if constexpr (kSink == Sink::kStore || kSink == Sink::kReturn) {
    Value result;
    if (TryOperation(kOp, a, b, c, result, exact)) [[likely]] {
      FUNCLANG_GOTO(kNext, Dispose<kSink>(pc, kCount, k, result), k, result);
    }
  } else if (bool truth = false; TryTest(kOp, a, b, truth, exact)) [[likely]] {
    // Two separate jumps predict better than one to a computed address.
    if (truth == (kSink == Sink::kJumpIfTrue)) {
      asm volatile("");
      FUNCLANG_NEXT(pc[2].target, k, value);
    }
    FUNCLANG_GOTO(kNext, pc + 3 + kCount, k, value);
  }
  FUNCLANG_GOTO(OperateSlowly<kSink>, pc, k, value);
}

// For any count, and for when no cell is at hand.
FUNCLANG_HANDLER void MakeAnyClosure(Machine* machine, const Word* pc, Frames k,
                                     Value value);

template <size_t kCaptured, Handler kNext = Dispatch>
FUNCLANG_INLINE_HANDLER void MakeClosure(Machine* machine, const Word* pc,
                                         Frames k, Value value) {
  if constexpr (kCaptured != kMany) {
    if (void* cell = gc::TakeCell(Closure::Bytes(kCaptured),
                                  gc::Contents::kWatched)) [[likely]] {
      auto* closure = new (cell) Closure{pc[3].function};
      for (size_t i = 0; i < kCaptured; ++i) {
        closure->captured()[i] = *pc[4 + i].slot;
      }
      *pc[2].slot = closure;
      FUNCLANG_GOTO(kNext, pc + 4 + kCaptured, k, value);
    }
  }
  FUNCLANG_GOTO(MakeAnyClosure, pc, k, value);
}

template <size_t kCaptured, Handler kNext = Dispatch>
FUNCLANG_INLINE_HANDLER void Unpack(Machine* machine, const Word* pc, Frames k,
                                    Value value) {
  const size_t count = kCaptured == kMany ? pc[3].count : kCaptured;
  const Value* captured = machine->registers[0].closure()->captured();
  Value* registers = pc[2].slot;
  for (size_t i = 0; i < count; ++i) registers[i] = captured[i];
  FUNCLANG_GOTO(kNext, pc + 4, k, value);
}

template <size_t kMoves>
[[gnu::always_inline]] inline void MoveAll(const Word* moves, size_t count) {
  std::array<uint64_t, kMoves == kMany ? kMaxRegisterArguments : kMoves> values;
  if (kMoves != kMany) count = kMoves;
  for (size_t i = 0; i < count; ++i) {
    values[i] = moves[(2 * i) + 1].slot->bits();
  }
  for (size_t i = 0; i < count; ++i) {
    *moves[2 * i].slot = std::bit_cast<Value>(values[i]);
  }
}

template <size_t kMoves>
FUNCLANG_INLINE_HANDLER void Jump(Machine* machine, const Word* pc, Frames k,
                                  Value value) {
  MoveAll<kMoves>(pc + 4, pc[3].count);
  FUNCLANG_NEXT(pc[2].target, k, value);
}

template <size_t kMoves>
FUNCLANG_INLINE_HANDLER void Loop(Machine* machine, const Word* pc, Frames k,
                                  Value value) {
  MoveAll<kMoves>(pc + 5, pc[3].count);
  if (gc::Pending()) [[unlikely]] {
    asm volatile("");
    FUNCLANG_NEXT(pc[4].target, k, value);
  }
  FUNCLANG_NEXT(pc[2].target, k, value);
}

}  // namespace funclang::handlers

#endif  // INTERP_MACHINE_OPERATE_H_
