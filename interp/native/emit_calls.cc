// Calls and returns. They do what the handlers of calls.h do, to the same
// frames.

#include <algorithm>
#include <cstddef>

#include "gc/containers.h"
#include "interp/machine/calls.h"
#include "interp/native/emitter.h"

namespace funclang::native {
namespace {

Mem FrameSlot(Gp frame, size_t slot) {
  return x86::qword_ptr(frame, static_cast<int>(Frame::Bytes(slot)));
}
Mem FrameLink(Gp frame) { return x86::qword_ptr(frame, offsetof(Frame, link)); }
Mem FrameResume(Gp frame) {
  return x86::qword_ptr(frame, offsetof(Frame, resume));
}

Location In(Gp reg) { return {Location::kGpr, static_cast<int>(reg.id())}; }

}  // namespace

void Emitter::EmitReturn(const Atom& value) {
  if (listing_) out_.comment("; return");
  places_.MoveAll({{In(kValue), value}});
  JumpToTopFrame();
}

void Emitter::JumpToTopFrame() {
  out_.mov(x86::rax, kFrames);
  out_.and_(x86::rax, ~1);  // The bit that says it is shared.
  out_.mov(kPc, FrameResume(x86::rax));
  out_.jmp(x86::qword_ptr(kPc));
}

void Emitter::Emit(const cps::Call& call) {
  Begin({.expr = call.from.expr});
  if (call.is_unexpected) {
    out_.jmp(Leave(core::kSawSeveralCallees));
    return;
  }
  if (job_.has_profile && !call.serves_request &&
      (call.from.expr->seen & core::kSawCall) == 0) {
    // It may well be for an error. With no code for it, what follows is written
    // for the paths that do run.
    out_.jmp(Leave(core::kSawCall));
    return;
  }
  if (pc()[1].site->frame_size > Machine::kLargestRecycledFrame) {
    return LeaveAlways();
  }
  EmitCall(call);
  if (call.next == cps::kReturn) return;
  blocks_[call.next].places = places_;
  GoOnTo(call.next);
}

void Emitter::EmitCall(const cps::Call& call) {
  if (call.next == cps::kReturn) return Transfer(call);
  // The frame points at a kResume of its own, since the interpreter's frames
  // may not bear out what this code has learned of their types.
  Word* resume =
      gc::CopyArray(std::span(job_.addresses[instruction_ + 1], kHeaderWords))
          .data();
  PushFrame(resume);
  Transfer(call);
  resumes_.emplace_back(resume, out_.newLabel());
  if (listing_) {
    out_.comment(("; " + codegen::Disassemble(
                             job_.assembly.instructions[instruction_ + 1]))
                     .c_str());
  }
  out_.bind(resumes_.back().second);
  EmitResume(call);
}

void Emitter::PushFrame(const Word* resume) {
  const codegen::Slots& slots = job_.assembly.instructions[instruction_].saved;
  const Mem spare = out_.Field(&job_.machine.spare_frames[slots.size()]);
  const Label fresh = out_.newLabel();
  const Label refill = out_.newLabel();
  const Label found = out_.newLabel();
  out_.mov(x86::rax, spare);
  out_.test(x86::rax, x86::rax);
  out_.jz(fresh);
  out_.mov(x86::rdx, FrameLink(x86::rax));
  out_.mov(spare, x86::rdx);
  out_.bind(found);
  {
    const Output::In aside(out_, Output::kFrameWork);
    out_.bind(fresh);
    TakeFrom(job_.machine.fresh_frames[slots.size()],
             Frame::Bytes(slots.size()), refill);
    if (slots.size() % 2 != 0) out_.mov(FrameSlot(x86::rax, slots.size()), 0);
    out_.jmp(found);
    const Output::In detours(out_, Output::kDetours);
    AddDetour(refill, Detour::kRefillFrames).size = slots.size();
    out_.jmp(fresh);
  }
  out_.mov(FrameLink(x86::rax), kFrames);
  out_.mov(x86::rdx, out_.Address(resume, "resume"));
  out_.mov(FrameResume(x86::rax), x86::rdx);
  for (size_t i = 0; i < slots.size(); ++i) {
    if (slots[i].reg == codegen::kUsersCallRegister) {
      out_.mov(x86::rdx, out_.Field(&job_.machine.users_call));
      out_.mov(FrameSlot(x86::rax, i), x86::rdx);
      continue;
    }
    const auto held = std::ranges::find(
        places_.all(), slots[i].reg, [this](const Place& place) {
          return job_.assembly.registers[place.var];
        });
    places_.Store(FrameSlot(x86::rax, i), Atom::Of(held->var));
  }
  out_.mov(kFrames, x86::rax);
}

// Puts the function of the callee, which is in kValue, in a register. Goes on
// only if its native code can be entered now, with this many arguments.
void Emitter::FindNativeCode(Gp function, const Function* known, size_t count,
                             Label slowly) {
  if (known != nullptr) {
    out_.mov(function, out_.Address(known, "function"));
  } else {
    out_.lea(function, x86::ptr(kValue, -static_cast<int>(Value::kClosureTag)));
    out_.test(out_.TagMask(), function);
    out_.jnz(slowly);
    out_.mov(function, x86::qword_ptr(function, offsetof(Closure, function)));
  }
  out_.cmp(x86::dword_ptr(function, offsetof(Function, native_arity)), count);
  out_.jne(slowly);
  JumpIfPending(true, slowly);
}

// The callee is known to be no closure.
void Emitter::CallObject(const cps::Call& call) {
  const size_t count = call.arguments.size();
  const Primitive* primitive = call.callee.primitive();
  const Handler handler = primitive != nullptr
                              ? handlers::ShortPathFor(primitive, count)
                              : handlers::ApplyNonClosure;
  if (call.captures()) {
    const Label slowly = out_.newLabel();
    places_.MoveAll({{In(kValue), call.arguments[0]}});
    EmitCapture(job_.procedure.FunctionOf(call.arguments[0]),
                primitive->op == Op::kCallWithDelimited ? Continuation::kToReset
                                                        : Continuation::kWhole,
                slowly);
    out_.bind(slowly);
    out_.mov(out_.Home(1), kValue);
    out_.Load(kValue, primitive);
  } else {
    Moves moves = {{In(kValue), call.callee}};
    for (size_t i = 0; i < count; ++i) {
      moves.push_back(
          {{Location::kHome, static_cast<int>(1 + i)}, call.arguments[i]});
    }
    places_.MoveAll(moves);
  }
  out_.mov(kPc, out_.Address(pc(), "instruction"));
  out_.jmp(out_.Address(reinterpret_cast<const void*>(handler), "handler"));
}

void Emitter::Transfer(const cps::Call& call) {
  if (job_.assembly.instructions[instruction_].notes) {
    out_.mov(x86::rax, out_.Address(pc()[1].site, "site"));
    out_.mov(out_.Field(&job_.machine.users_call), x86::rax);
  }
  if (!places_.FactOf(call.callee).MayBe(type::kClosure)) {
    return CallObject(call);
  }
  const size_t count = call.arguments.size();
  Moves moves;
  for (size_t i = 0; i < count; ++i) {
    const Location home = {Location::kHome, static_cast<int>(1 + i)};
    moves.push_back(
        {i < kArguments.size() ? In(kArguments[i]) : home, call.arguments[i]});
  }
  const Function* known = job_.procedure.CalleeOf(call);
  const bool passes_closure = !call.callee.is_constant() || known == nullptr ||
                              known->captured_count > 0;
  if (passes_closure) moves.push_back({In(kValue), call.callee});
  places_.MoveAll(moves);

  const Label slowly = out_.newLabel();
  if (known == job_.code->function && job_.code->start == Code::kAtEntry &&
      known->plain_arity == count) {
    JumpIfPending(false, entry_);
    out_.jmp(slowly);
  } else {
    FindNativeCode(x86::rax, known, count, slowly);
    out_.jmp(x86::qword_ptr(x86::rax, offsetof(Function, native)));
  }
  const Output::In rare(out_, Output::kRare);
  out_.bind(slowly);
  if (count == 1 && known == nullptr &&
      (call.from.expr->seen & core::kSawSeveralCallees) != 0) {
    const Label other = out_.newLabel();
    EmitResumption(other);
    out_.bind(other);
  }
  if (!passes_closure) out_.Load(kValue, call.callee.value);
  out_.mov(kPc, asmjit::imm(pc()));
  out_.jmp(asmjit::imm(stubs_.call[std::min(count, kArguments.size())]));
}

void Emitter::EmitResume(const cps::Call& call) {
  const codegen::Slots& slots = job_.assembly.instructions[instruction_].saved;
  const Mem spare = out_.Field(&job_.machine.spare_frames[slots.size()]);
  const Label shared = out_.newLabel();
  const Label popped = out_.newLabel();
  out_.mov(x86::rax, kFrames);
  out_.test(x86::al, 1);
  out_.jnz(shared);
  out_.mov(kFrames, FrameLink(x86::rax));
  out_.mov(x86::rdx, spare);
  out_.mov(FrameLink(x86::rax), x86::rdx);
  out_.mov(spare, x86::rax);
  out_.bind(popped);
  {
    const Output::In aside(out_, Output::kFrameWork);
    out_.bind(shared);
    out_.dec(x86::rax);
    out_.mov(kFrames, FrameLink(x86::rax));
    out_.or_(kFrames, 1);
    out_.jmp(popped);
  }

  if (pc()[1].site->keeps_users_call) {
    out_.mov(x86::rdx, FrameSlot(x86::rax, slots.size() - 1));
    out_.mov(out_.Field(&job_.machine.users_call), x86::rdx);
  }
  Places before = places_;
  places_.EndOperation();
  places_.DropIf([](cps::Var) { return true; });
  places_.Add({.var = all_[call.next].parameters[0],
               .gpr = static_cast<int>(kValue.id())});
  for (const cps::Var var : job_.assembly.live[call.next]) {
    const codegen::Register home = job_.assembly.registers[var];
    const size_t slot =
        std::ranges::find(slots, home, &codegen::Slot::reg) - slots.begin();
    const int id = places_.FreeGpr(wishes_[var]);
    out_.mov(id != kNowhere ? x86::gpq(id) : x86::rdx,
             FrameSlot(x86::rax, slot));
    if (id == kNowhere) out_.mov(out_.Home(home), x86::rdx);
    places_.Add({.var = var,
                 .fact = before.Of(var).fact,
                 .gpr = id,
                 .at_home = id == kNowhere});
  }
}

void Emitter::CallPrimitive(const cps::Binding& binding) {
  // The operands go on the stack, which must then be aligned to 16 bytes.
  const size_t count = binding.operands.size();
  const size_t bytes = (count | 1) * sizeof(Value);
  out_.sub(x86::rsp, bytes);
  for (size_t i = 0; i < count; ++i) {
    places_.Store(x86::qword_ptr(x86::rsp, static_cast<int>(i * sizeof(Value))),
                  binding.operands[i]);
  }
  // An operand that dies here need not be kept, unless a failure would show it.
  if (binding.from.within == cps::kNotInlined && binding.from.shown.empty()) {
    places_.DropIf([this](cps::Var var) { return Dies(Atom::Of(var)); });
  }
  for (Place& place : places_.all()) {
    if (place.gpr == kNowhere || !IsPreserved(place.gpr)) {
      places_.SendHome(place);
      place.gpr = kNowhere;
      place.untagged = false;
    }
    place.xmm = kNowhere;
  }
  out_.mov(x86::rdi, kMachine);
  out_.mov(x86::rsi, out_.Address(pc(), "instruction"));
  out_.mov(x86::rdx, kFrames);
  out_.mov(x86::rcx, x86::rsp);
  out_.mov(x86::r8d, count);
  out_.call(out_.Address(reinterpret_cast<const void*>(&ApplyFromNative),
                         "ApplyFromNative"));
  out_.add(x86::rsp, bytes);
  const Label failed = out_.newLabel();
  out_.Compare(x86::rax, Value::Failed());
  out_.je(failed);
  {
    const Output::In detours(out_, Output::kDetours);
    AddDetour(failed, Detour::kRaise);
  }
  const Gp result = Result();
  out_.mov(result, x86::rax);
  Give(result, cps::ResultOf(binding));
}

}  // namespace funclang::native
