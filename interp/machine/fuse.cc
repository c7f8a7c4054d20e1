// Superinstructions. An indirect jump costs more than most instructions do, so
// each common pair has a handler that runs both. The words of the second stay
// as they are, so a jump or a slow path can still start there.

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include "interp/machine/calls.h"
#include "interp/machine/operate.h"

namespace funclang {
namespace {

using handlers::Call;
using handlers::Loop;
using handlers::MakeClosure;
using handlers::Operate;
using handlers::Resume;
using handlers::TailCall;
using handlers::Unpack;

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

template <Handler kNext>
constexpr auto kSimple = Join(
    kOperations<Sink::kStore, kNext, Op::kAdd, Op::kSubtract, Op::kMultiply,
                Op::kCar, Op::kCdr, Op::kCons, Op::kVectorRef>,
    kTests<Sink::kJumpIfFalse, kNext>, kTests<Sink::kJumpIfTrue, kNext>);

template <Handler kNext>
constexpr auto kFirsts = Join(
    kSimple<kNext>,
    std::array<Handler, 10>{
        Resume<0, kNext>, Resume<1, kNext>, Resume<2, kNext>, Resume<3, kNext>,
        Resume<4, kNext>, Unpack<1, kNext>, Unpack<2, kNext>, Unpack<3, kNext>,
        MakeClosure<1, kNext>, MakeClosure<2, kNext>});

template <Callee kCallee, bool kNote, size_t... kMoved>
constexpr auto kCalls = std::to_array<Handler>(
    {Call<kCallee, kNote, 0, kMoved>..., Call<kCallee, kNote, 1, kMoved>...,
     Call<kCallee, kNote, 2, kMoved>..., Call<kCallee, kNote, 3, kMoved>...,
     TailCall<kCallee, kNote, kMoved>...});

constexpr auto kSeconds = Join(
    kSimple<Dispatch>,
    kOperations<Sink::kReturn, Dispatch, Op::kAdd, Op::kMultiply, Op::kCons>,
    kCalls<Callee::kKnown, false, 0, 1, 2, 3>,
    kCalls<Callee::kAny, true, 0, 1, 2>,
    std::array<Handler, 3>{handlers::Return, Loop<0>, Loop<1>});

constexpr auto kFused = []<size_t... kIndex>(std::index_sequence<kIndex...>) {
  return std::array{kFirsts<kSeconds[kIndex]>...};
}(std::make_index_sequence<kSeconds.size()>());

// NOLINTEND(google-readability-casting)

}  // namespace

Handler Fuse(Handler first, Handler second) {
  const auto& firsts = kFirsts<Dispatch>;
  const size_t column = std::ranges::find(firsts, first) - firsts.begin();
  if (column == firsts.size()) return first;
  const size_t row = std::ranges::find(kSeconds, second) - kSeconds.begin();
  return row < kSeconds.size() ? kFused[row][column] : first;
}

}  // namespace funclang
