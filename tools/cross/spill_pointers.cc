// A pass for clang that shows the collector WebAssembly's local variables.
//
// Boehm finds what C++ has in hand by reading the stack and the registers. In
// WebAssembly most variables are in locals, which nothing can read from outside
// their function. An object that only a local held would be freed while in use.
//
// So before every call that might collect, this stores each value that is still
// needed afterwards in the function's frame on the memory stack, which Boehm
// does read. It runs after the optimizer, so it also sees the temporaries that
// have no name in the source. A call might collect unless it is proved not to.

#include <llvm/ADT/BitVector.h>
#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/PostOrderIterator.h>
#include <llvm/Analysis/TargetLibraryInfo.h>
#include <llvm/Analysis/ValueTracking.h>
#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/Module.h>
#include <llvm/Passes/PassBuilder.h>
#include <llvm/Passes/PassPlugin.h>

#include <algorithm>
#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

namespace funclang {
namespace {

using llvm::BasicBlock;
using llvm::BitVector;
using llvm::CallBase;
using llvm::Function;
using llvm::Instruction;
using llvm::Value;

// The members of std::string call nothing of ours, and are called often.
bool IsOfStrings(const Function& function) {
  const llvm::StringRef name = function.getName();
  return name.starts_with("_ZNSt3__212basic_stringIc") ||
         name.starts_with("_ZNKSt3__212basic_stringIc");
}

// Which calls might lead to a collection.
class Collectors {
 public:
  explicit Collectors(const llvm::Module& module) {
    const llvm::TargetLibraryInfoImpl library(
        llvm::Triple(module.getTargetTriple()));
    for (const Function& function : module) {
      llvm::LibFunc standard = {};
      const bool is_unseen =
          function.isDeclaration() || function.isInterposable();
      if (is_unseen && !function.isIntrinsic() &&
          !library.getLibFunc(function, standard) && !IsOfStrings(function)) {
        functions_.insert(&function);
      }
    }
    for (bool grew = true; grew;) {
      grew = false;
      for (const Function& function : module) {
        if (llvm::any_of(instructions(function), std::cref(*this))) {
          grew |= functions_.insert(&function).second;
        }
      }
    }
  }

  bool operator()(const Instruction& instruction) const {
    const auto* call = llvm::dyn_cast<CallBase>(&instruction);
    if (call == nullptr || call->isInlineAsm()) return false;
    const Function* callee = call->getCalledFunction();
    return callee == nullptr || functions_.contains(callee);
  }

 private:
  llvm::DenseSet<const Function*> functions_;
};

class Spiller {
 public:
  Spiller(Function& function, const Collectors& might_collect)
      : function_(function), might_collect_(might_collect) {}

  void Run() {
    for (Value& argument : function_.args()) Consider(argument);
    for (Value& result : instructions(function_)) Consider(result);
    while (UpdateLiveness()) continue;
    AssignSlots();
    if (slot_count_ > 0) InsertStores();
  }

 private:
  // What each slot is known to hold: a value, zero, or null for anything.
  using Contents = std::vector<Value*>;

  // As the collector does, it takes any word for a possible pointer.
  void Consider(Value& value) {
    llvm::Type* type = value.getType();
    if (!type->isSized() || BitsOf(type) < 32 ||
        llvm::isa<llvm::AllocaInst>(llvm::getUnderlyingObject(&value))) {
      return;
    }
    numbers_[&value] = values_.size();
    values_.push_back(&value);
  }

  size_t BitsOf(llvm::Type* type) const {
    return function_.getDataLayout().getTypeSizeInBits(type);
  }

  void Set(BitVector& live, const Value* value, bool is_live) const {
    if (const auto found = numbers_.find(value); found != numbers_.end()) {
      live[found->second] = is_live;
    }
  }

  // One backward pass over the blocks. False once nothing changes.
  bool UpdateLiveness() {
    bool changed = false;
    for (BasicBlock* block : llvm::post_order(&function_)) {
      BitVector live(values_.size());
      for (BasicBlock* next : successors(block)) {
        live |= live_in_[next];
        for (const llvm::PHINode& phi : next->phis()) {
          Set(live, phi.getIncomingValueForBlock(block), true);
        }
      }
      for (Instruction& instruction : llvm::reverse(*block)) {
        Set(live, &instruction, false);
        if (might_collect_(instruction)) live_across_[&instruction] = live;
        if (llvm::isa<llvm::PHINode>(instruction)) continue;
        for (const Value* operand : instruction.operands()) {
          Set(live, operand, true);
        }
      }
      changed |= std::exchange(live_in_[block], live) != live;
    }
    return changed;
  }

  // Values share a slot if no call needs both.
  void AssignSlots() {
    std::vector<BitVector> rivals(values_.size());
    for (const auto& [call, live] : live_across_) {
      for (const size_t number : live.set_bits()) rivals[number] |= live;
    }
    slots_.resize(values_.size());
    for (size_t number = 0; number < values_.size(); ++number) {
      if (rivals[number].empty()) continue;
      BitVector taken(slot_count_ + 1);
      for (const size_t rival : rivals[number].set_bits()) {
        if (rival < number) taken.set(slots_[rival]);
      }
      slots_[number] = taken.find_first_unset();
      slot_count_ = std::max(slot_count_, slots_[number] + 1);
      slot_bits_ = std::max(slot_bits_, BitsOf(values_[number]->getType()));
    }
  }

  // What all the ways into the block agree on.
  Contents OnEntry(
      const BasicBlock* block,
      const llvm::DenseMap<const BasicBlock*, Contents>& on_exit) const {
    Contents agreed;
    for (const BasicBlock* before : predecessors(block)) {
      Contents other = on_exit.lookup(before);
      other.resize(slot_count_);
      if (agreed.empty()) agreed = other;
      for (size_t slot = 0; slot < slot_count_; ++slot) {
        if (agreed[slot] != other[slot]) agreed[slot] = nullptr;
      }
    }
    agreed.resize(slot_count_);
    return agreed;
  }

  // A slot that a call does not need is cleared, so that it keeps no garbage.
  void InsertStores() {
    llvm::IRBuilder<> code(&*function_.getEntryBlock().begin());
    llvm::Type* slot_type = code.getIntNTy(llvm::alignTo(slot_bits_, 64));
    Value* const zero = llvm::Constant::getNullValue(slot_type);
    Value* const frame =
        code.CreateAlloca(slot_type, code.getInt32(slot_count_));
    llvm::DenseMap<const BasicBlock*, Contents> on_exit;
    for (BasicBlock* block : llvm::ReversePostOrderTraversal(&function_)) {
      Contents held = OnEntry(block, on_exit);
      for (Instruction& call : *block) {
        if (!might_collect_(call) || EndsFrame(call)) continue;
        Contents wanted(slot_count_, zero);
        for (const size_t number : live_across_[&call].set_bits()) {
          wanted[slots_[number]] = values_[number];
        }
        code.SetInsertPoint(&call);
        for (size_t slot = 0; slot < slot_count_; ++slot) {
          if (held[slot] == wanted[slot]) continue;
          code.CreateStore(
              wanted[slot],
              code.CreateConstInBoundsGEP1_32(slot_type, frame, slot),
              /*isVolatile=*/true);
        }
        held = std::move(wanted);
      }
      on_exit[block] = std::move(held);
    }
  }

  static bool EndsFrame(const Instruction& call) {
    return llvm::cast<CallBase>(call).isMustTailCall();
  }

  Function& function_;
  const Collectors& might_collect_;
  std::vector<Value*> values_;
  llvm::DenseMap<const Value*, size_t> numbers_;  // Of `values_`.
  llvm::DenseMap<const BasicBlock*, BitVector> live_in_;
  llvm::DenseMap<const Instruction*, BitVector> live_across_;
  std::vector<size_t> slots_;  // By number.
  size_t slot_count_ = 0;
  size_t slot_bits_ = 0;
};

// NOLINTBEGIN(readability-identifier-naming): LLVM's names.
struct SpillPointers : llvm::PassInfoMixin<SpillPointers> {
  static bool isRequired() { return true; }

  static llvm::PreservedAnalyses run(llvm::Module& module,
                                     llvm::ModuleAnalysisManager& /*unused*/) {
    const Collectors might_collect(module);
    for (Function& function : module) {
      if (!function.isDeclaration()) Spiller(function, might_collect).Run();
    }
    return llvm::PreservedAnalyses::none();
  }
};

}  // namespace
}  // namespace funclang

extern "C" llvm::PassPluginLibraryInfo llvmGetPassPluginInfo() {
  return {LLVM_PLUGIN_API_VERSION, "spill-pointers", "1",
          [](llvm::PassBuilder& builder) {
            builder.registerOptimizerLastEPCallback(
                [](llvm::ModulePassManager& passes, auto... /*level*/) {
                  passes.addPass(funclang::SpillPointers());
                });
          }};
}
// NOLINTEND(readability-identifier-naming)
