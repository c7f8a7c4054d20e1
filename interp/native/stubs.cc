#include "interp/native/stubs.h"

#include <cstddef>
#include <memory>
#include <optional>

#include "interp/machine/calls.h"
#include "interp/native/detours.h"
#include "interp/native/output.h"

namespace funclang::native {
namespace {

void EmitDetourStub(Output& out, int xmms) {
  // With the return address, this keeps the stack aligned for C++.
  constexpr int kBytes = sizeof(SavedRegisters);
  const auto word = [](Gp reg) {
    return x86::ptr(x86::rsp, static_cast<int>(8 * reg.id()));
  };
  const auto number = [](int id) {
    return x86::ptr(
        x86::rsp,
        static_cast<int>(offsetof(SavedRegisters, doubles)) + (8 * id));
  };
  out.sub(x86::rsp, kBytes);
  out.mov(word(kFrames), kFrames);
  for (const Gp& reg : kForVariables) out.mov(word(reg), reg);
  for (int id = 0; id < xmms; ++id) {
    out.movsd(number(id), x86::xmm(id));
  }
  out.mov(x86::rdi, kMachine);
  out.mov(x86::rsi, x86::rax);
  out.mov(x86::rdx, x86::rsp);
  out.call(asmjit::imm(&TakeDetour));

  const Label leave = out.newLabel();
  out.test(x86::rax, x86::rax);
  out.jnz(leave);
  out.mov(x86::rax, x86::rdx);
  for (const Gp& reg : kForVariables) out.mov(reg, word(reg));
  for (int id = 0; id < xmms; ++id) {
    out.movsd(x86::xmm(id), number(id));
  }
  out.add(x86::rsp, kBytes);
  out.ret();

  out.bind(leave);
  out.add(x86::rsp, kBytes + 8);
  out.mov(kPc, x86::rax);
  out.jmp(x86::qword_ptr(kPc));
}

std::optional<Stubs> MakeStubs(const Machine& machine) {
  Output out(machine);
  const Label detour = out.newLabel();
  out.bind(detour);
  EmitDetourStub(out, 0);
  const Label detour_with_doubles = out.newLabel();
  out.bind(detour_with_doubles);
  EmitDetourStub(out, kXmmsForVariables);

  // Each stores its last argument, and falls into the next.
  std::array<Label, kArguments.size() + 1> calls;
  for (size_t count = calls.size(); count-- > 0;) {
    out.bind(calls[count] = out.newLabel());
    if (count > 0) out.mov(out.Home(count), kArguments[count - 1]);
  }
  // Continuations come this way at every call, so they save a step.
  out.test(kValue.r8(), Value::kClosureTag);
  out.jz(asmjit::imm(&handlers::ApplyNonClosure));
  out.jmp(asmjit::imm(&handlers::ApplyUnnoted));

  static auto& kept_for_good = *new std::shared_ptr<Pages>;
  kept_for_good = out.Finish();
  if (kept_for_good == nullptr) return std::nullopt;
  Stubs stubs = {.detour = out.AddressOf(detour),
                 .detour_with_doubles = out.AddressOf(detour_with_doubles)};
  for (size_t i = 0; i < calls.size(); ++i) {
    stubs.call[i] = out.AddressOf(calls[i]);
  }
  return stubs;
}

}  // namespace

const Stubs* Stubs::Get(const Machine& machine) {
  static std::optional<Stubs> stubs;
  if (!stubs) stubs = MakeStubs(machine);
  return stubs ? &*stubs : nullptr;
}

}  // namespace funclang::native
