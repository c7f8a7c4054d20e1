// Lays instructions out as words on the collected heap.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "gc/containers.h"
#include "gc/heap.h"
#include "interp/codegen/assembly.h"
#include "interp/core/tree.h"

namespace funclang::codegen {
namespace {

// Encodes twice: to learn where everything goes, and then in place.
class Linker {
 public:
  Linker(const Assembly& assembly, Successor successor, Machine& machine,
         Code* code)
      : assembly_(assembly.instructions),
        successor_(successor),
        machine_(machine),
        code_(code),
        addresses_(assembly_.size() + 1) {}

  std::vector<Word*> Run() {
    std::vector<size_t> offsets;
    std::vector<size_t> block_sizes = {0};
    for (size_t i = 0; i < assembly_.size(); ++i) {
      if (assembly_[i].opcode == Opcode::kResume) block_sizes.push_back(0);
      offsets.push_back(block_sizes.back());
      block_sizes.back() += Encode(i).size();
    }
    std::vector<Word*> blocks;
    code_->resumes.clear();
    code_->slots = {};
    for (size_t i = 0; i < assembly_.size(); ++i) {
      if (offsets[i] == 0) {
        blocks.push_back(
            gc::Allocator<Word>().allocate(block_sizes[blocks.size()]));
      }
      addresses_[i] = blocks.back() + offsets[i];
      if (assembly_[i].opcode == Opcode::kResume && !assembly_[i].of_probe) {
        code_->resumes.push_back(addresses_[i]);
      }
    }
    code_->blocks = gc::CopyArray(blocks);
    code_->slots =
        gc::CopyArray(std::vector<Value>(extra_registers_ + constants_));
    constants_ = 0;
    for (size_t i = 0; i < assembly_.size(); ++i) {
      std::ranges::copy(Encode(i), addresses_[i]);
      addresses_[i][1].site = SiteFor(assembly_[i].site);
    }
    for (size_t i = 0; i < assembly_.size(); ++i) {
      const Word* next = addresses_[i + 1];
      Handler& handler = addresses_[i]->handler;
      handler = Quicken(handler, next != nullptr ? next->handler : nullptr);
    }
    code_->entry =
        successor_ == Successor::kHotCode ? CountingEntry() : blocks[0];
    return std::move(addresses_);
  }

 private:
  const Word* CountingEntry() {
    const core::Lambda* lambda = code_->function->lambda;
    const Site* site = SiteFor({.span = lambda->expr->span, .lambda = lambda});
    return gc::CopyArray(std::array<Word, 5>{
                             {{.handler = CountCallHandler()},
                              {.site = site},
                              {.target = addresses_[0]},
                              {.function = code_->function},
                              {.count = static_cast<size_t>(code_->warm_up)}}})
        .data();
  }

  const Site* SiteFor(Site site) {
    site.code = code_;
    if (last_site_ == nullptr || *last_site_ != site) {
      last_site_ = gc::NewWatched<Site>(site);
    }
    return last_site_;
  }

  Value* Address(const Slot& slot) {
    if (slot.reg < Machine::kRegisterCount) {
      return &machine_.registers[slot.reg];
    }
    if (slot.reg == kUsersCallRegister) return &machine_.users_call.word;
    const bool placing = !code_->slots.empty();
    if (slot.reg != kNoRegister) {
      // No register is live across a call, so the code can own these.
      const size_t index = slot.reg - Machine::kRegisterCount;
      extra_registers_ = std::max(extra_registers_, index + 1);
      return placing ? &code_->slots[index] : nullptr;
    }
    const size_t index = extra_registers_ + constants_++;
    return placing ? &(code_->slots[index] = slot.constant) : nullptr;
  }

  void Add(Word word) { words_.push_back(word); }
  void Add(const Slot& slot) { Add(Word{.slot = Address(slot)}); }
  void Add(const Slots& slots) {
    for (const Slot& slot : slots) Add(slot);
  }
  void AddTarget(size_t index) { Add(Word{.target = addresses_[index]}); }
  void AddCount(size_t count) { Add(Word{.count = count}); }

  Handler EncodeCall(size_t index) {
    const Instruction& call = assembly_[index];
    const size_t moved = call.operands.size();
    const Callee callee =
        call.function != nullptr ? Callee::kKnown : Callee::kAny;
    if (callee == Callee::kKnown) {
      Add(Word{.function = call.function});
    } else {
      Add(call.result);
    }
    Add(Word{.call = {static_cast<uint32_t>(call.count),
                      static_cast<uint32_t>(moved)}});
    Add(Word{.target = &kHalt});
    if (call.opcode == Opcode::kCall) AddTarget(index + 1);
    Add(call.saved);
    Add(call.operands);
    if (call.opcode == Opcode::kCall) {
      return CallHandler(callee, call.notes, call.saved.size(), moved);
    }
    return TailCallHandler(callee, call.notes, moved);
  }

  Handler EncodeJump(const Instruction& jump) {
    const size_t moves = jump.operands.size();
    // A call is the quickest way back to native code.
    AddTarget(jump.calls_itself && successor_ == Successor::kNativeCode
                  ? jump.poll
                  : jump.target);
    AddCount(moves);
    if (jump.opcode == Opcode::kLoop) AddTarget(jump.poll);
    for (size_t i = 0; i < moves; ++i) {
      Add(jump.saved[i]);
      Add(jump.operands[i]);
    }
    if (jump.opcode == Opcode::kJump) return JumpHandler(moves);
    return successor_ < Successor::kHotCode || jump.calls_itself
               ? LoopHandler(moves)
               : CountTurnHandler();
  }

  Handler EncodeOperands(size_t index) {
    const Instruction& instruction = assembly_[index];
    switch (instruction.opcode) {
      case Opcode::kOperate:
        if (instruction.sink == Sink::kStore) {
          Add(instruction.result);
        } else {
          AddTarget(instruction.target);
        }
        Add(instruction.operands);
        return OperateHandler(instruction.site.primitive->op, instruction.sink);
      case Opcode::kPrimitive:
        Add(instruction.result);
        AddCount(instruction.operands.size());
        Add(instruction.operands);
        return PrimitiveHandler();
      case Opcode::kClosure:
        Add(instruction.result);
        Add(Word{.function = instruction.function});
        Add(instruction.operands);
        return ClosureHandler(instruction.operands.size());
      case Opcode::kUnpack:
        Add(instruction.result);
        AddCount(instruction.count);
        return UnpackHandler(instruction.count);
      case Opcode::kCall:
      case Opcode::kTailCall:
        return EncodeCall(index);
      case Opcode::kResume:
        Add(instruction.result);
        Add(instruction.saved);
        if (successor_ == Successor::kObserver && !instruction.of_probe) {
          return ObservedResumeHandler();
        }
        return successor_ < Successor::kHotCode
                   ? ResumeHandler(instruction.saved.size())
                   : CountResumeHandler(instruction.saved.size());
      case Opcode::kReturn:
        Add(instruction.result);
        return ReturnHandler();
      case Opcode::kJump:
      case Opcode::kLoop:
        return EncodeJump(instruction);
      case Opcode::kCount:
        Add(Word{.counter = &instruction.site.expr->runs});
        return CountRunHandler();
      case Opcode::kNote:
        Add(instruction.operands);
        return NoteHandler();
    }
  }

  const std::vector<Word>& Encode(size_t index) {
    words_.assign(kHeaderWords, Word{});
    const Handler handler = EncodeOperands(index);
    words_[0].handler = handler;
    return words_;
  }

  const std::vector<Instruction>& assembly_;
  const Successor successor_;
  Machine& machine_;
  Code* code_;
  std::vector<Word*> addresses_;
  std::vector<Word> words_;
  size_t extra_registers_ = 0;
  size_t constants_ = 0;
  const Site* last_site_ = nullptr;
};

}  // namespace

std::vector<Word*> Link(const Assembly& assembly, Successor successor,
                        Machine& machine, Code* code) {
  return Linker(assembly, successor, machine, code).Run();
}

}  // namespace funclang::codegen
