// The common case of each primitive that has an instruction.
//
// A fast path either gives the result or declines, having done nothing. The
// machine then calls the primitive itself, which alone knows the rare cases
// and the error messages.
//
// One Op serves both kinds of number. They differ only off the beaten path, as
// when integers overflow, and only there is `exact()` called to ask which it
// is.

#ifndef INTERP_RUNTIME_FAST_PATH_H_
#define INTERP_RUNTIME_FAST_PATH_H_

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <functional>

#include "gc/heap.h"
#include "interp/runtime/function.h"
#include "interp/runtime/global.h"
#include "interp/runtime/objects.h"
#include "interp/runtime/op.h"
#include "interp/runtime/value.h"

namespace funclang {

// How many operands the instruction takes.
constexpr size_t OperandCount(Op op) {
  switch (op) {
    case Op::kSqrt:
    case Op::kAbs:
    case Op::kCar:
    case Op::kCdr:
    case Op::kCaar:
    case Op::kCadr:
    case Op::kCdar:
    case Op::kCddr:
    case Op::kCaddr:
    case Op::kBox:
    case Op::kUnbox:
    case Op::kVectorLength:
    case Op::kLoadGlobal:
      return 1;
    case Op::kVectorSet:
    case Op::kField:
      return 3;
    default:
      return op >= Op::kIsZero ? 1 : 2;
  }
}

namespace fast_path {

inline bool Arithmetic(double number, Value& result) {
  result = Value::Double(number);
  return !std::isnan(number);
}

// A number that is added, or is subtracted from. An exact zero must leave the
// other operand as it is, and the one double that does so is minus zero.
inline double Term(Value n, auto exact) {
  if (n == Value::Integer(0) && exact()) [[unlikely]] {
    return -0.0;
  }
  return n.number();
}

// These say whether the operands and the result are all integers.
inline bool AddIntegers(Value a, Value b, Value& result) {
  int32_t sum = 0;
  if (!Value::BothIntegers(a, b) ||
      __builtin_add_overflow(a.integer(), b.integer(), &sum)) [[unlikely]] {
    return false;
  }
  result = Value::Integer(sum);
  return true;
}

inline bool SubtractIntegers(Value a, Value b, Value& result) {
  int32_t difference = 0;
  if (!Value::BothIntegers(a, b) ||
      __builtin_sub_overflow(a.integer(), b.integer(), &difference))
      [[unlikely]] {
    return false;
  }
  result = Value::Integer(difference);
  return true;
}

inline bool MultiplyIntegers(Value a, Value b, Value& result) {
  int32_t product = 0;
  if (!Value::BothIntegers(a, b) ||
      __builtin_mul_overflow(a.integer(), b.integer(), &product)) {
    return false;
  }
  result = Value::Integer(product);
  // Minus zero is not an integer.
  return product != 0 || (a.integer() | b.integer()) >= 0;
}

inline bool Car(Value pair, Value& result) {
  if (pair.is_pair()) result = pair.pair()->car;
  return pair.is_pair();
}

inline bool Cdr(Value pair, Value& result) {
  if (pair.is_pair()) result = pair.pair()->cdr;
  return pair.is_pair();
}

template <typename Order>
[[gnu::always_inline]] inline bool Compare(Value a, Value b, bool& truth) {
  if (Value::BothIntegers(a, b)) [[likely]] {
    truth = Order()(a.integer(), b.integer());
    return true;
  }
  truth = Order()(a.number(), b.number());
  return !std::isunordered(a.number(), b.number());
}

template <typename Order>
bool CompareCharacters(Value a, Value b, bool& truth) {
  truth = Order()(a.bits(), b.bits());
  return a.is_character() && b.is_character();
}

// For whole numbers from 0 to 2^53, where integer arithmetic is exact.
[[gnu::always_inline]] inline bool ToNatural(Value value, uint64_t& natural) {
  if (value.is_integer()) [[likely]] {
    natural = value.integer();
    return value.integer() >= 0;
  }
  if (!value.is_number() || std::signbit(value.number()) ||
      !std::islessequal(value.number(), 0x1p53)) {
    return false;
  }
  const auto whole = static_cast<int64_t>(value.number());
  natural = whole;
  return static_cast<double>(whole) == value.number();
}

template <typename Operation>
[[gnu::always_inline]] inline bool DivideNaturals(Value a, Value b,
                                                  Value& result, auto exact) {
  if (Value::BothIntegers(a, b) && a.integer() >= 0 && b.integer() > 0)
      [[likely]] {
    result = Value::Integer(Operation()(a.integer(), b.integer()));
    return true;
  }
  uint64_t dividend = 0;
  uint64_t divisor = 0;
  if (exact() || !ToNatural(a, dividend) || !ToNatural(b, divisor) ||
      divisor == 0) {
    return false;
  }
  const auto whole = static_cast<int64_t>(Operation()(dividend, divisor));
  result = whole <= INT32_MAX ? Value::Integer(static_cast<int32_t>(whole))
                              : Value::Double(static_cast<double>(whole));
  return true;
}

// Null unless the index is good.
[[gnu::always_inline]] inline const Value* Element(Value vector, Value index) {
  uint64_t at = 0;
  if (!vector.Is<Vector>() || !ToNatural(index, at)) return nullptr;
  return at < vector.As<Vector>()->size
             ? &vector.As<Vector>()->items()[static_cast<size_t>(at)]
             : nullptr;
}

// Whether the value is equal to nothing but itself.
inline bool IsUnique(Value value) {
  return value.is_object() ? value.Is<Symbol>()
                           : !value.is_number() && !value.is_pair();
}

}  // namespace fast_path

// Operands past OperandCount(op) are ignored.
[[gnu::always_inline]] inline bool TryTest(Op op, Value a, Value b, bool& truth,
                                           auto exact) {
  using fast_path::Compare;
  using fast_path::CompareCharacters;
  uint64_t natural = 0;
  switch (op) {
    case Op::kLess:
      return Compare<std::less<>>(a, b, truth);
    case Op::kLessOrEqual:
      return Compare<std::less_equal<>>(a, b, truth);
    case Op::kGreater:
      return Compare<std::greater<>>(a, b, truth);
    case Op::kGreaterOrEqual:
      return Compare<std::greater_equal<>>(a, b, truth);
    case Op::kNumberEqual:
    case Op::kEqual:
      if (Compare<std::equal_to<>>(a, b, truth)) [[likely]] {
        return op == Op::kNumberEqual || Value::BothIntegers(a, b) || !exact();
      }
      truth = a == b;
      return (fast_path::IsUnique(a) || fast_path::IsUnique(b)) &&
             (op == Op::kEqual || !exact());
    case Op::kEq:
      truth = a == b;
      if (truth || !IsNumber(a)) return true;
      truth = a.number() == b.number();
      return Value::BothIntegers(a, b) || !exact();
    case Op::kIdentical:
      truth = a == b;
      return true;
    case Op::kIsInstance:
      truth = a.Is<Instance>() && a.As<Instance>()->type == b.object();
      return true;
    case Op::kIsRecord:
      truth = b.Is<Record>() && b.As<Record>()->type == a.object();
      return true;
    case Op::kSameFunction:
      truth = SameFunction(a, b);
      return true;
    case Op::kCharEqual:
      return CompareCharacters<std::equal_to<>>(a, b, truth);
    case Op::kCharLess:
      return CompareCharacters<std::less<>>(a, b, truth);
    case Op::kCharLessOrEqual:
      return CompareCharacters<std::less_equal<>>(a, b, truth);
    case Op::kCharGreater:
      return CompareCharacters<std::greater<>>(a, b, truth);
    case Op::kCharGreaterOrEqual:
      return CompareCharacters<std::greater_equal<>>(a, b, truth);
    case Op::kIsZero:
      return Compare<std::equal_to<>>(a, Value::Integer(0), truth);
    case Op::kIsPositive:
      return Compare<std::greater<>>(a, Value::Integer(0), truth);
    case Op::kIsNegative:
      return Compare<std::less<>>(a, Value::Integer(0), truth);
    case Op::kIsWhole:
      truth = a.is_integer();
      return truth || !IsNumber(a);
    case Op::kIsEven:
    case Op::kIsOdd:
      if (!fast_path::ToNatural(a, natural)) return false;
      truth = (natural % 2 == 0) == (op == Op::kIsEven);
      return true;
    case Op::kIsNull:
      truth = a.is_nil();
      return true;
    case Op::kIsPair:
      truth = a.is_pair();
      return true;
    case Op::kIsNumber:
      truth = IsNumber(a);
      return true;
    case Op::kIsSymbol:
      truth = a.Is<Symbol>();
      return true;
    case Op::kIsString:
      truth = a.Is<String>();
      return true;
    case Op::kIsVector:
      truth = a.Is<Vector>();
      return true;
    case Op::kIsCharacter:
      truth = a.is_character();
      return true;
    case Op::kIsBoolean:
      truth = a.is_boolean();
      return true;
    case Op::kIsProcedure:
      truth = a.is_procedure();
      return true;
    case Op::kIsFalse:
    case Op::kIsTrue:
      truth = a.is_false() == (op == Op::kIsFalse);
      return true;
    case Op::kNot:
      truth = a.is_false();
      return a.is_boolean();
    case Op::kCondition:
      truth = a.is_true();
      return a.is_boolean();
    default:
      return false;
  }
}

[[gnu::always_inline]] inline bool TryOperation(Op op, Value a, Value b,
                                                Value c, Value& result,
                                                auto exact) {
  using fast_path::Arithmetic;
  using fast_path::Car;
  using fast_path::Cdr;
  using fast_path::Term;
  // The result of exact integers must not become a double.
  const auto may_round = [&] { return !Value::BothIntegers(a, b) || !exact(); };
  // See Primitive::is_rackets.
  const auto may_absorb = [&](Value n) {
    return n == Value::Integer(0) && exact();
  };
  switch (op) {
    case Op::kAdd:
      return fast_path::AddIntegers(a, b, result) ||
             (may_round() &&
              Arithmetic(Term(a, exact) + Term(b, exact), result));
    case Op::kSubtract:
      return fast_path::SubtractIntegers(a, b, result) ||
             (may_round() && Arithmetic(Term(a, exact) - b.number(), result));
    case Op::kMultiply:
      return fast_path::MultiplyIntegers(a, b, result) ||
             (may_round() && !may_absorb(a) && !may_absorb(b) &&
              Arithmetic(a.number() * b.number(), result));
    case Op::kDivide:
      return (!b.is_integer() || !exact()) && !may_absorb(a) &&
             Arithmetic(a.number() / b.number(), result);
    case Op::kQuotient:
      return fast_path::DivideNaturals<std::divides<>>(a, b, result, exact);
    case Op::kRemainder:
    case Op::kModulo:
      return fast_path::DivideNaturals<std::modulus<>>(a, b, result, exact);
    case Op::kSqrt:
      return a.number() >= 0 && (!a.is_integer() || !exact()) &&
             Arithmetic(std::sqrt(a.number()), result);
    case Op::kAbs:
      if (a.is_integer() && a.integer() != INT32_MIN) {
        result = Value::Integer(std::abs(a.integer()));
        return true;
      }
      return !a.is_integer() && Arithmetic(std::fabs(a.number()), result);
    case Op::kCar:
      return Car(a, result);
    case Op::kCdr:
      return Cdr(a, result);
    case Op::kCaar:
      return Car(a, a) && Car(a, result);
    case Op::kCadr:
      return Cdr(a, a) && Car(a, result);
    case Op::kCdar:
      return Car(a, a) && Cdr(a, result);
    case Op::kCddr:
      return Cdr(a, a) && Cdr(a, result);
    case Op::kCaddr:
      return Cdr(a, a) && Cdr(a, a) && Car(a, result);
    case Op::kCons: {
      void* cell = gc::TakeCell(sizeof(Pair), gc::Contents::kWatchedPair);
      if (cell == nullptr) return false;
      result = new (cell) Pair{b, a};
      return true;
    }
    case Op::kBox: {
      void* cell = gc::TakeCell(sizeof(Box));
      if (cell == nullptr) return false;
      result = new (cell) Box(a);
      return true;
    }
    case Op::kUnbox:
      if (!a.Is<Box>()) return false;
      result = a.As<Box>()->value;
      return true;
    case Op::kSetBox:
      if (!a.Is<Box>()) return false;
      a.As<Box>()->value = b;
      return true;
    case Op::kVectorRef:
    case Op::kVectorSet: {
      const Value* element = fast_path::Element(a, b);
      if (element == nullptr) return false;
      if (op == Op::kVectorRef) {
        result = *element;
      } else {
        ToChange(*element) = c;
      }
      return true;
    }
    case Op::kVectorLength:
      if (!a.Is<Vector>() || a.As<Vector>()->size > INT32_MAX) return false;
      result = Value::Integer(static_cast<int32_t>(a.As<Vector>()->size));
      return true;
    case Op::kStringRef: {
      uint64_t index = 0;
      if (!a.Is<String>() || a.As<String>()->ascii() == nullptr ||
          !fast_path::ToNatural(b, index) ||
          index >= a.As<String>()->length()) {
        return false;
      }
      result = Value::Character(a.As<String>()->ascii()[index]);
      return true;
    }
    case Op::kSetCar:
    case Op::kSetCdr:
      if (!a.is_pair()) return false;
      ToChange(a.pair())->*(op == Op::kSetCar ? &Pair::car : &Pair::cdr) = b;
      return true;
    case Op::kField:
      if (!a.Is<Instance>() || a.As<Instance>()->type != b.object()) {
        return false;
      }
      result = a.As<Instance>()->fields()[c.integer()];
      return true;
    case Op::kLoadGlobal:
      result = a.As<Global>()->value;
      return result != Value::Unbound();
    case Op::kStoreGlobal:
      if (a.As<Global>()->value == Value::Unbound()) return false;
      a.As<Global>()->value = b;
      return true;
    case Op::kInitialized:
      result = a;
      return a != Value::Unbound();
    default: {
      bool truth = false;
      if (!TryTest(op, a, b, truth, exact)) return false;
      result = Value::Boolean(truth);
      return true;
    }
  }
}

}  // namespace funclang

#endif  // INTERP_RUNTIME_FAST_PATH_H_
