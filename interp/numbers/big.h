// Between values and GMP's numbers. Those may exist only in a GmpScope.

#ifndef INTERP_NUMBERS_BIG_H_
#define INTERP_NUMBERS_BIG_H_

#include <gmpxx.h>

#include <cstddef>

#include "interp/runtime/value.h"

namespace funclang::numbers {

// An exact whole number as GMP can read it, in place.
class IntegerView {
 public:
  explicit IntegerView(Value integer);
  IntegerView(const IntegerView&) = delete;
  IntegerView& operator=(const IntegerView&) = delete;

  mpz_srcptr get() const { return &view_; }

 private:
  mp_limb_t small_ = 0;
  __mpz_struct view_;
};

// Of an exact number, in 64-bit words.
size_t SizeOf(Value exact);

mpz_class ToInteger(Value integer);
// Of any number but an infinity or NaN.
mpq_class ToFraction(Value number);

// The smallest form that holds it.
Value FromInteger(mpz_srcptr integer);
Value FromFraction(const mpq_class& fraction);

// The nearest double to top / bottom, and the even one of two.
double Round(mpz_srcptr top, mpz_srcptr bottom);

}  // namespace funclang::numbers

#endif  // INTERP_NUMBERS_BIG_H_
