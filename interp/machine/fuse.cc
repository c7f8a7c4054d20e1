// Superinstructions. An indirect jump costs more than most instructions do, so
// each common pair has a handler that runs both. The words of the second stay
// as they are, so a jump or a slow path can still start there.

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include "interp/machine/handler_lists.h"

namespace funclang {
namespace {

using handlers::Join;
using handlers::kSimple;

template <Handler kNext>
constexpr auto kFirsts = Join(kSimple<kNext>, handlers::kCopies<kNext>);
constexpr auto kSeconds = Join(kSimple<Dispatch>, handlers::kTransfers);

constexpr auto kFused = []<size_t... kIndex>(std::index_sequence<kIndex...>) {
  return std::array{kFirsts<kSeconds[kIndex]>...};
}(std::make_index_sequence<kSeconds.size()>());

}  // namespace

Handler Quicken(Handler handler, Handler next) {
  const auto& firsts = kFirsts<Dispatch>;
  const size_t column = std::ranges::find(firsts, handler) - firsts.begin();
  if (column == firsts.size()) return handler;
  const size_t row = std::ranges::find(kSeconds, next) - kSeconds.begin();
  return row < kSeconds.size() ? kFused[row][column] : handler;
}

}  // namespace funclang
