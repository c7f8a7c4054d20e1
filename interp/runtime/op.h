// The primitives that the compiler knows by name, either because it writes
// calls of them itself or because it has quicker code for them.

#ifndef INTERP_RUNTIME_OP_H_
#define INTERP_RUNTIME_OP_H_

#include <cstdint>

namespace funclang {

struct Primitive;

enum class Op : uint8_t {
  kNone,

  // With an instruction: see fast_path.h.
  kAdd,
  kSubtract,
  kMultiply,
  kDivide,
  kQuotient,
  kRemainder,
  kModulo,
  kSqrt,
  kAbs,
  kCar,
  kCdr,
  kCaar,
  kCadr,
  kCdar,
  kCddr,
  kCaddr,
  kCons,
  kBox,
  kUnbox,
  kSetBox,
  kVectorRef,
  kVectorSet,
  kVectorLength,
  kStringRef,
  kSetCar,
  kSetCdr,
  kField,        // (instance type index)
  kLoadGlobal,   // (global), when it is known not to be deferred
  kStoreGlobal,  // (global value)
  kInitialized,  // (value name): the value, unless it is Unbound

  // With an instruction that can also branch.
  kLess,
  kLessOrEqual,
  kGreater,
  kGreaterOrEqual,
  kNumberEqual,
  kEq,
  kIdentical,  // The same word.
  kEqual,
  kCharEqual,
  kCharLess,
  kCharLessOrEqual,
  kCharGreater,
  kCharGreaterOrEqual,
  kIsInstance,    // (value type)
  kIsRecord,      // (name value)
  kSameFunction,  // (value closure): whether it is a closure of that one's
  kIsZero,
  kIsPositive,
  kIsNegative,
  kIsWhole,
  kIsEven,
  kIsOdd,
  kIsNull,
  kIsPair,
  kIsNumber,
  kIsSymbol,
  kIsString,
  kIsVector,
  kIsCharacter,
  kIsBoolean,
  kIsProcedure,
  kIsFalse,
  kIsTrue,  // Anything but #f.
  kNot,
  kCondition,  // These two need a boolean.

  // Without an instruction, but with native code of their own.
  kMin,
  kMax,
  kFloor,
  kCeiling,
  kRound,
  kTruncate,
  kExact,
  kInexact,
  kCharToInteger,
  kOfCharacter,  // Any that takes one character, and gives no heap object.
  kIsExact,
  kSymbolToString,
  kLength,
  kStringLength,
  kStringSet,
  kByteRef,
  kByteSet,
  kDescend,       // The longer paths, such as cadddr.
  kVector,        // (item...)
  kMakeInstance,  // (type field...)
  kSetField,      // (instance index value)
  kRecord,        // (name contents)
  kContents,      // (record)
  kCaptured,      // (closure index)
  kSetCaptured,   // (closure index value)

  // With neither.
  kList,
  kValues,
  kApply,
  kCallWithContinuation,
  kCallWithDelimited,  // Racket's call/cc
  kPerform,            // (operation argument...)
  kReadGlobal,         // (global)
  kDefine,             // (global value)
  kDefer,              // (name thunk): a Deferred
  kForce,              // (value): its own value, if it is a Deferred
  kIsBound,            // (global)
  kPoll,               // (): a safe point
  kApplyReversed,      // (function last-argument-first)
  kStash,              // (stash value): a longer stash
  kFetch,              // (stash index)
  kExtendScope,        // (scope names box...)
  kCurrentScope,       // ()
  kCallInScope,        // (scope function argument...)
  kScopeRef,           // (scope global)
  kScopeSet,           // (scope global value)
  kTraceCall,          // (argument...)
  kTraceReturn,        // (value)
  kProbe,              // (probe subject... variable...)
  kNotice,             // (name value): see machine/observer.h
  kNarrate,            // (words value...)
  kWholeQuotient,      // V4's division
  kWholeIsZero,        // V4's zero?
  kAddOne,
  kSubtractOne,
  kEnd,
};

inline constexpr Op kFirstTest = Op::kLess;
inline constexpr Op kLastWithInstruction = Op::kCondition;

constexpr bool HasInstruction(Op op) {
  return op != Op::kNone && op <= kLastWithInstruction;
}
// Whether it has one path for integers and another for doubles.
constexpr bool IsNumeric(Op op) {
  return (op >= Op::kAdd && op <= Op::kAbs) ||
         (op >= Op::kLess && op <= Op::kNumberEqual) ||
         (op >= Op::kIsZero && op <= Op::kIsOdd) ||
         (op >= Op::kMin && op <= Op::kInexact);
}
constexpr bool IsTest(Op op) { return op >= kFirstTest && HasInstruction(op); }

// Leads from an Op to its row in the table of primitives.
using PrimitiveLookup = const Primitive* (*)(Op);

}  // namespace funclang

#endif  // INTERP_RUNTIME_OP_H_
