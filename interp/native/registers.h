// The one use of each of the processor's registers.
//
// The first four are where Clang's preserve_none convention puts a handler's
// parameters. So a handler can jump to native code and back with nothing to
// save. Native code never moves rsp, but around a call of C++, and never
// touches rbp.

#ifndef INTERP_NATIVE_REGISTERS_H_
#define INTERP_NATIVE_REGISTERS_H_

#include <asmjit/x86.h>

#include <array>

namespace funclang::native {

namespace x86 = asmjit::x86;
using asmjit::Label;
using x86::Gp;
using x86::Mem;
using x86::Xmm;

inline constexpr Gp kMachine = x86::r12;
inline constexpr Gp kPc = x86::r13;  // Only on the way to a handler.
inline constexpr Gp kFrames = x86::r14;
// The value that is being returned, or the closure that is being called.
inline constexpr Gp kValue = x86::r15;

// Later arguments are in the machine's registers, as for the interpreter.
inline constexpr std::array<Gp, 8> kArguments = {x86::rdi, x86::rsi, x86::rcx,
                                                 x86::r8,  x86::r9,  x86::r10,
                                                 x86::r11, x86::rbx};

// For variables. Those that are least often wanted for a call come first.
inline constexpr std::array<Gp, 10> kForVariables = {
    kPc,     x86::rbx, x86::r11, x86::r10, x86::r9,
    x86::r8, x86::rcx, x86::rsi, x86::rdi, kValue};
inline constexpr int kXmmsForVariables = 14;

// rax, rdx and these two hold nothing from one operation to the next.
inline constexpr Xmm kScratchLeft = x86::xmm14;
inline constexpr Xmm kScratchRight = x86::xmm15;

// Whether a call of C++ leaves it as it was.
inline bool IsPreserved(uint32_t id) {
  return id == Gp::kIdBx || id >= Gp::kIdR12;
}

}  // namespace funclang::native

#endif  // INTERP_NATIVE_REGISTERS_H_
