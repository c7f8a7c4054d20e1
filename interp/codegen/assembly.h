// Instructions before they are linked: registers are numbers, and targets are
// indexes into the list. The stages are AllocateRegisters, Select and Link.

#ifndef INTERP_CODEGEN_ASSEMBLY_H_
#define INTERP_CODEGEN_ASSEMBLY_H_

#include <algorithm>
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
// Stands for Machine::users_call, so that a call can save it like a register.
inline constexpr Register kUsersCallRegister = kNoRegister - 1;

// A register or a constant.
struct Slot {
  Register reg = kNoRegister;
  Value constant;
};
using Slots = absl::InlinedVector<Slot, 2>;

// Opcode says what each uses.
struct Instruction {
  Opcode opcode;
  Site site;    // Link adds the code.
  Slot result;  // Or the callee.
  Slots operands;
  Slots saved;                   // Or where a jump's operands go.
  Function* function = nullptr;  // Of a closure, or of a known call.
  Sink sink = Sink::kStore;
  size_t target = 0;
  size_t poll = 0;
  size_t count = 0;  // Of a call's arguments, or of the values to unpack.
  // Of a kResume. Baseline code has no such call, so this one is never invalid.
  bool of_probe = false;
  bool notes = false;  // Of a call: see CallHandler.
  bool calls_itself =
      false;  // Of a kLoop that was a function's call of itself.
};

struct Assembly {
  std::vector<Instruction> instructions;

  // How they stand to the procedure. A continuation has an instruction for each
  // binding, in order, and then those of its exit.
  std::vector<size_t> starts;
  std::vector<cps::Vars> live;
  std::vector<Register> registers;
};

// A variable keeps one register for life, so a join moves only its parameters.
std::vector<Register> AllocateRegisters(const cps::Procedure& procedure,
                                        const std::vector<cps::Vars>& live);

enum class Profile : uint8_t {
  kNone,
  kGather,  // Each arm of an `if` starts with a kCount, and arithmetic with a
            // kNote.
  kFollow,  // The arms that have run most go straight on.
};

Assembly Select(const cps::Procedure& procedure,
                Profile profile = Profile::kNone);

// Whether it needs no more registers than the machine has.
inline bool FitsMachine(const Assembly& assembly) {
  return std::ranges::all_of(assembly.registers, [](Register reg) {
    return reg < Machine::kRegisterCount || reg == kNoRegister;
  });
}

// What is to take over from the instructions.
enum class Successor : uint8_t {
  kNone,
  kObserver,    // Nothing, and they tell the observer of returns.
  kHotCode,     // They count calls and turns, up to Code::warm_up.
  kNativeCode,  // They are run only where it leaves off, and soon go back.
};

// Fills in `code`, for this machine's registers. Gives each instruction's
// place.
std::vector<Word*> Link(const Assembly& assembly, Successor successor,
                        Machine& machine, Code* code);

// Such as "r2 = (- r1 1)".
std::string Disassemble(const Instruction& instruction);

// For --emit=code.
std::string Disassemble(const Assembly& assembly);

}  // namespace funclang::codegen

#endif  // INTERP_CODEGEN_ASSEMBLY_H_
