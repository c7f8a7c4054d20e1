#include "interp/native/detours.h"

#include <bit>
#include <exception>
#include <span>
#include <utility>

#include "gc/heap.h"
#include "gc/safepoint.h"
#include "interp/machine/dispatch.h"
#include "interp/machine/operate.h"
#include "interp/native/registers.h"
#include "interp/runtime/fast_path.h"

namespace funclang::native {
namespace {

std::exception_ptr& Thrown() {
  static auto* const thrown = new std::exception_ptr;
  return *thrown;
}

// The instruction whose primitive has failed, on the way to Raise.
const Word* failed_at = nullptr;

[[gnu::noinline]] void ThrowAgain() {
  if (Thrown()) std::rethrow_exception(std::exchange(Thrown(), nullptr));
}

FUNCLANG_HANDLER void Raise(Machine* machine, const Word* /*pc*/, Frames /*k*/,
                            Value /*value*/) {
  ThrowAgain();
  FUNCLANG_STEP(machine->RaiseOrTryAgain(failed_at));
}

constexpr Word kRaiseInstruction = {.handler = Raise};

std::span<const Word> OperandsOf(const Word* pc) {
  if (pc->handler == PrimitiveHandler()) return {pc + 4, pc[3].count};
  return {pc + 3, OperandCount(pc[1].site->primitive->op)};
}

void SendHome(Machine* machine, const Detour& detour,
              const SavedRegisters& saved) {
  for (const Holding& holding : detour.holdings) {
    const uint64_t word = saved.words[holding.id];
    Value& home = machine->registers[holding.home];
    switch (holding.as) {
      case Holding::kWord:
        home = std::bit_cast<Value>(word);
        break;
      case Holding::kUntaggedInteger:
        home = Value::Integer(static_cast<int32_t>(word));
        break;
      case Holding::kUnboxedDouble:
        home = Value::Inexact(saved.doubles[holding.id]);
        break;
    }
  }
}

void CountMiss(Detour& detour) {
  if (detour.expr == nullptr || --detour.misses_left > 0) return;
  if (const Site* site = detour.pc[1].site; site->expr == detour.expr &&
                                            site->primitive != nullptr &&
                                            IsNumeric(site->primitive->op)) {
    const std::span<const Word> operands = OperandsOf(detour.pc);
    site->NoteOperands(*operands.front().slot, *operands.back().slot);
  }
  const core::Expr* expr = std::exchange(detour.expr, nullptr);
  if (expr->seen == detour.seen) expr->seen |= detour.lesson;
  Code* code = detour.pc[1].site->code;
  if (!code->IsInstalled()) return;
  code->Retire();
  Function* function = code->function;
  if (function->wrong_guesses < UINT8_MAX) ++function->wrong_guesses;
}

Value Apply(Machine* machine, const Word* pc, Frames k) {
  const Primitive* primitive = pc[1].site->primitive;
  const std::span<const Word> operands = OperandsOf(pc);
  if (Value result;
      pc->handler != PrimitiveHandler() && operands.size() <= 2 &&
      TryOperation(primitive->op, *operands.front().slot, *operands.back().slot,
                   {}, result, [primitive] { return primitive->exact; })) {
    return result;
  }
  Leave(machine, pc, k);
  return handlers::ApplyPrimitive(machine, operands.data(), operands.size());
}

Step Take(Machine* machine, Detour& detour, const SavedRegisters& saved) {
  const bool refills = detour.kind >= Detour::kRefillCells;
  // With a request pending, the interpreter knows whether it can wait.
  if (refills && !gc::Pending(~gc::kTick)) {
    if (detour.kind == Detour::kRefillFrames) {
      machine->RefillFreshFrames(detour.size);
    } else {
      machine->free_lists.For(detour.size, detour.contents) =
          gc::NewBatch(detour.size, detour.contents);
    }
    return {};
  }
  SendHome(machine, detour, saved);
  failed_at = detour.pc;
  if (detour.kind == Detour::kRaise) return {&kRaiseInstruction, {}};
  if (detour.kind == Detour::kApply) {
    const Value result = Apply(
        machine, detour.pc, std::bit_cast<Frames>(saved.words[kFrames.id()]));
    return {result == Value::Failed() ? &kRaiseInstruction : nullptr, result};
  }
  CountMiss(detour);
  return {detour.pc, {}};
}

}  // namespace

Step TakeDetour(Machine* machine, Detour* detour,
                const SavedRegisters* saved) noexcept {
  try {
    return Take(machine, *detour, *saved);
  } catch (...) {
    Thrown() = std::current_exception();
    return {&kRaiseInstruction, {}};
  }
}

Value ApplyFromNative(Machine* machine, const Word* pc, Frames k,
                      const Value* operands, size_t count) noexcept {
  try {
    Leave(machine, pc, k);
    const Value result = handlers::RunPrimitive(machine, {operands, count});
    // A second try is the interpreter's, so it needs the operands at home.
    for (size_t i = 0; result == Value::Failed() && i < count; ++i) {
      *OperandsOf(pc)[i].slot = operands[i];
    }
    return result;
  } catch (...) {
    Thrown() = std::current_exception();
    return Value::Failed();
  }
}

}  // namespace funclang::native
