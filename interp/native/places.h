// Where each live variable is, at one point of the native code, and what is
// known of it. Asking for a variable in a register writes whatever code that
// takes.
//
// A variable's home is its register in the interpreter. When the processor's
// run out, the one that was used longest ago goes home.

#ifndef INTERP_NATIVE_PLACES_H_
#define INTERP_NATIVE_PLACES_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "interp/codegen/assembly.h"
#include "interp/cps/facts.h"
#include "interp/cps/terms.h"
#include "interp/native/detours.h"
#include "interp/native/output.h"

namespace funclang::native {

inline constexpr int kNowhere = -1;

// It may be in several of the three at once.
struct Place {
  cps::Var var;
  cps::Fact fact;
  int gpr = kNowhere;
  int xmm = kNowhere;  // Unboxed.
  bool at_home = false;
  // Arithmetic on 32 bits clears the tag. It is put back only when it is
  // needed.
  bool untagged = false;
  uint32_t last_used = 0;
};

struct Location {
  bool operator==(const Location&) const = default;

  enum Kind : uint8_t { kGpr, kXmm, kHome } kind;
  int index;
};

struct Move {
  Location to;
  cps::Atom from;
  bool may_be_untagged = false;
};
using Moves = absl::InlinedVector<Move, 12>;

class Places {
 public:
  // `wishes` has the register that each variable would best be in, if any.
  Places(Output& out, const std::vector<codegen::Register>& homes,
         const std::vector<int>& wishes)
      : out_(&out), homes_(&homes), wishes_(&wishes) {}

  std::span<Place> all() { return {all_.data(), all_.size()}; }
  Place& Of(cps::Var var);
  cps::Fact FactOf(const cps::Atom& atom);
  void Learn(const cps::Atom& atom, cps::Fact fact);
  void Add(const Place& place) {
    all_.emplace_back(place).last_used = ++clock_;
  }
  void DropIf(auto dead) {
    all_.erase(
        std::remove_if(all_.begin(), all_.end(),
                       [&](const Place& place) { return dead(place.var); }),
        all_.end());
  }

  // The registers that these give are kept until the operation ends.
  Gp Word(const cps::Atom& atom);
  Gp Low(const cps::Atom& atom);       // The same, but perhaps with no tag.
  Xmm Unboxed(const cps::Atom& atom);  // Of a double.
  Gp NewGpr(cps::Var for_var = cps::kNoVar);
  Xmm NewXmm();
  void EndOperation() { held_gprs_ = held_xmms_ = 0; }

  // kNowhere if there is none.
  int FreeGpr(int wish) const;
  int FreeXmm(int wish) const;

  void Store(const Mem& to, const cps::Atom& atom);  // Uses rdx.
  void SendHome(Place& place);
  // As if all at once. It leaves these places out of date.
  void MoveAll(const Moves& moves);
  bool NeedsCode(const Moves& moves);

  // All that is not at home, for a detour.
  absl::InlinedVector<Holding, 10> Holdings() const;

 private:
  void Tag(Place& place);
  Location SourceFor(const Move& move);
  void Copy(Location to, Location from);
  void LoadConstant(Location to, Value constant);
  // Sends home the one that was used longest ago, among those with this field.
  int Evict(int Place::* field, uint32_t held);

  Output* out_;
  const std::vector<codegen::Register>* homes_;
  const std::vector<int>* wishes_;
  absl::InlinedVector<Place, 12> all_;
  uint32_t held_gprs_ = 0;
  uint32_t held_xmms_ = 0;
  uint32_t clock_ = 0;
};

}  // namespace funclang::native

#endif  // INTERP_NATIVE_PLACES_H_
