// Dispatch for WebAssembly, in place of fuse.cc. There, a call through a
// pointer takes longer than most handlers' own work. So the common handlers are
// inlined into one function, as the cases of a switch. Each still ends by
// tail-calling that function, and the compiler makes a loop of it.

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "interp/machine/handler_lists.h"

namespace funclang {
namespace {

using handlers::Call;
using handlers::Jump;
using handlers::kOperations;
using handlers::Loop;

// NOLINTBEGIN(google-readability-casting): it takes kSink for a cast.
template <Sink kSink>
constexpr auto kMoreTests =
    kOperations<kSink, Dispatch, Op::kLessOrEqual, Op::kGreaterOrEqual, Op::kEq,
                Op::kIsInstance, Op::kIsZero, Op::kIsNumber, Op::kIsSymbol>;
// NOLINTEND(google-readability-casting)

// Not all handlers, since the more there are, the longer Node takes to optimize
// the loop, and it will not exit in the middle of that.
constexpr auto kCases = handlers::Join(
    handlers::kSimple<Dispatch>, handlers::kCopies<Dispatch>,
    handlers::kTransfers, kMoreTests<Sink::kJumpIfFalse>,
    kMoreTests<Sink::kJumpIfTrue>,
    kOperations<Sink::kStore, Dispatch, Op::kRemainder, Op::kCaar, Op::kCadr,
                Op::kCddr, Op::kCaddr, Op::kUnbox, Op::kSetBox, Op::kVectorSet,
                Op::kField, Op::kLoadGlobal, Op::kStoreGlobal>,
    std::to_array<Handler>(
        {Jump<0>, Jump<1>, Jump<2>, Loop<2>, Loop<3>,
         Call<Callee::kKnown, false, 4, 0>, Call<Callee::kKnown, false, 4, 1>,
         Call<Callee::kKnown, false, 4, 2>, Call<Callee::kAny, true, 4, 1>}));

// In an instruction, a case's number stands in for its handler. No function has
// so high an address.
constexpr uintptr_t kFirstCase = uintptr_t{1} << 20;

// The compiler turns this chain of tests into one jump through a table.
template <size_t kCase>
FUNCLANG_INLINE_HANDLER void TryCase(Machine* machine, const Word* pc, Frames k,
                                     Value value) {
  if constexpr (kCase == kCases.size()) {
    FUNCLANG_GOTO(pc->handler, pc, k, value);
  } else {
    if (std::bit_cast<uintptr_t>(pc->handler) == kFirstCase + kCase) {
      constexpr Handler kHandler = kCases[kCase];
      FUNCLANG_GOTO(kHandler, pc, k, value);
    }
    FUNCLANG_GOTO(TryCase<kCase + 1>, pc, k, value);
  }
}

}  // namespace

[[gnu::noinline]] FUNCLANG_HANDLER void Switch(Machine* machine, const Word* pc,
                                               Frames k, Value value) {
  // This hides that `machine` never changes. The compiler would work out the
  // addresses of all its fields each time that the loop is entered.
  asm volatile("" : "+r"(machine));
  FUNCLANG_GOTO(TryCase<0>, pc, k, value);
}

Handler Quicken(Handler handler, Handler /*next*/) {
  const size_t index = std::ranges::find(kCases, handler) - kCases.begin();
  return index < kCases.size() ? std::bit_cast<Handler>(kFirstCase + index)
                               : handler;
}

}  // namespace funclang
