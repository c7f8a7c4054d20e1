// Arithmetic. Every number is a double.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <utility>

#include "interp/builtins/builtins.h"
#include "interp/builtins/row.h"
#include "interp/builtins/services.h"
#include "interp/runtime/equality.h"

namespace funclang {
namespace {

template <typename Operation>
double Fold(double first, Rest<double> rest) {
  for (const Value next : rest.values) {
    first = Operation()(first, next.number());
  }
  return first;
}

// Not folded from the identity, as 0 + -0 would lose the sign.
template <typename Operation, int kIdentity>
double FoldAll(std::optional<double> first, Rest<double> rest) {
  return Fold<Operation>(first.value_or(kIdentity), rest);
}

double Subtract(double first, Rest<double> rest) {
  return rest.size() == 0 ? -first : Fold<std::minus<>>(first, rest);
}

double Divide(double first, Rest<double> rest) {
  return rest.size() == 0 ? 1 / first : Fold<std::divides<>>(first, rest);
}

template <typename Order>
bool InOrder(double first, double second, Rest<double> rest) {
  bool ordered = Order()(first, second);
  for (size_t i = 0; i < rest.size(); second = rest[i++]) {
    ordered = ordered && Order()(second, rest[i]);
  }
  return ordered;
}

Value AllEqual(Value first, Value second, Rest<Value> rest) {
  const auto same = [first](Value other) {
    return first.is_number() ? first.number() == other.number()
                             : Equal(first, other);
  };
  return UnlessGaveUp(same(second) && std::ranges::all_of(rest.values, same));
}

template <typename Order>
struct Extreme {
  double operator()(double a, double b) const {
    return std::isnan(b) || Order()(b, a) ? b : a;
  }
};

double Quotient(double a, double b) {
  // Taking the remainder first keeps a / b from rounding up to a whole number.
  return std::isinf(a) ? a / b : std::round((a - std::fmod(a, b)) / b);
}

double Remainder(double a, double b) { return std::fmod(a, b); }

double Modulo(double a, double b) {
  const double remainder = std::fmod(a, b);
  return remainder != 0 && (remainder < 0) != (b < 0) ? remainder + b
                                                      : remainder;
}

template <double kDivide(double, double)>
Value RefusingZero(Machine& machine, double a, double b) {
  if (b != 0) return Value::Number(kDivide(a, b));
  return machine.Fail(std::string(machine.primitive->name) +
                      ": division by zero");
}

double Gcd(Rest<Whole> numbers) {
  double gcd = 0;
  for (const Value number : numbers.values) {
    for (double other = std::fabs(number.number()); other != 0;) {
      gcd = std::exchange(other, std::fmod(gcd, other));
    }
  }
  return gcd;
}

Value Random(Machine& machine, std::optional<double> limit) {
  const double fraction = ServicesOf(machine).Random();
  if (!limit) return Value::Number(fraction);
  if (!std::isfinite(*limit) || *limit <= 0) {
    return machine.FailType("a number above 0", Value::Number(*limit));
  }
  const double number = fraction * *limit;
  return Value::Number(*limit == std::trunc(*limit) ? std::floor(number)
                                                    : number);
}

constexpr std::array kNumbers = {
    Row<FoldAll<std::plus<>, 0>>("+", Op::kAdd),
    Row<Subtract>("-", Op::kSubtract),
    Row<FoldAll<std::multiplies<>, 1>>("*", Op::kMultiply),
    Row<Divide>("/", Op::kDivide),
    Row<AllEqual>("=", Op::kNumberEqual),
    Row<InOrder<std::less<>>>("<", Op::kLess),
    Row<InOrder<std::less_equal<>>>("<=", Op::kLessOrEqual),
    Row<InOrder<std::greater<>>>(">", Op::kGreater),
    Row<InOrder<std::greater_equal<>>>(">=", Op::kGreaterOrEqual),
    Row<RefusingZero<Quotient>>("quotient", Op::kQuotient),
    Row<RefusingZero<Remainder>>("remainder", Op::kRemainder),
    Row<RefusingZero<Modulo>>("modulo", Op::kModulo),
    Row<Fold<Extreme<std::less<>>>>("min", Op::kMin),
    Row<Fold<Extreme<std::greater<>>>>("max", Op::kMax),
    Row<Gcd>("gcd"),
    Row<Random>("random"),
    Row<+[](double x) { return std::fabs(x); }>("abs", Op::kAbs),
    Row<+[](double x) { return std::floor(x); }>("floor", Op::kFloor),
    Row<+[](double x) { return std::ceil(x); }>("ceiling", Op::kCeiling),
    Row<+[](double x) { return std::nearbyint(x); }>("round", Op::kRound),
    Row<+[](double x) { return std::trunc(x); }>("truncate", Op::kTruncate),
    Row<+[](double x) { return std::sqrt(x); }>("sqrt", Op::kSqrt),
    Row<+[](double x, double y) { return std::pow(x, y); }>("expt"),
    Row<+[](double x) { return std::exp(x); }>("exp"),
    Row<+[](double x, std::optional<double> base) {
      return base ? std::log2(x) / std::log2(*base) : std::log(x);
    }>("log"),
    Row<+[](double x) { return std::sin(x); }>("sin"),
    Row<+[](double x) { return std::cos(x); }>("cos"),
    Row<+[](double x) { return std::tan(x); }>("tan"),
    Row<+[](double x) { return std::asin(x); }>("asin"),
    Row<+[](double x) { return std::acos(x); }>("acos"),
    Row<+[](double y, std::optional<double> x) {
      return x ? std::atan2(y, *x) : std::atan(y);
    }>("atan"),
    Row<IsNumber>("number?", Op::kIsNumber),
    Row<IsWhole>("integer?", Op::kIsWhole),
    Row<+[](double x) { return x == 0; }>("zero?", Op::kIsZero),
    Row<+[](double x) { return x > 0; }>("positive?", Op::kIsPositive),
    Row<+[](double x) { return x < 0; }>("negative?", Op::kIsNegative),
    Row<+[](Whole n) { return std::fmod(n.number, 2) == 0; }>("even?",
                                                              Op::kIsEven),
    Row<+[](Whole n) { return std::fmod(n.number, 2) != 0; }>("odd?",
                                                              Op::kIsOdd),
};

}  // namespace

std::span<const Primitive> NumberPrimitives() { return kNumbers; }

}  // namespace funclang
