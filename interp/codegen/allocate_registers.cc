// Colours the variables in one pass down the procedure. Each is bound once and
// before its uses, so any register that is free at its binding will do.

#include <algorithm>
#include <cstddef>
#include <ranges>
#include <vector>

#include "interp/codegen/assembly.h"
#include "interp/cps/liveness.h"

namespace funclang::codegen {
namespace {

using cps::Atom;
using cps::Label;
using cps::Var;

class Allocator {
 public:
  Allocator(const cps::Procedure& procedure, const std::vector<cps::Vars>& live)
      : procedure_(procedure),
        all_(procedure.continuations),
        live_(live),
        last_uses_(procedure, live),
        registers_(procedure.variables.size(), kNoRegister),
        wishes_(procedure.variables.size(), kNoRegister) {}

  std::vector<Register> Run() {
    Register next = 0;
    for (const Var var : all_[0].parameters) registers_[var] = next++;
    for (Label label = 0; label < all_.size(); ++label) Visit(label);
    return std::move(registers_);
  }

 private:
  // Starts afresh, with only what the continuation needs from above.
  void Enter(Label label) {
    ++round_;
    lowest_free_ = floor_;
    for (const Var var : live_[label]) Occupy(registers_[var]);
  }

  bool IsFree(Register reg) const {
    return reg >= taken_in_.size() || taken_in_[reg] != round_;
  }

  void Occupy(Register reg) {
    if (reg >= taken_in_.size()) taken_in_.resize(reg + 1);
    taken_in_[reg] = round_;
  }

  void Release(Register reg) {
    taken_in_[reg] = 0;
    lowest_free_ = std::max(floor_, std::min(lowest_free_, reg));
  }

  void Assign(Var var, Register wish) {
    if (registers_[var] != kNoRegister) {
      wish = registers_[var];
    } else if (wish == kNoRegister || !IsFree(wish)) {
      while (!IsFree(lowest_free_)) ++lowest_free_;
      wish = lowest_free_;
    }
    registers_[var] = wish;
    Occupy(wish);
  }

  // Asks for the exit's arguments to be computed where they will be needed.
  void Wish(const cps::Exit& exit) {
    floor_ = 1;
    const auto wish = [this](const Atom& atom, Register reg) {
      if (!atom.is_constant()) wishes_[atom.var] = reg;
      if (reg != kNoRegister) floor_ = std::max(floor_, reg + 1);
    };
    if (const auto* call = std::get_if<cps::Call>(&exit)) {
      Register next = 1;
      for (const Atom& argument : call->arguments) wish(argument, next++);
    } else if (const auto* jump = std::get_if<cps::Jump>(&exit);
               jump != nullptr && jump->target != cps::kReturn) {
      for (size_t i = 0; i < jump->arguments.size(); ++i) {
        wish(jump->arguments[i], registers_[all_[jump->target].parameters[i]]);
      }
    }
  }

  void Visit(Label label) {
    const cps::Continuation& continuation = all_[label];
    Wish(continuation.exit);
    last_uses_.Enter(label);
    Enter(label);
    size_t step = 0;
    const auto release_if_dead = [&](Var var) {
      if (!last_uses_.NeededAfter(step, var)) Release(registers_[var]);
    };
    for (const Var var : continuation.parameters) Assign(var, wishes_[var]);
    std::ranges::for_each(continuation.parameters, release_if_dead);
    for (const cps::Binding& binding : continuation.bindings) {
      ++step;
      cps::ForEachUse(procedure_, binding, release_if_dead);
      Assign(binding.result, wishes_[binding.result]);
      release_if_dead(binding.result);
    }

    // The first jump to a continuation settles where its parameters go.
    const auto* jump = std::get_if<cps::Jump>(&continuation.exit);
    if (jump == nullptr || jump->target == cps::kReturn) return;
    floor_ = 1;
    Enter(jump->target);
    for (size_t i = 0; i < jump->arguments.size(); ++i) {
      const Atom& argument = jump->arguments[i];
      Assign(all_[jump->target].parameters[i],
             argument.is_constant() ? kNoRegister : registers_[argument.var]);
    }
  }

  const cps::Procedure& procedure_;
  const std::vector<cps::Continuation>& all_;
  const std::vector<cps::Vars>& live_;
  cps::LastUses last_uses_;
  std::vector<Register> registers_;
  std::vector<Register> wishes_;
  std::vector<size_t> taken_in_;  // The round in which each was last taken.
  size_t round_ = 0;
  Register floor_ = 1;  // Those below are left for wishes.
  Register lowest_free_ = 1;
};

}  // namespace

std::vector<Register> AllocateRegisters(const cps::Procedure& procedure,
                                        const std::vector<cps::Vars>& live) {
  return Allocator(procedure, live).Run();
}

}  // namespace funclang::codegen
