// Instructions before they are linked: registers are numbers, and targets are
// indexes into the list. The stages are AllocateRegisters, Select and Link.

#ifndef INTERP_CODEGEN_ASSEMBLY_H_
#define INTERP_CODEGEN_ASSEMBLY_H_

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "interp/cps/terms.h"
#include "interp/machine/code.h"
#include "interp/machine/instructions.h"
#include "interp/machine/machine.h"

namespace funclang::codegen {

using Register = uint32_t;
inline constexpr Register kNoRegister = UINT32_MAX;

// A register or a constant.
struct Slot {
  Register reg = kNoRegister;
  Value constant;
};
using Slots = absl::InlinedVector<Slot, 2>;

// Opcode says what each uses.
struct Instruction {
  Opcode opcode;
  Span span;
  Slot result;  // Or the callee.
  Slots operands;
  Slots saved;  // Or where a jump's operands go.
  const Primitive* primitive = nullptr;
  Function* function = nullptr;  // Of a closure, or of a known call.
  ResumePoint* resume = nullptr;
  Sink sink = Sink::kStore;
  size_t target = 0;
  size_t poll = 0;
  size_t count = 0;  // Of a call's arguments, or of the values to unpack.
};

using Assembly = std::vector<Instruction>;

// A variable keeps one register for life, so a join moves only its parameters.
std::vector<Register> AllocateRegisters(const cps::Procedure& procedure);

Assembly Select(const cps::Procedure& procedure);

// Fills in `code`, for this machine's registers.
void Link(const Assembly& assembly, Machine& machine, Code* code);

// For --emit=code.
std::string Disassemble(const Assembly& assembly);

}  // namespace funclang::codegen

#endif  // INTERP_CODEGEN_ASSEMBLY_H_
