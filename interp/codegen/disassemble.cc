#include <cstddef>
#include <string>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "interp/codegen/assembly.h"
#include "interp/core/tree.h"
#include "interp/print/printer.h"

namespace funclang::codegen {
namespace {

std::string NameOf(const Function* function) {
  const core::Lambda* lambda = function->lambda;
  const bool anonymous =
      lambda->name == nullptr && lambda->enclosing != nullptr;
  return std::string(anonymous ? "lambda" : lambda->DisplayName());
}

std::string NameOf(const Primitive* primitive) {
  return std::string(WithoutPrivateMark(primitive->name));
}

std::string Show(const Slot& slot) {
  if (slot.reg == kUsersCallRegister) return "users-call";
  if (slot.reg != kNoRegister) return absl::StrCat("r", slot.reg);
  const Value value = slot.constant;
  if (value.is_closure()) return NameOf(value.closure()->function);
  if (value.Is<Primitive>()) return NameOf(value.As<Primitive>());
  if (value.Is<Global>()) {
    return std::string(WithoutPrivateMark(value.As<Global>()->name->text()));
  }
  return (NeedsQuote(value) ? "'" : "") + Describe(value, 30);
}

std::string Show(const Slots& slots) {
  return absl::StrJoin(slots, " ", [](std::string* out, const Slot& slot) {
    *out += Show(slot);
  });
}

std::string ShowOperation(const Instruction& instruction) {
  std::string operation = absl::StrCat("(", NameOf(instruction.site.primitive),
                                       instruction.operands.empty() ? "" : " ",
                                       Show(instruction.operands), ")");
  switch (instruction.sink) {
    case Sink::kStore:
      return absl::StrCat(Show(instruction.result), " = ", operation);
    case Sink::kReturn:
      return "return " + operation;
    default:
      return absl::StrCat(
          "jump to ", instruction.target,
          instruction.sink == Sink::kJumpIfTrue ? " if " : " unless ",
          operation);
  }
}

std::string ShowCall(const Instruction& call) {
  Slots all = call.operands;
  while (all.size() < call.count) {
    all.push_back({static_cast<Register>(all.size() + 1)});
  }
  all.insert(all.begin(), call.result);
  if (call.opcode == Opcode::kTailCall) return "tail-call (" + Show(all) + ")";
  return absl::StrCat("call (", Show(all), ") saving [", Show(call.saved), "]");
}

}  // namespace

std::string Disassemble(const Instruction& instruction) {
  const std::string result = Show(instruction.result);
  switch (instruction.opcode) {
    case Opcode::kOperate:
    case Opcode::kPrimitive:
      return ShowOperation(instruction);
    case Opcode::kClosure:
      return absl::StrCat(result, " = closure ", NameOf(instruction.function),
                          " [", Show(instruction.operands), "]");
    case Opcode::kUnpack:
      return absl::StrCat("unpack ", instruction.count, " from r0 to ", result);
    case Opcode::kCall:
    case Opcode::kTailCall:
      return ShowCall(instruction);
    case Opcode::kResume:
      return absl::StrCat(result, " = resume restoring [",
                          Show(instruction.saved), "]");
    case Opcode::kReturn:
      return "return " + result;
    case Opcode::kCount:
      return "count";
    case Opcode::kNote:
      return "note " + Show(instruction.operands);
    case Opcode::kJump:
    case Opcode::kLoop: {
      std::string text =
          absl::StrCat(instruction.opcode == Opcode::kLoop ? "loop" : "jump",
                       " to ", instruction.target);
      if (instruction.operands.empty()) return text;
      return absl::StrCat(text, " with ", Show(instruction.saved), " = ",
                          Show(instruction.operands));
    }
  }
}

std::string Disassemble(const Assembly& assembly) {
  std::string text;
  for (size_t i = 0; i < assembly.instructions.size(); ++i) {
    absl::StrAppendFormat(&text, "%4d  %s\n", i,
                          Disassemble(assembly.instructions[i]));
  }
  return text;
}

}  // namespace funclang::codegen
