// Lists of the handlers that programs use most, for fuse.cc and switch.cc.

#ifndef INTERP_MACHINE_HANDLER_LISTS_H_
#define INTERP_MACHINE_HANDLER_LISTS_H_

#include <algorithm>
#include <array>
#include <cstddef>

#include "interp/machine/calls.h"
#include "interp/machine/operate.h"

namespace funclang::handlers {

template <size_t... kSizes>
constexpr auto Join(const std::array<Handler, kSizes>&... parts) {
  std::array<Handler, (kSizes + ...)> all{};
  auto end = all.begin();
  ((end = std::copy(parts.begin(), parts.end(), end)), ...);
  return all;
}

// NOLINTBEGIN(google-readability-casting): it takes kNext for a cast.
template <Sink kSink, Handler kNext, Op... kOps>
constexpr std::array<Handler, sizeof...(kOps)> kOperations = {
    Operate<kOps, kSink, kNext>...};

template <Sink kSink, Handler kNext>
constexpr auto kTests =
    kOperations<kSink, kNext, Op::kLess, Op::kGreater, Op::kNumberEqual,
                Op::kIdentical, Op::kIsNull, Op::kIsPair, Op::kCondition,
                Op::kIsTrue>;

// kSimple and kCopies usually go on to the next instruction, by kNext.
template <Handler kNext>
constexpr auto kSimple = Join(
    kOperations<Sink::kStore, kNext, Op::kAdd, Op::kSubtract, Op::kMultiply,
                Op::kCar, Op::kCdr, Op::kCons, Op::kVectorRef>,
    kTests<Sink::kJumpIfFalse, kNext>, kTests<Sink::kJumpIfTrue, kNext>);

template <Handler kNext>
constexpr std::array<Handler, 10> kCopies = {
    Resume<0, kNext>,     Resume<1, kNext>, Resume<2, kNext>,
    Resume<3, kNext>,     Resume<4, kNext>, Unpack<1, kNext>,
    Unpack<2, kNext>,     Unpack<3, kNext>, MakeClosure<1, kNext>,
    MakeClosure<2, kNext>};

template <Callee kCallee, bool kNote, size_t... kMoved>
constexpr auto kCalls = std::to_array<Handler>(
    {Call<kCallee, kNote, 0, kMoved>..., Call<kCallee, kNote, 1, kMoved>...,
     Call<kCallee, kNote, 2, kMoved>..., Call<kCallee, kNote, 3, kMoved>...,
     TailCall<kCallee, kNote, kMoved>...});
// NOLINTEND(google-readability-casting)

// These always go elsewhere.
inline constexpr auto kTransfers = Join(
    kOperations<Sink::kReturn, Dispatch, Op::kAdd, Op::kMultiply, Op::kCons>,
    kCalls<Callee::kKnown, false, 0, 1, 2, 3>,
    kCalls<Callee::kAny, true, 0, 1, 2>,
    std::array<Handler, 3>{Return, Loop<0>, Loop<1>});

}  // namespace funclang::handlers

#endif  // INTERP_MACHINE_HANDLER_LISTS_H_
