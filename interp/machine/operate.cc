#include "interp/machine/operate.h"

#include <array>
#include <cstddef>
#include <utility>

#include "gc/containers.h"

namespace funclang {

Value handlers::ApplyPrimitive(Machine* machine, const Word* operands,
                               size_t count) {
  std::array<Value, 4> few;
  Value* arguments =
      count <= few.size() ? few.data() : gc::Allocator<Value>().allocate(count);
  for (size_t i = 0; i < count; ++i) arguments[i] = *operands[i].slot;
  return RunPrimitive(machine, {arguments, count});
}

[[gnu::noinline]] FUNCLANG_HANDLER void handlers::MakeAnyClosure(
    Machine* machine, const Word* pc, Frames k, Value value) {
  Leave(machine, pc, k);
  if (machine->MustSuspendHere()) [[unlikely]] {
    FUNCLANG_STEP(machine->SuspendHere({pc, value}));
  }
  if (gc::Pending() && !machine->ServeUrgentRequests()) {
    FUNCLANG_STEP(machine->Raise());
  }
  const size_t count = pc[3].function->captured_count;
  Closure* closure = Closure::New(pc[3].function);
  for (size_t i = 0; i < count; ++i) closure->captured()[i] = *pc[4 + i].slot;
  *pc[2].slot = closure;
  FUNCLANG_NEXT(pc + 4 + count, k, value);
}

namespace {

FUNCLANG_HANDLER void CallPrimitive(Machine* machine, const Word* pc, Frames k,
                                    Value /*value*/) {
  Leave(machine, pc, k);
  if (machine->MustSuspendHere()) [[unlikely]] {
    FUNCLANG_STEP(machine->SuspendHere({pc, {}}));
  }
  const Value result = handlers::ApplyPrimitive(machine, pc + 4, pc[3].count);
  if (result == Value::Failed()) FUNCLANG_STEP(machine->RaiseOrTryAgain(pc));
  *pc[2].slot = result;
  FUNCLANG_NEXT(pc + 4 + pc[3].count, k, result);
}

template <Op kOp>
Handler OperateHandlerFor(Sink sink) {
  if constexpr (IsTest(kOp)) {
    if (sink == Sink::kJumpIfTrue) {
      return handlers::Operate<kOp, Sink::kJumpIfTrue>;
    }
    if (sink == Sink::kJumpIfFalse) {
      return handlers::Operate<kOp, Sink::kJumpIfFalse>;
    }
  }
  return sink == Sink::kStore ? handlers::Operate<kOp, Sink::kStore>
                              : handlers::Operate<kOp, Sink::kReturn>;
}

}  // namespace

Handler OperateHandler(Op op, Sink sink) {
  static constexpr auto kByOp =
      []<size_t... kIndex>(std::index_sequence<kIndex...>) {
        return std::array{&OperateHandlerFor<static_cast<Op>(kIndex + 1)>...};
      }(std::make_index_sequence<static_cast<size_t>(kLastWithInstruction)>());
  return kByOp[static_cast<size_t>(op) - 1](sink);
}

Handler PrimitiveHandler() { return CallPrimitive; }

Handler ClosureHandler(size_t captured) {
  return ForCount<8>(captured,
                     []<size_t kN> { return &handlers::MakeClosure<kN>; });
}

Handler UnpackHandler(size_t captured) {
  return ForCount<8>(captured, []<size_t kN> { return &handlers::Unpack<kN>; });
}

Handler JumpHandler(size_t moves) {
  return ForCount<3>(moves, []<size_t kN> { return &handlers::Jump<kN>; });
}

Handler LoopHandler(size_t moves) {
  return ForCount<7>(moves, []<size_t kN> { return &handlers::Loop<kN>; });
}

}  // namespace funclang
