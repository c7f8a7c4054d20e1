#include "interp/native/places.h"

#include <bit>
#include <cassert>
#include <utility>

namespace funclang::native {

Place& Places::Of(cps::Var var) {
  const auto found = std::ranges::find(all_, var, &Place::var);
  assert(found != all_.end());
  found->last_used = ++clock_;
  return *found;
}

cps::Fact Places::FactOf(const cps::Atom& atom) {
  return atom.is_constant() ? cps::FactOf(atom.value) : Of(atom.var).fact;
}

void Places::Learn(const cps::Atom& atom, cps::Fact fact) {
  if (!atom.is_constant()) Of(atom.var).fact = fact;
}

int Places::FreeGpr(int wish) const {
  uint32_t taken = held_gprs_;
  for (const Place& place : all_) {
    if (place.gpr != kNowhere) taken |= 1U << place.gpr;
  }
  if (wish != kNowhere && (taken & (1U << wish)) == 0) return wish;
  for (const Gp& reg : kForVariables) {
    if ((taken & (1U << reg.id())) == 0) return static_cast<int>(reg.id());
  }
  return kNowhere;
}

int Places::FreeXmm(int wish) const {
  uint32_t taken = held_xmms_;
  for (const Place& place : all_) {
    if (place.xmm != kNowhere) taken |= 1U << place.xmm;
  }
  if (wish != kNowhere && (taken & (1U << wish)) == 0) return wish;
  const int first = std::countr_one(taken);
  return first < kXmmsForVariables ? first : kNowhere;
}

int Places::Evict(int Place::* field, uint32_t held) {
  Place* oldest = nullptr;
  for (Place& place : all_) {
    if (place.*field == kNowhere || (held & (1U << place.*field)) != 0) {
      continue;
    }
    if (oldest == nullptr || place.last_used < oldest->last_used) {
      oldest = &place;
    }
  }
  assert(oldest != nullptr);
  SendHome(*oldest);
  oldest->untagged = false;
  return std::exchange(oldest->*field, kNowhere);
}

Gp Places::NewGpr(cps::Var for_var) {
  int id = FreeGpr(for_var != cps::kNoVar ? (*wishes_)[for_var] : kNowhere);
  if (id == kNowhere) id = Evict(&Place::gpr, held_gprs_);
  held_gprs_ |= 1U << id;
  return x86::gpq(id);
}

Xmm Places::NewXmm() {
  int id = FreeXmm(kNowhere);
  if (id == kNowhere) id = Evict(&Place::xmm, held_xmms_);
  held_xmms_ |= 1U << id;
  return x86::xmm(id);
}

Gp Places::Low(const cps::Atom& atom) {
  if (atom.is_constant()) {
    const Gp reg = NewGpr();
    out_->Load(reg, atom.value);
    return reg;
  }
  Place& place = Of(atom.var);
  if (place.gpr == kNowhere) {
    const Location to = {Location::kGpr,
                         static_cast<int>(NewGpr(atom.var).id())};
    Copy(to, SourceFor({to, atom}));
    place.gpr = to.index;
  }
  held_gprs_ |= 1U << place.gpr;
  return x86::gpq(place.gpr);
}

Gp Places::Word(const cps::Atom& atom) {
  const Gp reg = Low(atom);
  if (!atom.is_constant()) Tag(Of(atom.var));
  return reg;
}

Xmm Places::Unboxed(const cps::Atom& atom) {
  Place& place = Of(atom.var);
  if (place.xmm == kNowhere) {
    const Location to = {Location::kXmm, static_cast<int>(NewXmm().id())};
    Copy(to, SourceFor({to, atom}));
    place.xmm = to.index;
  }
  held_xmms_ |= 1U << place.xmm;
  return x86::xmm(place.xmm);
}

void Places::Tag(Place& place) {
  if (std::exchange(place.untagged, false)) {
    out_->or_(x86::gpq(place.gpr), out_->IntegerTag());
  }
}

void Places::Store(const Mem& to, const cps::Atom& atom) {
  if (atom.is_constant() && atom.value.bits() <= INT32_MAX) {
    out_->mov(to, atom.value.bits());
    return;
  }
  Location from = {Location::kGpr, Gp::kIdDx};
  if (atom.is_constant()) {
    LoadConstant(from, atom.value);
  } else if (Place& place = Of(atom.var); place.gpr != kNowhere) {
    Tag(place);
    from.index = place.gpr;
  } else {
    Copy(from, SourceFor({from, atom}));
  }
  out_->mov(to, x86::gpq(from.index));
}

void Places::SendHome(Place& place) {
  if (!place.at_home) {
    Store(out_->Home((*homes_)[place.var]), cps::Atom::Of(place.var));
  }
  place.at_home = true;
}

absl::InlinedVector<Holding, 10> Places::Holdings() const {
  absl::InlinedVector<Holding, 10> holdings;
  for (const Place& place : all_) {
    if (place.at_home) continue;
    const auto home = static_cast<uint8_t>((*homes_)[place.var]);
    if (place.gpr == kNowhere) {
      holdings.push_back(
          {home, static_cast<uint8_t>(place.xmm), Holding::kUnboxedDouble});
    } else {
      holdings.push_back(
          {home, static_cast<uint8_t>(place.gpr),
           place.untagged ? Holding::kUntaggedInteger : Holding::kWord});
    }
  }
  return holdings;
}

}  // namespace funclang::native
