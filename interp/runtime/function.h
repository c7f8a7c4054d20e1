// The two kinds of function: closures, whose code is Funclang, and primitives,
// whose code is C++.

#ifndef INTERP_RUNTIME_FUNCTION_H_
#define INTERP_RUNTIME_FUNCTION_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "gc/heap.h"
#include "interp/runtime/objects.h"
#include "interp/runtime/op.h"
#include "interp/runtime/value.h"

namespace funclang {

class Machine;
struct Code;
struct Specialization;
union Word;

// Up to this many arguments travel in registers, and more in a list.
inline constexpr size_t kMaxRegisterArguments = 64;

// A built-in name that begins with % is private to stdlib/. Where one must be
// shown to a user, it is shown without the mark.
inline bool IsPrivate(std::string_view name) {
  return name.size() > 1 && name[0] == '%';
}
inline std::string_view WithoutPrivateMark(std::string_view name) {
  return name.substr(IsPrivate(name) ? 1 : 0);
}

struct Arity {
  bool Accepts(uint64_t count) const {
    return count >= required && (rest || count <= required + optional);
  }
  size_t parameters() const { return required + optional + (rest ? 1 : 0); }

  uint32_t required = 0;
  uint32_t optional = 0;
  bool rest = false;
};

// All that a function does with one of its parameters.
enum class ParameterUse : uint8_t { kAny, kTailCalled, kNone };

// What all the closures of one lambda share.
struct Function {
  static constexpr uint32_t kIrregular = UINT32_MAX;

  // The same as `plain_arity` while there is native code, which starts at
  // `native`. It comes first, so that testing it takes one fused instruction.
  uint32_t native_arity = kIrregular;
  // The argument count, unless the arguments need rearranging.
  uint32_t plain_arity = kIrregular;
  // Null until the first call, and again when its assumptions fail.
  const Word* entry = nullptr;
  const void* native = nullptr;
  uint32_t captured_count = 0;
  Arity arity;
  // If it is given a continuation there, this says how little need be captured.
  ParameterUse first_parameter = ParameterUse::kAny;
  // Whether a call of it is a tick for an engine.
  bool ticks = false;
  // Whether it has run enough to be worth compiling well.
  bool is_hot = false;
  // How often its native code has been dropped for a wrong guess.
  uint8_t wrong_guesses = 0;
  // Of its cold code, once it has had any.
  uint32_t instructions = 0;
  // Calls, turns of loops and resumings, counted while it is not hot. It is set
  // below zero to make the function wait.
  int64_t heat = 0;
  core::Lambda* lambda = nullptr;
  // The code that assumes nothing, if it was ever needed.
  const Code* baseline = nullptr;
  // Hot code that starts after one of its calls. It is a list.
  Code* midway = nullptr;
  // Set if this is a copy of a function, for one argument.
  const Specialization* specialized_as = nullptr;
  // Copies that were made for this one as their argument. It is a list.
  const Specialization* specializations = nullptr;
};

// Flat: the values of the function's free variables follow it.
struct alignas(Value) Closure {
  static Closure* New(Function* function) {
    return new (gc::Allocate(Bytes(function->captured_count),
                             gc::Contents::kWatched)) Closure{function};
  }
  static constexpr size_t Bytes(size_t captured_count) {
    return sizeof(Closure) + (captured_count * sizeof(Value));
  }
  // Once they are filled in, a change needs ToChange.
  Value* captured() { return ItemsAfter<Value>(this); }

  Function* function;
};

inline bool SameFunction(Value value, Value closure) {
  return value.is_closure() &&
         value.closure()->function == closure.closure()->function;
}

using Arguments = std::span<const Value>;

struct Primitive : ObjectOf<ObjectKind::kPrimitive> {
  // The argument count has been checked. May return Value::Failed(), and, if
  // `control` is set, Value::TailCall(): see Machine.
  Value (*run)(Machine&, Arguments) = nullptr;
  std::string_view name;
  Arity arity;
  Op op = Op::kNone;
  // Whether it uses the continuation or can invalidate code. Only then does a
  // call of it need a frame.
  bool control = false;
  // Whether it changes its first argument.
  bool changes = false;
  // Whether it is the version of its Op for exact numbers.
  bool exact = false;
  // Whether it is Racket's version, which differs at zero: an exact zero makes
  // a product or a quotient exact, and min and max take the later of 0.0 and
  // -0.0.
  bool is_rackets = false;
};

// A copy of a function such as `map`, for calls that are known to pass it one
// function. Only compiled code ever holds the copy.
struct Specialization {
  const Function* general;
  size_t parameter;
  // The argument is a closure of `function`, or else it is `primitive`.
  Function* function;
  const Primitive* primitive;
  Closure* copy;
  const Specialization* next;
};

}  // namespace funclang

#endif  // INTERP_RUNTIME_FUNCTION_H_
