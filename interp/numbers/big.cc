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
    mpz_roinit_n(&view_, big->limbs().data(),
                 static_cast<mp_size_t>(big->signed_size));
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
  const size_t size = mpz_size(integer);
  if (const mp_limb_t low = mpz_getlimbn(integer, 0);
      size <= 1 && low <= INT64_MAX) {
    return FromInt64(mpz_sgn(integer) * static_cast<int64_t>(low));
  }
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

namespace {

int64_t BitsOf(mpz_srcptr n) {
  return static_cast<int64_t>(mpz_sizeinbase(n, 2));
}

// Of a fraction that is not negative. GMP's own conversion truncates.
double RoundExactly(const mpz_class& numerator, const mpz_class& denominator) {
  constexpr int64_t kPrecision = 53;
  constexpr int64_t kLeastUnit = -1074;
  const int64_t exponent =
      BitsOf(numerator.get_mpz_t()) - BitsOf(denominator.get_mpz_t());
  // The result is a whole number of units, each two to this power.
  for (int64_t unit = std::max(exponent - kPrecision, kLeastUnit);; ++unit) {
    const mpz_class top =
        numerator << static_cast<mp_bitcnt_t>(std::max<int64_t>(-unit, 0));
    const mpz_class bottom =
        denominator << static_cast<mp_bitcnt_t>(std::max<int64_t>(unit, 0));
    mpz_class units = top / bottom;
    if (BitsOf(units.get_mpz_t()) > kPrecision) continue;
    const int half = cmp(2 * (top - units * bottom), bottom);
    if (half > 0 || (half == 0 && mpz_odd_p(units.get_mpz_t()) != 0)) ++units;
    return std::ldexp(units.get_d(), static_cast<int>(unit));
  }
}

mpz_class LeadingBits(mpz_srcptr n, int64_t dropped) {
  mpz_class rest;
  mpz_tdiv_q_2exp(rest.get_mpz_t(), n, static_cast<mp_bitcnt_t>(dropped));
  return abs(rest);
}

}  // namespace

double Round(mpz_srcptr top, mpz_srcptr bottom) {
  constexpr int64_t kPastAnyExponent = 1100;
  constexpr int64_t kEnoughBits = 256;
  const double sign = mpz_sgn(top) < 0 ? -1 : 1;
  const int64_t exponent = BitsOf(top) - BitsOf(bottom);
  if (std::abs(exponent) > kPastAnyExponent) {
    return sign * (exponent > 0 ? HUGE_VAL : 0);
  }
  // The leading bits nearly always settle it, and then no long copy is made.
  if (const int64_t dropped =
          std::min(BitsOf(top), BitsOf(bottom)) - kEnoughBits;
      dropped > 0) {
    const mpz_class numerator = LeadingBits(top, dropped);
    const mpz_class denominator = LeadingBits(bottom, dropped);
    const double low = RoundExactly(numerator, denominator + 1);
    if (low == RoundExactly(numerator + 1, denominator)) return sign * low;
  }
  return sign * RoundExactly(LeadingBits(top, 0), LeadingBits(bottom, 0));
}

}  // namespace funclang::numbers
