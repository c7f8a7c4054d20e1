#include "interp/machine/calls.h"

#include <cstddef>

#include "interp/machine/apply_object.h"

namespace funclang {

namespace {

void Guess(const Word* pc, const Word* entry) {
  const_cast<Word*>(pc)[handlers::kGuessWord].target = entry;
}

// For GuessCallees.
void NoteCallee(const core::Expr* call, Value callee) {
  call->seen |= core::kSawCall;
  if ((call->seen & core::kSawSeveralCallees) != 0 ||
      call->kind != core::Kind::kCall) {
    return;
  }
  const void* met = nullptr;
  if (callee.is_closure()) {
    met = callee.closure()->function->lambda;
  } else if (callee.Is<Primitive>()) {
    met = callee.As<Primitive>();
    call->seen |= core::kSawPrimitive;
  }
  if (met != nullptr && (call->callee == nullptr || call->callee == met)) {
    call->callee = met;
  } else {
    call->callee = nullptr;
    call->seen |= core::kSawSeveralCallees;
  }
}

[[gnu::noinline]] FUNCLANG_HANDLER void ApplySlowly(Machine* machine,
                                                    const Word* pc, Frames k,
                                                    Value callee) {
  Leave(machine, pc, k);
  FUNCLANG_STEP(machine->Apply(callee, pc[3].call.arguments));
}

}  // namespace

// This is the machine's trampoline again, for the usual case in which one
// bounce is enough.
[[gnu::noinline]] FUNCLANG_HANDLER void handlers::ApplyAnyObject(
    Machine* machine, const Word* pc, Frames k, Value callee) {
  const size_t count = pc[3].call.arguments;
  const Value* arguments = &machine->registers[1];
  if (machine->observer != nullptr || gc::Pending()) {
    FUNCLANG_GOTO(ApplySlowly, pc, k, callee);
  }
  Leave(machine, pc, k);
  const Value outcome = machine->ApplyObject(callee, {arguments, count});
  k = machine->frames;
  gc::NoteWork(Machine::kCallsPerPrimitive);
  if (gc::Pending() || outcome == Value::Failed()) {
    FUNCLANG_STEP(machine->Trampoline(outcome));
  }
  if (outcome != Value::TailCall()) FUNCLANG_NEXT(k.top()->resume, k, outcome);
  if (const Value next = machine->registers[0]; next.is_closure()) {
    const Function* function = next.closure()->function;
    if (function->plain_arity == machine->arguments().size() &&
        function->entry != nullptr) {
      FUNCLANG_NEXT(function->entry, k, next);
    }
  }
  FUNCLANG_STEP(machine->Trampoline(outcome));
}

namespace {

// A function whose last parameter takes a list, and that has no defaults.
FUNCLANG_HANDLER void ApplyWithRest(Machine* machine, const Word* pc, Frames k,
                                    Value callee) {
  const Function* function = callee.closure()->function;
  const Arity& arity = function->arity;
  const size_t count = pc[3].call.arguments;
  if (!arity.rest || arity.optional > 0 || count < arity.required ||
      arity.required >= kMaxRegisterArguments || function->entry == nullptr ||
      gc::Pending()) {
    FUNCLANG_GOTO(ApplySlowly, pc, k, callee);
  }
  Value rest = Value::Nil();
  for (size_t i = count; i > arity.required; --i) {
    rest = Cons(machine->registers[i], rest);
  }
  machine->registers[0] = callee;
  machine->registers[1 + arity.required] = rest;
  FUNCLANG_NEXT(function->entry, k, callee);
}

}  // namespace

FUNCLANG_HANDLER void handlers::ApplyAnother(Machine* machine, const Word* pc,
                                             Frames k, Value callee) {
  NoteCallee(pc[1].site->expr, callee);
  FUNCLANG_GOTO(ApplyUnnoted, pc, k, callee);
}

FUNCLANG_HANDLER void handlers::ApplyUnnoted(Machine* machine, const Word* pc,
                                             Frames k, Value callee) {
  if (!callee.is_closure()) FUNCLANG_GOTO(ApplyNonClosure, pc, k, callee);
  const Function* function = callee.closure()->function;
  if (function->plain_arity != pc[3].call.arguments) {
    FUNCLANG_GOTO(ApplyWithRest, pc, k, callee);
  }
  if (function->entry == nullptr || gc::Pending()) {
    FUNCLANG_GOTO(ApplySlowly, pc, k, callee);
  }
  Guess(pc, function->entry);
  machine->registers[0] = callee;
  FUNCLANG_NEXT(function->entry, k, callee);
}

FUNCLANG_HANDLER void handlers::EnterSlowly(Machine* machine, const Word* pc,
                                            Frames k, Value /*value*/) {
  Leave(machine, pc, k);
  pc[1].site->expr->seen |= core::kSawCall;
  Function* function = pc[2].function;
  if (function->entry != nullptr) Guess(pc, function->entry);
  FUNCLANG_STEP(machine->Enter(function));
}

FUNCLANG_HANDLER void handlers::RefillAndRetry(Machine* machine, const Word* pc,
                                               Frames k, Value value) {
  machine->RefillFrames(FrameSize<kMany>(pc));
  FUNCLANG_NEXT(pc, k, value);
}

namespace {

FUNCLANG_HANDLER void Deoptimize(Machine* machine, const Word* pc, Frames k,
                                 Value value) {
  Leave(machine, pc, k);
  FUNCLANG_STEP(machine->Deoptimize(value));
}

FUNCLANG_HANDLER void PopMark(Machine* machine, const Word* /*pc*/,
                              Frames /*k*/, Value value) {
  const Mark* mark = machine->marks;
  if (mark == nullptr || mark->role == Role::kJoin) {
    FUNCLANG_STEP(machine->PopMark(value));
  }
  machine->ReturnOutside(mark);
  FUNCLANG_NEXT(mark->frames.top()->resume, mark->frames, value);
}

// A frame that the observer has seen is shared.
FUNCLANG_HANDLER void ObservedResume(Machine* machine, const Word* pc, Frames k,
                                     Value value) {
  if (k.shared() && machine->observer != nullptr) {
    machine->frames = k;
    machine->observer->OnReturnToFrame(*machine, value);
  }
  FUNCLANG_GOTO(handlers::Resume<kMany>, pc, k, value);
}

FUNCLANG_HANDLER void Halt(Machine* /*machine*/, const Word* /*pc*/,
                           Frames /*k*/, Value /*value*/) {}

constexpr Word kPopMark = {.handler = PopMark};

template <Callee kCallee>
Handler CallHandlerFor(bool note, size_t saved, size_t moved) {
  return ForCount<9>(saved, [note, moved]<size_t kSaved> {
    return ForCount<6>(moved, [note]<size_t kMoved> {
      return note ? &handlers::Call<kCallee, true, kSaved, kMoved>
                  : &handlers::Call<kCallee, false, kSaved, kMoved>;
    });
  });
}

template <Callee kCallee>
Handler TailCallHandlerFor(bool note, size_t moved) {
  return ForCount<7>(moved, [note]<size_t kMoved> {
    return note ? &handlers::TailCall<kCallee, true, kMoved>
                : &handlers::TailCall<kCallee, false, kMoved>;
  });
}

}  // namespace

constinit const Word kHalt = {.handler = Halt};
constinit const Frame kEndOfSegment = {.resume = &kPopMark};

Handler CallHandler(Callee callee, bool note, size_t saved, size_t moved) {
  return callee == Callee::kKnown
             ? CallHandlerFor<Callee::kKnown>(note, saved, moved)
             : CallHandlerFor<Callee::kAny>(note, saved, moved);
}

Handler TailCallHandler(Callee callee, bool note, size_t moved) {
  return callee == Callee::kKnown
             ? TailCallHandlerFor<Callee::kKnown>(note, moved)
             : TailCallHandlerFor<Callee::kAny>(note, moved);
}

Handler ResumeHandler(size_t saved) {
  return ForCount<9>(saved,
                     []<size_t kSaved> { return &handlers::Resume<kSaved>; });
}

Handler ObservedResumeHandler() { return ObservedResume; }
Handler ReturnHandler() { return handlers::Return; }
Handler DeoptimizeHandler() { return Deoptimize; }

}  // namespace funclang
