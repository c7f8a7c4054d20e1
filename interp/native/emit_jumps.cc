// Branches, joins and loops. The first way into a continuation settles where
// its variables are, and each later one moves them there.

#include <algorithm>
#include <cstddef>

#include "gc/safepoint.h"
#include "interp/native/emitter.h"

namespace funclang::native {

void Emitter::JumpIfPending(bool is_pending, Label target) {
  out_.cmp(x86::rsp, out_.Static(&gc::request_word, "requests"));
  out_.j(is_pending ? CondCode::kUnsignedLT : CondCode::kUnsignedGE, target);
}

void Emitter::GoOnTo(cps::Label next) {
  if (next == following_) {
    blocks_[next].is_fallen_into = true;
  } else {
    out_.jmp(blocks_[next].start);
  }
}

// If all that it would do is jump, what jumps to it can go straight there.
bool Emitter::SkipEmptyBlock(cps::Label label) {
  const Block& block = blocks_[label];
  const auto* jump = std::get_if<cps::Jump>(&all_[label].exit);
  if (block.is_fallen_into || !all_[label].bindings.empty() ||
      jump == nullptr || jump->target == cps::kReturn ||
      !jump->arguments.empty() || all_[jump->target].loop != nullptr ||
      places_.NeedsCode(Approach(jump->target, {}))) {
    return false;
  }
  auto& names = blocks_[jump->target].other_names;
  names.push_back(block.start);
  names.insert(names.end(), block.other_names.begin(), block.other_names.end());
  return true;
}

// If a check fails often, the loop is told, and the next code makes none.
void Emitter::CheckInvariants(cps::Label head) {
  if ((all_[head].loop->seen & core::kSawSomethingElse) != 0) return;
  const LoopUses& uses = loops_.at(head);
  for (const cps::Var var : job_.assembly.live[head]) {
    const auto found = uses.needs.find(var);
    if (found == uses.needs.end() || found->second == type::kAny ||
        !places_.Of(var).fact.MayBe(found->second)) {
      continue;
    }
    now_.expr = all_[head].loop;
    Require(Atom::Of(var), {found->second});
    places_.EndOperation();
  }
}

// Sends home what the loop has no use for, until there are enough registers.
void Emitter::MakeRoomForLoop(cps::Label head, size_t parameters) {
  constexpr size_t kForTemporaries = 3;
  const LoopUses& uses = loops_.at(head);
  const cps::Vars& live = job_.assembly.live[head];
  size_t wanted = parameters + kForTemporaries;
  for (const cps::Var var : live) {
    if (places_.Of(var).gpr != kNowhere || uses.needs.contains(var)) ++wanted;
  }
  for (const cps::Var var : live) {
    Place& place = places_.Of(var);
    if (wanted <= kForVariables.size()) return;
    if (place.gpr == kNowhere || uses.needs.contains(var)) continue;
    places_.SendHome(place);
    place.gpr = kNowhere;
    place.untagged = false;
    --wanted;
  }
}

void Emitter::CheckAssumptions(const cps::Jump& jump) {
  const cps::Continuation& target = all_[jump.target];
  for (size_t i = 0; assumptions_ != nullptr && i < jump.arguments.size();
       ++i) {
    const cps::Fact fact = places_.FactOf(jump.arguments[i]);
    Assumption& assumed = (*assumptions_)[target.parameters[i]];
    const bool is_loop = target.loop != nullptr;
    if (assumed.types == 0) {
      const bool plain = fact.types == type::kDouble ||
                         (is_loop && fact.types == type::kInteger);
      assumed.types = plain ? fact.types : type::kAny;
      assumed.may_narrow = is_loop && !plain &&
                           (target.loop->seen & core::kSawSomethingElse) == 0;
    }
    const bool comes_round = jump.target <= label_;
    if (comes_round) assumed.coming_round |= fact.types;
    if (fact.Is(assumed.types)) continue;
    if (assumed.checked_on_entry && !comes_round && fact.MayBe(assumed.types)) {
      now_.expr = target.loop;
      Require(jump.arguments[i], {assumed.types});
      places_.EndOperation();
    } else {
      assumed = {.types = fact.Is(type::kSmallNumber) ? type::kSmallNumber
                                                      : type::kAny};
      assumptions_failed_ = true;
    }
  }
}

Places Emitter::PlacesFor(cps::Label target, const cps::Atoms& arguments) {
  const cps::Continuation& continuation = all_[target];
  const bool is_loop = continuation.loop != nullptr;
  const cps::Vars& live = job_.assembly.live[target];
  Places places = places_;
  places.EndOperation();
  places.DropIf(
      [&live](cps::Var var) { return !std::ranges::binary_search(live, var); });
  // One place for each is least for the other ways in to provide. Those may not
  // know that a variable is a double, unless it was made as one.
  const bool only_way_in = blocks_[target].entrances == 1;
  for (Place& place : places.all()) {
    if (only_way_in && !is_loop) break;
    const bool unboxed =
        place.xmm != kNowhere && (only_way_in || made_as_double_[place.var]);
    (unboxed ? place.gpr : place.xmm) = kNowhere;
    place.at_home = !unboxed && place.gpr == kNowhere;
  }

  for (size_t i = 0; i < arguments.size(); ++i) {
    const cps::Var parameter = continuation.parameters[i];
    const cps::Types assumed =
        assumptions_ != nullptr ? (*assumptions_)[parameter].types : type::kAny;
    const Place from =
        arguments[i].is_constant() ? Place{} : places_.Of(arguments[i].var);
    Place place = {
        .var = parameter,
        .fact = is_loop ? cps::Fact{assumed} : places_.FactOf(arguments[i])};
    if (assumed == type::kDouble) {
      place.xmm = places.FreeXmm(from.xmm);
      made_as_double_[parameter] = true;
    } else {
      const bool can_stay =
          from.gpr != kNowhere && places.FreeGpr(from.gpr) == from.gpr;
      place.gpr = places.FreeGpr(can_stay ? from.gpr : wishes_[parameter]);
      place.untagged = assumed == type::kInteger && place.gpr != kNowhere;
    }
    place.at_home = place.gpr == kNowhere && place.xmm == kNowhere;
    places.Add(place);
  }
  for (Place& place : places.all()) {
    if (!is_loop || !place.at_home) continue;
    const LoopUses& uses = loops_.at(target);
    if (!uses.makes_frames && !uses.needs.contains(place.var)) continue;
    place.gpr = places.FreeGpr(kNowhere);
    place.at_home = place.gpr == kNowhere;
  }
  return places;
}

Moves Emitter::MovesTo(Places& target, const cps::Vars& parameters,
                       const cps::Atoms& arguments) {
  Moves moves;
  for (const Place& place : target.all()) {
    const size_t index =
        std::ranges::find(parameters, place.var) - parameters.begin();
    const Atom from =
        index < arguments.size() ? arguments[index] : Atom::Of(place.var);
    if (place.gpr != kNowhere) {
      moves.push_back({{Location::kGpr, place.gpr}, from, place.untagged});
    }
    if (place.xmm != kNowhere) {
      moves.push_back({{Location::kXmm, place.xmm}, from});
    }
    if (place.at_home) {
      moves.push_back({{Location::kHome,
                        static_cast<int>(job_.assembly.registers[place.var])},
                       from});
    }
  }
  return moves;
}

Moves Emitter::Approach(cps::Label target, const cps::Atoms& arguments) {
  const cps::Vars& parameters = all_[target].parameters;
  std::optional<Places>& places = blocks_[target].places;
  if (!places) {
    places = PlacesFor(target, arguments);
  } else if (target > label_) {
    for (Place& place : places->all()) {
      const size_t index =
          std::ranges::find(parameters, place.var) - parameters.begin();
      const Atom from =
          index < arguments.size() ? arguments[index] : Atom::Of(place.var);
      place.fact = cps::Either(place.fact, places_.FactOf(from));
    }
  }
  return MovesTo(*places, parameters, arguments);
}

void Emitter::Emit(const cps::Jump& jump) {
  Begin({});
  if (jump.target == cps::kReturn) return EmitReturn(jump.arguments[0]);
  const bool enters_loop =
      all_[jump.target].loop != nullptr && jump.target > label_;
  if (enters_loop && job_.has_profile) CheckInvariants(jump.target);
  CheckAssumptions(jump);
  if (enters_loop && !loops_.at(jump.target).makes_frames) {
    MakeRoomForLoop(jump.target, jump.arguments.size());
  }
  places_.MoveAll(Approach(jump.target, jump.arguments));
  const Block& target = blocks_[jump.target];
  if (jump.target <= label_) {
    JumpIfPending(false, target.body);
    out_.jmp(target.if_pending);
  } else {
    GoOnTo(jump.target);
  }
}

void Emitter::Emit(const cps::Branch& branch) {
  Begin({branch.test, branch.operands, branch.from.expr});
  const Atom subject = operand(0);
  const auto type_test = cps::TypeTest::Of(op(), now_.operands);
  const auto go_on_to = [this](cps::Label arm) {
    places_.MoveAll(Approach(arm, {}));
    GoOnTo(arm);
  };
  if (const auto answer = type_test ? type_test->Decide(places_.FactOf(subject))
                                    : std::nullopt) {
    return go_on_to(*answer ? branch.if_true : branch.if_false);
  }

  const Label yes = out_.newLabel();
  const Label no = out_.newLabel();
  const CondCode holds = EmitTest(yes, no);
  const bool falls_if = branch.if_false != following_;
  const Label taken = falls_if ? no : yes;
  const cps::Label far_arm = falls_if ? branch.if_false : branch.if_true;
  out_.j(falls_if ? x86::negateCond(holds) : holds, taken);

  const Places at_test = places_;
  const auto learn = [&](bool answer) {
    places_ = at_test;
    if (type_test) {
      places_.Learn(subject, type_test->Given(answer, places_.FactOf(subject)));
    }
  };
  learn(!falls_if);
  if (const Moves moves = Approach(far_arm, {}); places_.NeedsCode(moves)) {
    const Output::In rare(out_, Output::kRare);
    out_.bind(taken);
    places_.MoveAll(moves);
    out_.jmp(blocks_[far_arm].start);
  } else {
    blocks_[far_arm].other_names.push_back(taken);
  }
  learn(falls_if);
  out_.bind(falls_if ? yes : no);
  go_on_to(falls_if ? branch.if_true : branch.if_false);
}

void Emitter::Emit(const cps::Turn& turn) {
  blocks_[turn.if_pending].places = PlacesFor(turn.if_pending, {});
  blocks_[label_].if_pending = blocks_[turn.if_pending].start;
}

// A jump back here tests for a request itself, and goes straight to the body.
void Emitter::EmitLoopHead(cps::Label head) {
  Block& block = blocks_[head];
  block.body = out_.newLabel();
  const auto* poll = std::get_if<cps::Call>(&all_[head].exit);
  const cps::Label body =
      poll != nullptr ? poll->next : std::get<cps::Turn>(all_[head].exit).body;
  if (poll == nullptr) {
    Emit(std::get<cps::Turn>(all_[head].exit));
  } else {
    block.if_pending = out_.newLabel();
    JumpIfPending(true, block.if_pending);
    const Output::In rare(out_, Output::kRare);
    out_.bind(block.if_pending);
    Begin({});
    Places in_body = PlacesFor(body, {});
    if (pc()[1].site->frame_size > Machine::kLargestRecycledFrame) {
      LeaveAlways();
    } else {
      EmitCall(*poll);
      places_.MoveAll(MovesTo(in_body, {}, {}));
      out_.jmp(block.body);
    }
    places_ = in_body;
  }
  out_.align(asmjit::AlignMode::kCode, 16);
  out_.bind(block.body);
  blocks_[body].places = PlacesFor(body, {});
  GoOnTo(body);

  for (const Place& place : block.places->all()) {
    if (place.gpr != kNowhere) wishes_[place.var] = place.gpr;
  }
  // Each turn's values would best be made where the next turn wants them.
  for (const cps::Continuation& continuation : all_) {
    const auto* jump = std::get_if<cps::Jump>(&continuation.exit);
    for (size_t i = 0;
         jump != nullptr && jump->target == head && i < jump->arguments.size();
         ++i) {
      if (jump->arguments[i].is_constant()) continue;
      wishes_[jump->arguments[i].var] =
          block.places->Of(all_[head].parameters[i]).gpr;
    }
  }
}

}  // namespace funclang::native
