// Chooses the instructions for each continuation.

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "interp/codegen/assembly.h"
#include "interp/codegen/sites.h"
#include "interp/cps/block_order.h"
#include "interp/cps/liveness.h"
#include "interp/runtime/fast_path.h"

namespace funclang::codegen {
namespace {

using cps::Atom;
using cps::kReturn;
using cps::Label;

class Selector {
 public:
  Selector(const cps::Procedure& procedure, Profile profile)
      : procedure_(procedure),
        profile_(profile),
        all_(procedure.continuations),
        live_(cps::LiveVariables(procedure)),
        registers_(AllocateRegisters(procedure, live_)),
        sites_(procedure, registers_),
        last_uses_(procedure, live_),
        starts_(all_.size()) {}

  Assembly Run() {
    if (procedure_.unpacked > 0) {
      const auto first = static_cast<Register>(all_[0].parameters.size() -
                                               procedure_.unpacked);
      assembly_.push_back({.opcode = Opcode::kUnpack,
                           .result = {first},
                           .count = procedure_.unpacked});
    }
    const std::vector<Label> order =
        profile_ == Profile::kFollow ? OrderByProfile() : Order();
    for (size_t i = 0; i < order.size(); ++i) {
      label_ = order[i];
      following_ = i + 1 < order.size() ? order[i + 1] : kReturn;
      starts_[label_] = assembly_.size();
      if (profile_ == Profile::kGather && all_[label_].arm != nullptr) {
        assembly_.push_back(
            {.opcode = Opcode::kCount, .site = {.expr = all_[label_].arm}});
      }
      EmitBindings();
      std::visit([this](const auto& exit) { Emit(exit); }, all_[label_].exit);
    }
    // So far the targets are labels.
    for (Instruction& instruction : assembly_) {
      instruction.target = starts_[instruction.target];
      instruction.poll = starts_[instruction.poll];
    }
    return {std::move(assembly_), std::move(starts_), std::move(live_),
            std::move(registers_)};
  }

 private:
  bool Returns(Label label) const {
    const auto* jump = std::get_if<cps::Jump>(&all_[label].exit);
    return jump != nullptr && jump->target == kReturn;
  }

  // Going straight on is quicker than a jump, so base cases go at the end.
  std::vector<Label> Order() const {
    std::vector<bool> is_base_case(all_.size());
    for (const cps::Continuation& continuation : all_) {
      if (const auto* branch = std::get_if<cps::Branch>(&continuation.exit)) {
        const Label arm =
            Returns(branch->if_true) ? branch->if_true : branch->if_false;
        is_base_case[arm] = Returns(arm);
      }
    }
    std::vector<Label> order;
    for (const bool wanted : {false, true}) {
      for (Label label = 0; label < all_.size(); ++label) {
        if (is_base_case[label] == wanted) order.push_back(label);
      }
    }
    return order;
  }

  std::vector<Label> OrderByProfile() const {
    const std::vector<cps::PlacedBlock> blocks = cps::BlockOrder(procedure_);
    std::vector<Label> order;
    for (const bool seldom : {false, true}) {
      for (const cps::PlacedBlock& block : blocks) {
        if (block.seldom == seldom) order.push_back(block.label);
      }
    }
    return order;
  }

  Slot SlotOf(const Atom& atom) const {
    return {atom.is_constant() ? kNoRegister : registers_[atom.var],
            atom.value};
  }

  Slots SlotsOf(const cps::Atoms& atoms) const {
    Slots slots;
    for (const Atom& atom : atoms) slots.push_back(SlotOf(atom));
    return slots;
  }

  // Looks past continuations that only jump on.
  Label Destination(Label label) const {
    for (int hops = 0; hops < 8 && profile_ != Profile::kGather &&
                       all_[label].bindings.empty();
         ++hops) {
      const auto* jump = std::get_if<cps::Jump>(&all_[label].exit);
      if (jump == nullptr || !jump->arguments.empty() ||
          all_[jump->target].loop != nullptr) {
        break;
      }
      label = jump->target;
    }
    return label;
  }

  // Whether the library may have to blame its caller from here on. It need not
  // if all that is left is to make pairs and return, as in `map` and `append`.
  bool NeedsUsersCall(Label label) const {
    if (procedure_.function->lambda->expr->span.in_user_code()) return false;
    const auto makes_pair = [](const cps::Binding& binding) {
      return binding.op() == Op::kCons;
    };
    while (label != kReturn) {
      const auto* jump = std::get_if<cps::Jump>(&all_[label].exit);
      if (jump == nullptr ||
          !std::ranges::all_of(all_[label].bindings, makes_pair)) {
        return true;
      }
      label = jump->target;
    }
    return false;
  }

  void Note(Op op, const cps::Atoms& operands, const cps::Provenance& from) {
    if (profile_ != Profile::kGather || !IsNumeric(op) || operands.empty()) {
      return;
    }
    assembly_.push_back(
        {.opcode = Opcode::kNote,
         .site = sites_.InRegisters(from),
         .operands = {SlotOf(operands.front()), SlotOf(operands.back())}});
  }

  void EmitBindings() {
    last_uses_.Enter(label_);
    live_now_ = 0;
    size_t step = 0;
    const auto add_if_needed = [&](cps::Var var) {
      if (last_uses_.NeededAfter(step, var)) {
        live_now_ |= BitOfRegister(registers_[var]);
      }
    };
    const auto drop_if_dead = [&](cps::Var var) {
      if (!last_uses_.NeededAfter(step, var) &&
          registers_[var] < kSharedRegisterBit) {
        live_now_ &= ~BitOfRegister(registers_[var]);
      }
    };
    std::ranges::for_each(live_[label_], add_if_needed);
    std::ranges::for_each(all_[label_].parameters, add_if_needed);
    for (const cps::Binding& binding : all_[label_].bindings) {
      Emit(binding);
      ++step;
      cps::ForEachUse(procedure_, binding, drop_if_dead);
      add_if_needed(binding.result);
    }
  }

  Site SiteOfPrimitive(const cps::Provenance& from,
                       const Primitive* primitive) {
    Site site = sites_.InRegisters(from, primitive);
    site.live = live_now_;
    return site;
  }

  void Emit(const cps::Binding& binding) {
    Note(binding.op(), binding.operands, binding.from);
    Opcode opcode = Opcode::kClosure;
    if (const Primitive* primitive = binding.primitive) {
      opcode = HasInstruction(primitive->op) &&
                       OperandCount(primitive->op) == binding.operands.size()
                   ? Opcode::kOperate
                   : Opcode::kPrimitive;
    }
    assembly_.push_back(
        {.opcode = opcode,
         .site = SiteOfPrimitive(binding.from, binding.primitive),
         .result = {registers_[binding.result]},
         .operands = SlotsOf(binding.operands),
         .function = binding.function});
  }

  void EmitReturn(const Atom& value) {
    const std::vector<cps::Binding>& bindings = all_[label_].bindings;
    if (!bindings.empty() && bindings.back().result == value.var &&
        assembly_.back().opcode == Opcode::kOperate) {
      assembly_.back().sink = Sink::kReturn;
    } else {
      assembly_.push_back({.opcode = Opcode::kReturn, .result = SlotOf(value)});
    }
  }

  void Emit(const cps::Jump& jump) {
    if (jump.target == kReturn) return EmitReturn(jump.arguments[0]);
    const cps::Continuation& target = all_[jump.target];
    Instruction instruction = {.opcode = Opcode::kJump,
                               .target = Destination(jump.target)};
    for (size_t i = 0; i < jump.arguments.size(); ++i) {
      const Slot from = SlotOf(jump.arguments[i]);
      if (from.reg == registers_[target.parameters[i]]) continue;
      instruction.operands.push_back(from);
      instruction.saved.push_back({registers_[target.parameters[i]]});
    }
    const auto* turn = std::get_if<cps::Turn>(&target.exit);
    if (turn != nullptr && jump.target <= label_) {
      instruction.opcode = Opcode::kLoop;
      instruction.poll = turn->if_pending;
      instruction.target = turn->body;
      instruction.calls_itself = true;
    } else if (target.loop != nullptr && turn == nullptr) {
      // The head's call of kPoll is made only if a request is pending.
      instruction.opcode = Opcode::kLoop;
      instruction.poll = jump.target;
      instruction.target = std::get<cps::Call>(target.exit).next;
    } else if (instruction.operands.empty() && jump.target == following_) {
      return;
    }
    assembly_.push_back(std::move(instruction));
  }

  // Only the way into the loop comes here.
  void Emit(const cps::Turn& turn) { Emit(cps::Jump{turn.body, {}}); }

  void Emit(const cps::Branch& branch) {
    Note(branch.test->op, branch.operands, branch.from);
    const bool falls_if_false = branch.if_false == following_;
    assembly_.push_back(
        {.opcode = Opcode::kOperate,
         .site = SiteOfPrimitive(branch.from, branch.test),
         .operands = SlotsOf(branch.operands),
         .sink = falls_if_false ? Sink::kJumpIfTrue : Sink::kJumpIfFalse,
         .target =
             Destination(falls_if_false ? branch.if_true : branch.if_false)});
    if (!falls_if_false) Emit(cps::Jump{branch.if_true, {}});
  }

  void Emit(const cps::Call& call) {
    Instruction instruction = {.opcode = Opcode::kTailCall,
                               .result = SlotOf(call.callee),
                               .operands = SlotsOf(call.arguments),
                               .count = call.arguments.size()};
    Slots& moved = instruction.operands;
    while (!moved.empty() && moved.back().reg == moved.size()) moved.pop_back();
    if (call.callee.is_constant() && call.callee.value.is_closure()) {
      Function* function = call.callee.value.closure()->function;
      if (function->captured_count == 0 &&
          function->plain_arity == instruction.count) {
        instruction.function = function;
      }
    }
    const Function* known = procedure_.CalleeOf(call);
    const bool stays_with_user = known != nullptr &&
                                 known->plain_arity == instruction.count &&
                                 known->lambda->expr->span.in_user_code();
    instruction.site =
        call.next == kReturn
            ? sites_.InRegisters(call.from)
            : sites_.InFrame(call, live_[call.next], NeedsUsersCall(call.next),
                             instruction.saved);
    instruction.notes =
        instruction.site.InUserCode() != nullptr && !stays_with_user;
    if (call.next == kReturn) {
      return assembly_.push_back(std::move(instruction));
    }

    instruction.opcode = Opcode::kCall;
    assembly_.push_back(instruction);
    Site waiting = instruction.site;
    if (!call.plan && stays_with_user) {
      waiting = *waiting.caller;
      waiting.frame_size = instruction.site.frame_size;
      waiting.keeps_users_call = instruction.site.keeps_users_call;
    }
    assembly_.push_back({.opcode = Opcode::kResume,
                         .site = waiting,
                         .result = {registers_[all_[call.next].parameters[0]]},
                         .saved = instruction.saved,
                         .of_probe = call.is_probe()});
    if (call.next != following_) {
      assembly_.push_back({.opcode = Opcode::kJump, .target = call.next});
    }
  }

  const cps::Procedure& procedure_;
  const Profile profile_;
  const std::vector<cps::Continuation>& all_;
  std::vector<cps::Vars> live_;
  std::vector<Register> registers_;
  SiteMaker sites_;
  cps::LastUses last_uses_;
  RegisterSet live_now_ = 0;
  std::vector<size_t> starts_;
  Label label_ = 0;
  Label following_ = 0;
  std::vector<Instruction> assembly_;
};

}  // namespace

Assembly Select(const cps::Procedure& procedure, Profile profile) {
  return Selector(procedure, profile).Run();
}

}  // namespace funclang::codegen
