#include "interp/numbers/big.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "gc/heap.h"
#include "interp/numbers/arithmetic.h"
#include "interp/runtime/objects.h"

namespace funclang::numbers {

IntegerView::IntegerView(Value integer) {
  if (integer.is_integer()) {
    small_ = std::abs(int64_t{integer.integer()});
    mpz_roinit_n(&view_, &small_, integer.integer() < 0 ? -1 : 1);
  } else {
    auto* big = integer.As<Bignum>();
    mpz_roinit_n(&view_, big->limbs().data(), big->signed_size);
  }
}

size_t SizeOf(Value exact) {
  if (exact.Is<Ratio>()) {
    return SizeOf(exact.As<Ratio>()->numerator) +
           SizeOf(exact.As<Ratio>()->denominator);
  }
  return exact.Is<Bignum>() ? exact.As<Bignum>()->limbs().size() : 1;
}

mpz_class ToInteger(Value integer) {
  return mpz_class(IntegerView(integer).get());
}

mpq_class ToFraction(Value number) {
  if (!IsExact(number)) return {number.number()};
  if (!number.Is<Ratio>()) return {ToInteger(number)};
  return {ToInteger(number.As<Ratio>()->numerator),
          ToInteger(number.As<Ratio>()->denominator)};
}

Value FromInteger(mpz_srcptr integer) {
  if (mpz_fits_slong_p(integer) != 0) return FromInt64(mpz_get_si(integer));
  const size_t size = mpz_size(integer);
  auto* big =
      new (gc::AllocateUntraced(sizeof(Bignum) + (size * sizeof(uint64_t))))
          Bignum;
  big->signed_size = mpz_sgn(integer) * static_cast<int64_t>(size);
  std::copy_n(mpz_limbs_read(integer), size, big->limbs().begin());
  return big;
}

Value FromFraction(const mpq_class& fraction) {
  const Value numerator = FromInteger(fraction.get_num_mpz_t());
  if (fraction.get_den() == 1) return numerator;
  return gc::New<Ratio>(numerator, FromInteger(fraction.get_den_mpz_t()));
}

// GMP's own conversion truncates.
double Round(const mpq_class& fraction) {
  constexpr int64_t kPrecision = 53;
  constexpr int64_t kLeastUnit = -1074;
  constexpr int64_t kTooLarge = 1025;
  const auto bits = [](const mpz_class& n) {
    return static_cast<int64_t>(mpz_sizeinbase(n.get_mpz_t(), 2));
  };
  const int64_t exponent = bits(fraction.get_num()) - bits(fraction.get_den());
  if (exponent > kTooLarge) return sgn(fraction) * HUGE_VAL;
  // The result is a whole number of units, each two to this power.
  for (int64_t unit = std::max(exponent - kPrecision, kLeastUnit);; ++unit) {
    const mpz_class top = abs(fraction.get_num())
                          << std::max<int64_t>(-unit, 0);
    const mpz_class bottom = fraction.get_den() << std::max<int64_t>(unit, 0);
    mpz_class units = top / bottom;
    if (bits(units) > kPrecision) continue;
    const int half = cmp(2 * (top - units * bottom), bottom);
    if (half > 0 || (half == 0 && mpz_odd_p(units.get_mpz_t()) != 0)) ++units;
    return sgn(fraction) * std::ldexp(units.get_d(), static_cast<int>(unit));
  }
}

bool HasRoomFor(double words, bool may_collect) {
  // The copies, GMP's own working space, and the result.
  constexpr double kBytesPerWord = 8 * sizeof(uint64_t);
  // GMP counts words in an int.
  constexpr double kMostWords = 1 << 30;
  const size_t bytes = words < kMostWords
                           ? static_cast<size_t>(words * kBytesPerWord)
                           : SIZE_MAX;
  return may_collect ? gc::Reserve(bytes) : gc::CheckFits(bytes);
}

}  // namespace funclang::numbers
