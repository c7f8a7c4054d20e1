// Handlers for the commonest calls of primitives and continuations. Each looks
// for its usual case, and for any other goes to ApplyAnyObject, having changed
// nothing. None runs while a request is pending, or under --trace.

#include <cstddef>

#include "gc/heap.h"
#include "gc/safepoint.h"
#include "interp/machine/aborts.h"
#include "interp/machine/calls.h"
#include "interp/machine/find_mark.h"
#include "interp/runtime/fast_path.h"

namespace funclang {

// It is a friend of the machine's.
class ShortPaths {
 public:
  FUNCLANG_HANDLER static void Operate(Machine* machine, const Word* pc,
                                       Frames k, Value callee) {
    Value result;
    if (MustGoLongWay(machine) ||
        !TryPrimitive(callee, CountOf(pc), &machine->registers[1], result)) {
      FUNCLANG_GOTO(handlers::ApplyAnyObject, pc, k, callee);
    }
    FUNCLANG_NEXT(k.top()->resume, k, result);
  }

  // (apply function list)
  FUNCLANG_HANDLER static void Apply(Machine* machine, const Word* pc, Frames k,
                                     Value callee) {
    constexpr size_t kFew = 6;
    const Value function = machine->registers[1];
    // Out of the way of the two that the long way would need.
    Value* spread = &machine->registers[3];
    size_t count = 0;
    Value rest = machine->registers[2];
    for (; rest.is_pair() && count < kFew; rest = rest.pair()->cdr) {
      spread[count++] = rest.pair()->car;
    }
    if (MustGoLongWay(machine) || !rest.is_nil()) {
      FUNCLANG_GOTO(handlers::ApplyAnyObject, pc, k, callee);
    }
    if (const Word* entry = EntryOf(function, count)) {
      for (size_t i = 0; i < count; ++i) machine->registers[1 + i] = spread[i];
      machine->registers[0] = function;
      FUNCLANG_NEXT(entry, k, function);
    }
    Value result;
    if (!TryPrimitive(function, count, spread, result)) {
      FUNCLANG_GOTO(handlers::ApplyAnyObject, pc, k, callee);
    }
    FUNCLANG_NEXT(k.top()->resume, k, result);
  }

  template <bool kIsDelimited>
  FUNCLANG_HANDLER static void CallWithContinuation(Machine* machine,
                                                    const Word* pc, Frames k,
                                                    Value callee) {
    const Value receiver = machine->registers[1];
    const Word* entry = MustGoLongWay(machine) ? nullptr : EntryOf(receiver, 1);
    if (entry == nullptr) {
      FUNCLANG_GOTO(handlers::ApplyAnyObject, pc, k, callee);
    }
    if (receiver.closure()->function->first_parameter == ParameterUse::kAny) {
      machine->frames = k;
      machine->NoteCapture();
      k = k.Shared();
    }
    machine->registers[0] = receiver;
    machine->registers[1] = machine->New<Continuation>(
        k, machine->marks,
        kIsDelimited ? Continuation::kToReset : Continuation::kWhole);
    FUNCLANG_NEXT(entry, k, receiver);
  }

  FUNCLANG_HANDLER static void Resume(Machine* machine, const Word* pc,
                                      Frames k, Value callee) {
    auto* to = callee.As<Continuation>();
    if (to->is_lent() && !k.shared() && !MustGoLongWay(machine)) {
      // Nothing has been captured since, so this is a return, and the last use.
      to->marks = nullptr;
      to->frames = {};
      machine->free_lists.For(sizeof(Continuation), gc::Contents::kAnything)
          .Add(to);
      FUNCLANG_NEXT(k.top()->resume, k, machine->registers[1]);
    }
    if (MustGoLongWay(machine) || !to->frames.shared() ||
        (to->marks != machine->marks &&
         (to->reach != Continuation::kWhole ||
          Mark::WindOf(to->marks) != Mark::WindOf(machine->marks)))) {
      FUNCLANG_GOTO(handlers::ApplyAnyObject, pc, k, callee);
    }
    machine->Recycle(k);
    machine->Reinstate(to->frames, to->marks);
    FUNCLANG_NEXT(to->frames.top()->resume, to->frames, machine->registers[1]);
  }

  FUNCLANG_HANDLER static void GiveBack(Machine* machine, const Word* pc,
                                        Frames k, Value callee) {
    if (MustGoLongWay(machine) ||
        !machine->TryGivingBack(callee.As<Borrowed>())) {
      FUNCLANG_GOTO(handlers::ApplyAnyObject, pc, k, callee);
    }
    FUNCLANG_NEXT(machine->frames.top()->resume, machine->frames,
                  machine->registers[1]);
  }

  // For the continuation of a `perform` that crossed nothing but other
  // handlers.
  FUNCLANG_HANDLER static void Compose(Machine* machine, const Word* pc,
                                       Frames k, Value callee) {
    const Composable* part = callee.As<Composable>();
    while (part != nullptr && part->family == Role::kEffect) part = part->inner;
    if (MustGoLongWay(machine) || part != nullptr) {
      FUNCLANG_GOTO(handlers::ApplyAnyObject, pc, k, callee);
    }
    const Mark* marks = machine->marks;
    for (part = callee.As<Composable>(); part != nullptr; part = part->inner) {
      marks = machine->New<Mark>(*part, k.Shared(), marks);
      k = part->frames;
    }
    machine->Reinstate(k, marks);
    FUNCLANG_NEXT(k.top()->resume, k, machine->registers[1]);
  }

  FUNCLANG_HANDLER static void Perform(Machine* machine, const Word* pc,
                                       Frames k, Value callee) {
    const Mark* found =
        FindMark(machine->marks, Role::kEffect, machine->registers[1]);
    const Word* entry =
        found != nullptr ? EntryOf(found->value, CountOf(pc)) : nullptr;
    if (entry == nullptr || MustGoLongWay(machine) ||
        found->wind != machine->marks->wind) {
      FUNCLANG_GOTO(handlers::ApplyAnyObject, pc, k, callee);
    }
    const Mark* prompt = Outermost(found);
    const Value clause = found->value;
    machine->frames = k;
    machine->registers[0] = clause;
    machine->registers[1] = machine->TakeUpTo(
        prompt, Abort::kPerform, clause.closure()->function->first_parameter);
    machine->ReturnOutside(prompt);
    FUNCLANG_NEXT(entry, prompt->frames, clause);
  }

 private:
  static bool MustGoLongWay(const Machine* machine) {
    return gc::Pending() || machine->observer != nullptr;
  }

  static size_t CountOf(const Word* pc) { return pc[3].call.arguments; }

  // Null unless it is a closure that is ready for this many arguments.
  static const Word* EntryOf(Value callee, size_t count) {
    if (!callee.is_closure()) return nullptr;
    const Function* function = callee.closure()->function;
    return function->plain_arity == count ? function->entry : nullptr;
  }

  static bool TryPrimitive(Value callee, size_t count, const Value* arguments,
                           Value& result) {
    const Op op =
        callee.Is<Primitive>() ? callee.As<Primitive>()->op : Op::kNone;
    return HasInstruction(op) && OperandCount(op) == count &&
           TryOperation(op, arguments[0], arguments[1], arguments[2], result,
                        [callee] { return callee.As<Primitive>()->exact; });
  }
};

Handler handlers::ShortPathFor(const Primitive* primitive, size_t count) {
  const Op op = primitive->op;
  if (op == Op::kPerform && count >= 1) return ShortPaths::Perform;
  if (op == Op::kCallWithContinuation && count == 1) {
    return ShortPaths::CallWithContinuation<false>;
  }
  if (op == Op::kCallWithDelimited && count == 1) {
    return ShortPaths::CallWithContinuation<true>;
  }
  if (op == Op::kApply && count == 2) return ShortPaths::Apply;
  return HasInstruction(op) ? ShortPaths::Operate : handlers::ApplyAnyObject;
}

FUNCLANG_HANDLER void handlers::ApplyNonClosure(Machine* machine,
                                                const Word* pc, Frames k,
                                                Value callee) {
  const size_t count = pc[3].call.arguments;
  if (count == 1) {
    if (callee.Is<Borrowed>()) {
      FUNCLANG_GOTO(ShortPaths::GiveBack, pc, k, callee);
    }
    if (callee.Is<Continuation>()) {
      FUNCLANG_GOTO(ShortPaths::Resume, pc, k, callee);
    }
    if (callee.Is<Composable>()) {
      FUNCLANG_GOTO(ShortPaths::Compose, pc, k, callee);
    }
  }
  if (!callee.Is<Primitive>()) {
    FUNCLANG_GOTO(handlers::ApplyAnyObject, pc, k, callee);
  }
  FUNCLANG_GOTO(handlers::ShortPathFor(callee.As<Primitive>(), count), pc, k,
                callee);
}

}  // namespace funclang
