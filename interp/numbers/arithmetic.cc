#include "interp/numbers/arithmetic.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <numbers>
#include <numeric>
#include <optional>
#include <utility>

#include "gc/heap.h"
#include "gc/safepoint.h"
#include "interp/numbers/big.h"
#include "interp/numbers/gmp_scope.h"

namespace funclang::numbers {
namespace {

// Most numbers past 32 bits are within 63, and need not go to GMP.
std::optional<int64_t> AsInt64(Value n) {
  if (n.is_integer()) return n.integer();
  if (!n.Is<Bignum>()) return std::nullopt;
  auto* big = n.As<Bignum>();
  if (big->limbs().size() > 1 || big->limbs()[0] > INT64_MAX) {
    return std::nullopt;
  }
  return big->signed_size * static_cast<int64_t>(big->limbs()[0]);
}

// In words. A product with such a number, or a quotient by one, is one pass.
constexpr size_t kShort = 64;

bool IsWholeAndExact(Value n) { return n.is_integer() || n.Is<Bignum>(); }

std::pair<Value, Value> PartsOf(Value exact) {
  if (!exact.Is<Ratio>()) return {exact, Value::Integer(1)};
  return {exact.As<Ratio>()->numerator, exact.As<Ratio>()->denominator};
}

// Made of parts within 32 bits, so that one operation on two cannot overflow.
struct SmallFraction {
  static std::optional<SmallFraction> Of(Value exact) {
    const auto [top, bottom] = PartsOf(exact);
    if (!Value::BothIntegers(top, bottom)) return std::nullopt;
    return SmallFraction{top.integer(), bottom.integer()};
  }

  SmallFraction operator+(SmallFraction other) const {
    return {(top * other.bottom) + (other.top * bottom), bottom * other.bottom};
  }
  SmallFraction operator-(SmallFraction other) const {
    return *this + SmallFraction{-other.top, other.bottom};
  }
  SmallFraction operator*(SmallFraction other) const {
    return {top * other.top, bottom * other.bottom};
  }
  SmallFraction operator/(SmallFraction other) const {
    return *this * SmallFraction{other.bottom, other.top};
  }

  Value InLowestTerms() const {
    const int64_t common = std::gcd(top, bottom) * (bottom < 0 ? -1 : 1);
    const Value numerator = FromInt64(top / common);
    if (bottom == common) return numerator;
    return gc::New<Ratio>(numerator, FromInt64(bottom / common));
  }

  int64_t top;
  int64_t bottom;
};

// The general case: `compute` takes two fractions, and gives one.
Value OnFractions(Value a, Value b, auto compute, double words = 0) {
  words += static_cast<double>(SizeOf(a) + SizeOf(b));
  GmpScope gmp;
  if (!gmp.Reserve(words)) return Value::Failed();
  const std::optional<mpq_class> result =
      gmp.UnlessStopped(words, [compute, x = ToFraction(a), y = ToFraction(b)] {
        return mpq_class(compute(x, y));
      });
  return result ? FromFraction(*result) : Value::Failed();
}

// For work that takes one pass over two exact integers.
Value InOnePass(Value a, Value b,
                void (*compute)(mpz_ptr, mpz_srcptr, mpz_srcptr)) {
  // With room enough for the result, GMP asks for no memory.
  if (constexpr size_t kRoom = 2 * kShort; SizeOf(a) + SizeOf(b) < kRoom) {
    std::array<mp_limb_t, kRoom> limbs;
    __mpz_struct result = {kRoom, 0, limbs.data()};
    compute(&result, IntegerView(a).get(), IntegerView(b).get());
    return FromInteger(&result);
  }
  GmpScope gmp;
  if (!gmp.Reserve(static_cast<double>(SizeOf(a) + SizeOf(b)), /*copies=*/2)) {
    return Value::Failed();
  }
  mpz_class result;
  compute(result.get_mpz_t(), IntegerView(a).get(), IntegerView(b).get());
  return FromInteger(result.get_mpz_t());
}

// `overflows` is a __builtin for int64_t.
Value Combine(Value a, Value b, auto operation, auto overflows,
              void (*on_integers)(mpz_ptr, mpz_srcptr, mpz_srcptr)) {
  if (!IsExact(a) || !IsExact(b)) {
    return Value::Inexact(operation(ToDouble(a), ToDouble(b)));
  }
  const std::optional<int64_t> x = AsInt64(a);
  const std::optional<int64_t> y = AsInt64(b);
  if (int64_t result = 0; x && y && !overflows(*x, *y, &result)) {
    return FromInt64(result);
  }
  if (on_integers != nullptr && IsWholeAndExact(a) && IsWholeAndExact(b)) {
    return InOnePass(a, b, on_integers);
  }
  const std::optional<SmallFraction> p = SmallFraction::Of(a);
  const std::optional<SmallFraction> q = SmallFraction::Of(b);
  return p && q ? operation(*p, *q).InLowestTerms()
                : OnFractions(a, b, operation);
}

// Straight into the heap, since a factorial does little else.
Value TimesWord(Bignum* big, int64_t word) {
  const size_t size = big->limbs().size();
  const size_t bytes = sizeof(Bignum) + ((size + 1) * sizeof(uint64_t));
  if (!gc::Reserve(bytes)) return Value::Failed();
  auto* product = new (gc::AllocateUntraced(bytes)) Bignum;
  auto* limbs = ItemsAfter<uint64_t>(product);
  limbs[size] = mpn_mul_1(limbs, big->limbs().data(),
                          static_cast<mp_size_t>(size), std::abs(word));
  product->signed_size =
      static_cast<int64_t>(size) + (limbs[size] != 0 ? 1 : 0);
  if ((big->signed_size < 0) != (word < 0)) product->signed_size *= -1;
  return product;
}

// An operation on integers. Inexact ones are made exact for it, and back again.
Value OnIntegers(Value a, Value b, auto on_words,
                 void (*compute)(mpz_ptr, mpz_srcptr, mpz_srcptr)) {
  if (Value::BothIntegers(a, b)) {
    return FromInt64(on_words(int64_t{a.integer()}, int64_t{b.integer()}));
  }
  const bool exact = IsExact(a) && IsExact(b);
  a = ToExact(a);
  b = ToExact(b);
  const std::optional<int64_t> x = AsInt64(a);
  const std::optional<int64_t> y = AsInt64(b);
  Value result;
  if (x && y) {
    result = FromInt64(on_words(*x, *y));
  } else if (SizeOf(b) < kShort) {
    result = InOnePass(a, b, compute);
  } else {
    result =
        OnFractions(a, b, [compute](const mpq_class& p, const mpq_class& q) {
          mpz_class whole;
          compute(whole.get_mpz_t(), p.get_num_mpz_t(), q.get_num_mpz_t());
          return whole;
        });
  }
  return exact || result == Value::Failed() ? result
                                            : Value::Inexact(ToDouble(result));
}

double LogOfMagnitude(Value integer) {
  long exponent = 0;  // NOLINT(google-runtime-int): GMP's type.
  const double fraction = mpz_get_d_2exp(&exponent, IntegerView(integer).get());
  return std::log(std::fabs(fraction)) +
         (static_cast<double>(exponent) * std::numbers::ln2);
}

// The logarithm of the magnitude of any number.
double LogOfSize(Value n) {
  if (n.is_number()) return std::log(std::fabs(n.number()));
  const auto [top, bottom] = PartsOf(n);
  return LogOfMagnitude(top) - LogOfMagnitude(bottom);
}

// Whether ToDouble need not round it.
bool IsDoubleAsItStands(Value n) {
  const std::optional<int64_t> word = AsInt64(n);
  return n.is_number() || (word && std::abs(*word) <= int64_t{1} << 53);
}

// Nothing if it is past 63 bits. The base is not 0, 1 or -1.
std::optional<int64_t> PowerInOneWord(int64_t base, int32_t exponent) {
  int64_t power = 1;
  for (; exponent > 0; --exponent) {
    if (__builtin_mul_overflow(power, base, &power)) return std::nullopt;
  }
  return power;
}

// Of any number but NaN.
int SignOf(Value n) {
  const Value top = PartsOf(n).first;
  if (top.Is<Bignum>()) return top.As<Bignum>()->signed_size < 0 ? -1 : 1;
  return top.number() < 0 ? -1 : static_cast<int>(top.number() > 0);
}

}  // namespace

bool IsInteger(Value value) {
  return IsWholeAndExact(value) ||
         (std::isfinite(value.number()) &&
          value.number() == std::trunc(value.number()));
}

Value FromInt64(int64_t integer) {
  if (std::in_range<int32_t>(integer)) {
    return Value::Integer(static_cast<int32_t>(integer));
  }
  auto* big =
      new (gc::AllocateUntraced(sizeof(Bignum) + sizeof(uint64_t))) Bignum;
  big->signed_size = integer < 0 ? -1 : 1;
  const auto bits = static_cast<uint64_t>(integer);
  big->limbs()[0] = integer < 0 ? -bits : bits;
  return big;
}

double ToDouble(Value n) {
  if (n.is_number()) return n.number();
  const std::optional<int64_t> word = AsInt64(n);
  if (word) return static_cast<double>(*word);
  const auto [top, bottom] = PartsOf(n);
  if (Value::BothIntegers(top, bottom)) return top.number() / bottom.number();
  const GmpScope gmp;
  return Round(IntegerView(top).get(), IntegerView(bottom).get());
}

Value ToExact(Value n) {
  if (IsExact(n)) return n;
  if (IsInteger(n) && std::fabs(n.number()) < 0x1p62) {
    return FromInt64(static_cast<int64_t>(n.number()));
  }
  const GmpScope gmp;
  return FromFraction(ToFraction(n));
}

// As a double, an exact zero would turn -0.0 into 0.0.
Value Add(Value a, Value b) {
  if (a == Value::Integer(0)) return b;
  if (b == Value::Integer(0)) return a;
  return Combine(
      a, b, std::plus(),
      [](int64_t x, int64_t y, int64_t* sum) {
        return __builtin_add_overflow(x, y, sum);
      },
      mpz_add);
}

Value Subtract(Value a, Value b) {
  if (a == Value::Integer(0) && !IsExact(b)) return Value::Inexact(-b.number());
  return Combine(
      a, b, std::minus(),
      [](int64_t x, int64_t y, int64_t* rest) {
        return __builtin_sub_overflow(x, y, rest);
      },
      mpz_sub);
}

Value Multiply(Value a, Value b) {
  if (b.Is<Bignum>() && SizeOf(b) > 1) std::swap(a, b);
  if (const std::optional<int64_t> word = AsInt64(b);
      a.Is<Bignum>() && SizeOf(a) > 1 && word && *word != 0) {
    return TimesWord(a.As<Bignum>(), *word);
  }
  return Combine(
      a, b, std::multiplies(),
      [](int64_t x, int64_t y, int64_t* product) {
        return __builtin_mul_overflow(x, y, product);
      },
      std::min(SizeOf(a), SizeOf(b)) < kShort ? mpz_mul : nullptr);
}

Value Divide(Value a, Value b) {
  return Combine(
      a, b, std::divides(),
      [](int64_t x, int64_t y, int64_t* whole) {
        return (*whole = x / y) * y != x;
      },
      nullptr);
}

std::partial_ordering Compare(Value a, Value b) {
  if (a.is_number() && b.is_number()) return a.number() <=> b.number();
  if (IsWholeAndExact(a) && IsWholeAndExact(b)) {
    return mpz_cmp(IntegerView(a).get(), IntegerView(b).get()) <=> 0;
  }
  if (a.is_number() && !std::isfinite(a.number())) return a.number() <=> 0.0;
  if (b.is_number() && !std::isfinite(b.number())) return 0.0 <=> b.number();
  if (IsDoubleAsItStands(a) && IsDoubleAsItStands(b)) {
    return ToDouble(a) <=> ToDouble(b);
  }
  if (SignOf(a) != SignOf(b)) return SignOf(a) <=> SignOf(b);
  const auto [a_top, a_bottom] = PartsOf(a);
  const auto [b_top, b_bottom] = PartsOf(b);
  if (Value::BothIntegers(a_top, a_bottom) &&
      Value::BothIntegers(b_top, b_bottom)) {
    return int64_t{a_top.integer()} * b_bottom.integer() <=>
           int64_t{b_top.integer()} * a_bottom.integer();
  }
  // The logarithms settle all but a close call, and need no copies.
  constexpr double kClose = 1e-3;
  if (const double apart = LogOfSize(a) - LogOfSize(b);
      std::fabs(apart) > kClose) {
    return SignOf(a) * apart <=> 0.0;
  }
  // GMP declares its own comparison pure, so no exception may pass through it.
  const Value order =
      OnFractions(a, b, [](const mpq_class& x, const mpq_class& y) {
        const mpz_class left = x.get_num() * y.get_den();
        return cmp(left, mpz_class(y.get_num() * x.get_den()));
      });
  if (order != Value::Failed()) return order.integer() <=> 0;
  gc::Post(gc::kGaveUp);
  return std::partial_ordering::unordered;
}

Value Quotient(Value a, Value b) {
  return OnIntegers(a, b, std::divides(), mpz_tdiv_q);
}

Value Remainder(Value a, Value b) {
  return OnIntegers(a, b, std::modulus(), mpz_tdiv_r);
}

Value Modulo(Value a, Value b) {
  return OnIntegers(
      a, b,
      [](int64_t x, int64_t y) {
        const int64_t rest = x % y;
        return rest != 0 && (rest < 0) != (y < 0) ? rest + y : rest;
      },
      mpz_fdiv_r);
}

Value Gcd(Value a, Value b) {
  return OnIntegers(a, b, std::gcd<int64_t, int64_t>, mpz_gcd);
}

bool IsEven(Value integer) {
  return integer.is_number() ? std::fmod(integer.number(), 2) == 0
                             : integer.As<Bignum>()->limbs()[0] % 2 == 0;
}

Value ToWhole(Value n, Rounding how) {
  if (!IsExact(n)) {
    const double x = n.number();
    if (how == Rounding::kFloor) return Value::Inexact(std::floor(x));
    if (how == Rounding::kCeiling) return Value::Inexact(std::ceil(x));
    return Value::Inexact(how == Rounding::kTruncate ? std::trunc(x)
                                                     : std::nearbyint(x));
  }
  if (!n.Is<Ratio>()) return n;
  // `half` is the order of what lies above the floor, and a half.
  const auto goes_up = [how, negative = SignOf(n) < 0](auto half, bool odd) {
    return how == Rounding::kCeiling ||
           (how == Rounding::kTruncate && negative) ||
           (how == Rounding::kNearest && (half > 0 || (half == 0 && odd)));
  };
  if (const std::optional<SmallFraction> x = SmallFraction::Of(n)) {
    const int64_t floor = (x->top / x->bottom) - (x->top < 0 ? 1 : 0);
    const auto half = 2 * (x->top - (floor * x->bottom)) <=> x->bottom;
    return FromInt64(floor + (goes_up(half, floor % 2 != 0) ? 1 : 0));
  }
  return OnFractions(
      n, Value::Integer(0), [goes_up](const mpq_class& x, const mpq_class&) {
        mpz_class floor;
        mpz_fdiv_q(floor.get_mpz_t(), x.get_num_mpz_t(), x.get_den_mpz_t());
        const bool up = goes_up(cmp(x - floor, mpq_class(1, 2)),
                                mpz_odd_p(floor.get_mpz_t()) != 0);
        return mpz_class(floor + (up ? 1 : 0));
      });
}

Value Power(Value base, Value exponent) {
  if (!IsExact(base) || !IsWholeAndExact(exponent)) {
    const double power = std::pow(ToDouble(base), ToDouble(exponent));
    // As a double, a large odd exponent would be even.
    const bool odd = exponent.Is<Bignum>() && !IsEven(exponent);
    return Value::Inexact(odd ? std::copysign(power, ToDouble(base)) : power);
  }
  if (exponent == Value::Integer(0)) return Value::Integer(1);
  if (base.is_integer() && std::abs(int64_t{base.integer()}) <= 1) {
    return IsEven(exponent) ? Multiply(base, base) : base;
  }
  if (Value::BothIntegers(base, exponent) && exponent.integer() > 0) {
    if (const auto power = PowerInOneWord(base.integer(), exponent.integer())) {
      return FromInt64(*power);
    }
  }
  const auto [top, bottom] = PartsOf(base);
  const double words = std::fabs(ToDouble(exponent)) *
                       (LogOfMagnitude(top) + LogOfMagnitude(bottom)) /
                       (64 * std::numbers::ln2);
  return OnFractions(
      base, exponent,
      [](const mpq_class& x, const mpq_class& n) {
        mpq_class power;
        mpz_pow_ui(power.get_num_mpz_t(), x.get_num_mpz_t(),
                   n.get_num().get_ui());
        mpz_pow_ui(power.get_den_mpz_t(), x.get_den_mpz_t(),
                   n.get_num().get_ui());
        if (n < 0) mpq_inv(power.get_mpq_t(), power.get_mpq_t());
        return power;
      },
      words);
}

Value WholeSquareRoot(Value n) {
  if (IsWholeAndExact(n) && SizeOf(n) < kShort) {
    return InOnePass(n, n, [](mpz_ptr root, mpz_srcptr x, mpz_srcptr) {
      mpz_sqrt(root, x);
    });
  }
  return OnFractions(n, Value::Integer(0),
                     [](const mpq_class& x, const mpq_class&) {
                       return mpz_class(sqrt(x.get_num()));
                     });
}

Value SquareRoot(Value n) {
  if (!IsExact(n) || std::is_lt(Compare(n, Value::Integer(0)))) {
    return Value::Inexact(std::sqrt(ToDouble(n)));
  }
  if (IsDoubleAsItStands(n)) {
    const double root = std::sqrt(ToDouble(n));
    const auto whole = static_cast<int64_t>(root);
    return whole * whole == AsInt64(n) ? FromInt64(whole) : Value::Double(root);
  }
  // It gives minus the root if that is only near: near enough for any double.
  const Value root = OnFractions(
      n, Value::Integer(0), [](const mpq_class& x, const mpq_class&) {
        constexpr int kExtraBits = 128;
        const mpz_class scaled = (x.get_num() * x.get_den())
                                 << (2 * kExtraBits);
        const mpz_class floor = sqrt(scaled);
        const mpq_class near = mpq_class(floor) / (x.get_den() << kExtraBits);
        return floor * floor == scaled ? near : mpq_class(-near);
      });
  if (root == Value::Failed() ||
      !std::is_lt(Compare(root, Value::Integer(0)))) {
    return root;
  }
  return Value::Inexact(-ToDouble(root));
}

double Logarithm(Value n) {
  const double x = ToDouble(n);
  if (n.is_number() || std::isnormal(x) ||
      std::is_lt(Compare(n, Value::Integer(0)))) {
    return std::log(x);
  }
  return LogOfSize(n);
}

}  // namespace funclang::numbers
