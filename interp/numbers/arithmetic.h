// Arithmetic where numbers may be exact, as in R7RS without complex numbers.
//
// A 32-bit integer, a Bignum and a Ratio are exact, and each value has only its
// smallest form. A double is inexact, and makes a result so. Whatever gives a
// Value may collect, and gives Value::Failed() if a stop is requested or the
// result would not fit in the heap.

#ifndef INTERP_NUMBERS_ARITHMETIC_H_
#define INTERP_NUMBERS_ARITHMETIC_H_

#include <compare>
#include <cstdint>

#include "interp/runtime/objects.h"
#include "interp/runtime/value.h"

namespace funclang::numbers {

// Of a number.
inline bool IsExact(Value n) { return n.is_integer() || !n.is_number(); }
// Of any value. 2.0 is one.
bool IsInteger(Value value);

Value FromInt64(int64_t integer);
double ToDouble(Value n);
// It must be finite.
Value ToExact(Value n);

Value Add(Value a, Value b);
Value Subtract(Value a, Value b);
Value Multiply(Value a, Value b);
// `b` must not be an exact zero.
Value Divide(Value a, Value b);
// By their true values, even where a double could not tell them apart. It may
// collect. If it posts gc::kGaveUp, the answer means nothing.
std::partial_ordering Compare(Value a, Value b);

// These take integers, and `b` must not be zero.
Value Quotient(Value a, Value b);
Value Remainder(Value a, Value b);
Value Modulo(Value a, Value b);
Value Gcd(Value a, Value b);  // Or it may be.
bool IsEven(Value integer);

enum class Rounding : uint8_t { kFloor, kCeiling, kTruncate, kNearest };
Value ToWhole(Value n, Rounding how);

// Exact if the operands and the true result are. Exact zero must not be raised
// to a negative power.
Value Power(Value base, Value exponent);
Value SquareRoot(Value n);
// The floor of that, for an exact integer from 0 up.
Value WholeSquareRoot(Value n);
double Logarithm(Value n);

}  // namespace funclang::numbers

#endif  // INTERP_NUMBERS_ARITHMETIC_H_
