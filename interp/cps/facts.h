// What is known about the type of a value, as the set of types that it may
// have. FoldTests and the native code's emitter both reason with these.

#ifndef INTERP_CPS_FACTS_H_
#define INTERP_CPS_FACTS_H_

#include <cstdint>
#include <optional>

#include "interp/cps/terms.h"
#include "interp/runtime/objects.h"
#include "interp/runtime/op.h"
#include "interp/runtime/value.h"

namespace funclang::cps {

using Types = uint32_t;

// A number's type is the way that it is held: see value.h.
namespace type {
inline constexpr Types kInteger = 1 << 0;
inline constexpr Types kDouble = 1 << 1;
inline constexpr Types kLargeNumber = 1 << 2;  // A Bignum or a Ratio.
inline constexpr Types kPair = 1 << 3;
inline constexpr Types kClosure = 1 << 4;
inline constexpr Types kNil = 1 << 5;
inline constexpr Types kTrue = 1 << 6;
inline constexpr Types kFalse = 1 << 7;
inline constexpr Types kCharacter = 1 << 8;
inline constexpr Types kUnbound = 1 << 9;
inline constexpr Types kOtherMarker = 1 << 10;
inline constexpr Types kSymbol = 1 << 11;
inline constexpr Types kString = 1 << 12;
inline constexpr Types kVector = 1 << 13;
inline constexpr Types kBytevector = 1 << 14;
inline constexpr Types kBox = 1 << 15;
inline constexpr Types kInstance = 1 << 16;
inline constexpr Types kOtherProcedure = 1 << 17;
inline constexpr Types kRecord = 1 << 18;
inline constexpr Types kOtherObject = 1 << 19;

inline constexpr Types kAny = (1 << 20) - 1;
inline constexpr Types kBoolean = kTrue | kFalse;
inline constexpr Types kSmallNumber = kInteger | kDouble;
inline constexpr Types kNumber = kSmallNumber | kLargeNumber;
inline constexpr Types kProcedure = kClosure | kOtherProcedure;
}  // namespace type

struct Fact {
  bool Is(Types all) const { return (types & ~all) == 0; }
  bool MayBe(Types some) const { return (types & some) != 0; }

  Types types = type::kAny;
  const RecordType* record = nullptr;  // If set, its type if it is an instance.
  uint32_t least_items = 0;            // If it is a vector.
};

Fact FactOf(Value constant);
// What a binding gives, if it does not fail.
Fact ResultOf(const Binding& binding);
// What the first operand of an operation must be for it not to fail.
Types RequiredBy(Op op);
// What holds where paths meet.
Fact Either(Fact a, Fact b);

// A test that asks no more than whether its first operand fits a fact.
class TypeTest {
 public:
  static std::optional<TypeTest> Of(Op op, const Atoms& operands);

  const Fact& wanted() const { return wanted_; }
  // Nothing if it may go either way, or fail.
  std::optional<bool> Decide(Fact known) const;
  // What is known once it has given this answer.
  Fact Given(bool answer, Fact known) const;

 private:
  explicit TypeTest(Fact wanted, Types allowed = type::kAny)
      : wanted_(wanted), allowed_(allowed) {}

  Fact wanted_;
  Types allowed_;  // It fails for any other.
};

}  // namespace funclang::cps

#endif  // INTERP_CPS_FACTS_H_
