// Moving values between registers of both kinds and their homes.

#include <algorithm>
#include <bit>

#include "absl/container/inlined_vector.h"
#include "interp/native/places.h"

namespace funclang::native {

// The one that needs the least work.
Location Places::SourceFor(const Move& move) {
  const Place& place = Of(move.from.var);
  const Location home = {Location::kHome,
                         static_cast<int>((*homes_)[place.var])};
  if (place.at_home && move.to == home) return home;
  if (place.xmm != kNowhere && move.to.kind == Location::kXmm) {
    return {Location::kXmm, place.xmm};
  }
  if (place.gpr != kNowhere) return {Location::kGpr, place.gpr};
  return place.at_home ? home : Location{Location::kXmm, place.xmm};
}

// Uses rax, unless it is to a general register.
void Places::Copy(Location to, Location from) {
  const asmjit::Operand source = from.kind == Location::kHome
                                     ? asmjit::Operand(out_->Home(from.index))
                                     : asmjit::Operand(x86::gpq(from.index));
  if (to.kind == Location::kXmm) {
    if (from.kind == Location::kXmm) {
      out_->movaps(x86::xmm(to.index), x86::xmm(from.index));
    } else {
      out_->Unbox(x86::xmm(to.index), source);
    }
  } else if (to.kind == Location::kHome) {
    if (from.kind != Location::kGpr) Copy({Location::kGpr, Gp::kIdAx}, from);
    out_->mov(out_->Home(to.index),
              from.kind == Location::kGpr ? x86::gpq(from.index) : x86::rax);
  } else if (from.kind == Location::kXmm) {
    out_->Box(x86::gpq(to.index), x86::xmm(from.index));
  } else {
    out_->emit(x86::Inst::kIdMov, x86::gpq(to.index), source);
  }
}

void Places::LoadConstant(Location to, Value constant) {
  if (to.kind == Location::kGpr) {
    out_->Load(x86::gpq(to.index), constant);
  } else if (to.kind == Location::kXmm) {
    out_->movsd(x86::xmm(to.index),
                out_->Constant(std::bit_cast<uint64_t>(constant.number())));
  } else {
    Store(out_->Home(to.index), cps::Atom::Constant(constant));
  }
}

bool Places::NeedsCode(const Moves& moves) {
  return std::ranges::any_of(moves, [this](const Move& move) {
    return move.from.is_constant() || SourceFor(move) != move.to ||
           (Of(move.from.var).untagged && !move.may_be_untagged);
  });
}

void Places::MoveAll(const Moves& moves) {
  struct Pending {
    Location to;
    Location from;
  };
  absl::InlinedVector<Pending, 12> pending;
  for (const Move& move : moves) {
    if (move.from.is_constant()) continue;
    if (!move.may_be_untagged) Tag(Of(move.from.var));
    if (const Location from = SourceFor(move); from != move.to) {
      pending.push_back({move.to, from});
    }
  }
  while (!pending.empty()) {
    const auto ready =
        std::ranges::find_if(pending, [&pending](const Pending& move) {
          return std::ranges::count(pending, move.to, &Pending::from) == 0;
        });
    if (ready != pending.end()) {
      Copy(ready->to, ready->from);
      pending.erase(ready);
      continue;
    }
    // Only cycles are left. One value steps aside, which opens its cycle.
    const Location blocked = pending.front().to;
    const Location aside =
        blocked.kind == Location::kXmm
            ? Location{Location::kXmm, static_cast<int>(kScratchRight.id())}
            : Location{Location::kGpr, Gp::kIdDx};
    Copy(aside, blocked);
    for (Pending& move : pending) {
      if (move.from == blocked) move.from = aside;
    }
  }
  for (const Move& move : moves) {
    if (move.from.is_constant()) LoadConstant(move.to, move.from.value);
  }
}

}  // namespace funclang::native
