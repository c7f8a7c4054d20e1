// Going through the procedure, and what all the operations share.

#include "interp/native/emitter.h"

#include <algorithm>
#include <bit>
#include <ranges>

#include "gc/containers.h"
#include "interp/cps/block_order.h"

namespace funclang::native {
namespace {

// A variable would best be made in the register that it is to be passed in.
std::vector<int> Wishes(const cps::Procedure& procedure) {
  std::vector<int> wishes(procedure.variables.size(), kNowhere);
  const auto wish = [&wishes](const Atom& atom, int id) {
    if (!atom.is_constant() && id != kNowhere) wishes[atom.var] = id;
  };
  for (const cps::Continuation& each :
       std::views::reverse(procedure.continuations)) {
    if (const auto* call = std::get_if<cps::Call>(&each.exit)) {
      wish(call->callee, static_cast<int>(kValue.id()));
      for (size_t i = 0;
           i < std::min(call->arguments.size(), kArguments.size()); ++i) {
        wish(call->arguments[i], static_cast<int>(kArguments[i].id()));
      }
    } else if (const auto* jump = std::get_if<cps::Jump>(&each.exit)) {
      for (size_t i = 0; i < jump->arguments.size(); ++i) {
        wish(jump->arguments[i],
             jump->target == cps::kReturn
                 ? static_cast<int>(kValue.id())
                 : wishes[procedure.continuations[jump->target].parameters[i]]);
      }
    }
  }
  return wishes;
}

}  // namespace

Emitter::Emitter(const Job& job, const Stubs& stubs, Assumptions* assumptions,
                 bool listing)
    : job_(job),
      all_(job.procedure.continuations),
      stubs_(stubs),
      assumptions_(assumptions),
      listing_(listing),
      out_(job.machine, listing),
      wishes_(Wishes(job.procedure)),
      made_as_double_(wishes_.size()),
      places_(out_, job.assembly.registers, wishes_),
      last_uses_(job.procedure, job.assembly.live),
      blocks_(all_.size()),
      order_(cps::BlockOrder(job.procedure)),
      loops_(FindLoopUses(job.procedure, order_)),
      entry_from_interpreter_(out_.newLabel()),
      entry_(out_.newLabel()) {
  for (cps::Label label = 0; label < all_.size(); ++label) {
    blocks_[label].start = out_.newLabel();
    cps::ForEachSuccessor(all_[label].exit, [&](cps::Label next) {
      if (next > label) ++blocks_[next].entrances;
    });
  }
}

bool Emitter::Run() {
  EmitEntry();
  blocks_[0].is_fallen_into = true;
  for (auto block = order_.begin(); block != order_.end(); ++block) {
    if (!blocks_[block->label].places) continue;
    const auto next = std::ranges::find(block + 1, order_.end(), block->seldom,
                                        &cps::PlacedBlock::seldom);
    following_ = next != order_.end() ? next->label : cps::kReturn;
    const Output::In part(out_,
                          block->seldom ? Output::kSeldom : Output::kUsual);
    EmitBlock(block->label);
  }
  if (assumptions_ == nullptr) return true;
  // If a loop always comes round with one kind of number, check for it on
  // entry.
  for (auto& [parameter, assumed] : *assumptions_) {
    const cps::Types round = std::exchange(assumed.coming_round, 0);
    if (assumed.may_narrow &&
        (round == type::kInteger || round == type::kDouble)) {
      assumed = {.types = round, .checked_on_entry = true};
      assumptions_failed_ = true;
    }
  }
  return !assumptions_failed_;
}

std::unique_ptr<NativeCode> Emitter::Finish() {
  native_->pages = out_.Finish();
  if (native_->pages == nullptr) return nullptr;
  const auto handler_at = [this](Label label) {
    return std::bit_cast<Handler>(out_.AddressOf(label));
  };
  Code* code = job_.code;
  for (const auto& [resume, label] : resumes_) {
    resume->handler = handler_at(label);
    code->resumes.push_back(resume);
  }
  // The Site is only there to keep the code alive.
  code->entry =
      gc::CopyArray(
          std::array<Word, 2>{{{.handler = handler_at(entry_from_interpreter_)},
                               job_.addresses[0][1]}})
          .data();
  code->native = out_.AddressOf(entry_);
  return std::move(native_);
}

void Emitter::EmitEntry() {
  const cps::Vars& parameters = all_[0].parameters;
  const size_t passed = parameters.size() - job_.procedure.unpacked;
  last_uses_.Enter(0);
  const auto unused = [this](cps::Var var) {
    return !last_uses_.NeededAfter(0, var);
  };

  if (listing_) out_.comment("; from the interpreter");
  out_.bind(entry_from_interpreter_);
  for (size_t i = 0; i < passed; ++i) {
    Place place = {.var = parameters[i], .at_home = i > kArguments.size()};
    const bool unpacks = i == 0 && passed < parameters.size();
    if (unused(place.var) && !unpacks) continue;
    if (!place.at_home) {
      const Gp reg = i == 0 ? kValue : kArguments[i - 1];
      out_.mov(reg, out_.Home(i));
      place.gpr = static_cast<int>(reg.id());
    }
    places_.Add(place);
  }

  out_.align(asmjit::AlignMode::kCode, 16);
  if (listing_) out_.comment("; from native code");
  out_.bind(entry_);
  for (size_t i = passed; i < parameters.size(); ++i) {
    if (unused(parameters[i])) continue;
    const Gp closure = places_.Word(Atom::Of(parameters[0]));
    const Gp reg = places_.NewGpr(parameters[i]);
    out_.mov(reg, x86::qword_ptr(closure,
                                 static_cast<int>(Closure::Bytes(i - passed) -
                                                  Value::kClosureTag)));
    places_.Add({.var = parameters[i], .gpr = static_cast<int>(reg.id())});
    places_.EndOperation();
  }
  blocks_[0].places = places_;
}

void Emitter::EmitBlock(cps::Label label) {
  Block& block = blocks_[label];
  label_ = label;
  places_ = *block.places;
  last_uses_.Enter(label);
  step_ = 0;
  instruction_ = job_.assembly.starts[label];
  if (SkipEmptyBlock(label)) return;
  out_.bind(block.start);
  for (const Label& name : block.other_names) out_.bind(name);
  if (all_[label].loop != nullptr) return EmitLoopHead(label);

  for (const cps::Binding& binding : all_[label].bindings) {
    Begin({binding.primitive, binding.operands, binding.from.expr,
           binding.result});
    EmitBinding(binding);
    ++instruction_;
  }
  std::visit([this](const auto& exit) { Emit(exit); }, all_[label].exit);
}

void Emitter::Begin(Operation operation) {
  places_.EndOperation();
  places_.DropIf(
      [this](cps::Var var) { return !last_uses_.NeededAfter(step_, var); });
  ++step_;
  now_ = std::move(operation);
  last_leave_.reset();
  if (listing_ && (now_.primitive != nullptr || now_.expr != nullptr ||
                   now_.result != cps::kNoVar)) {
    out_.comment(
        ("; " + codegen::Disassemble(job_.assembly.instructions[instruction_]))
            .c_str());
  }
}

void Emitter::EmitBinding(const cps::Binding& binding) {
  if (binding.function != nullptr) return EmitClosure(binding);
  if (IsTest(op())      ? EmitTestAsValue()
      : IsNumeric(op()) ? EmitNumeric()
                        : EmitData() || EmitCommonCase(binding)) {
    return;
  }
  CallPrimitive(binding);
}

uint8_t Emitter::seen() const {
  return now_.expr != nullptr ? now_.expr->operands_seen() : 0;
}

bool Emitter::Dies(const Atom& atom) const {
  return !atom.is_constant() && !last_uses_.NeededAfter(step_, atom.var);
}

Gp Emitter::Result() {
  places_.EndOperation();
  places_.DropIf([this](cps::Var var) { return Dies(Atom::Of(var)); });
  return places_.NewGpr(now_.result);
}

void Emitter::Give(Gp reg, cps::Fact fact, bool untagged) {
  places_.DropIf([this](cps::Var var) { return Dies(Atom::Of(var)); });
  places_.Add({.var = now_.result,
               .fact = fact,
               .gpr = static_cast<int>(reg.id()),
               .untagged = untagged});
}

void Emitter::Give(Xmm number) {
  made_as_double_[now_.result] = true;
  places_.DropIf([this](cps::Var var) { return Dies(Atom::Of(var)); });
  places_.Add({.var = now_.result,
               .fact = {type::kDouble},
               .xmm = static_cast<int>(number.id())});
}

void Emitter::GiveEax() {
  const Gp result = Result();
  out_.mov(result.r32(), x86::eax);
  Give(result, {type::kInteger}, /*untagged=*/true);
}

void Emitter::GiveUnit() {
  if (Dies(Atom::Of(now_.result))) return;
  const Gp result = Result();
  out_.Load(result, Value::Unit());
  Give(result, {type::kOtherMarker});
}

Detour& Emitter::AddDetour(Label at, Detour::Kind kind) {
  Detour& detour = native_->detours.emplace_back(
      Detour{.kind = kind, .pc = pc(), .holdings = places_.Holdings()});
  out_.bind(at);
  out_.mov(x86::rax, asmjit::imm(&detour));
  const bool has_doubles = std::ranges::any_of(
      places_.all(), [](const Place& place) { return place.xmm != kNowhere; });
  out_.call(
      asmjit::imm(has_doubles ? stubs_.detour_with_doubles : stubs_.detour));
  return detour;
}

Label Emitter::Leave(uint8_t lesson) {
  if (last_leave_ && last_leave_->second->lesson == lesson &&
      last_leave_->second->holdings == places_.Holdings()) {
    return last_leave_->first;
  }
  const Output::In detours(out_, Output::kDetours);
  const Label label = out_.newLabel();
  Detour& detour = AddDetour(label, Detour::kLeave);
  detour.expr = now_.expr;
  detour.seen = now_.expr != nullptr ? now_.expr->seen : 0;
  detour.lesson = lesson;
  detour.misses_left = job_.misses_allowed;
  last_leave_ = {label, &detour};
  return label;
}

void Emitter::LeaveAlways() {
  now_.expr = nullptr;
  out_.jmp(Leave());
}

Label Emitter::ApplySlowly(Gp result, Label done) {
  const Output::In detours(out_, Output::kDetours);
  const Label label = out_.newLabel();
  AddDetour(label, Detour::kApply);
  out_.mov(result, x86::rax);
  out_.jmp(done);
  return label;
}

}  // namespace funclang::native
