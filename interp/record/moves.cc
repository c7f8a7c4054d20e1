#include "interp/record/moves.h"

#include <algorithm>
#include <cstdint>
#include <vector>

namespace funclang {

void LinkMoves(std::span<Recording::Step> steps) {
  using Event = Recording::Event;
  // The end of a top-level form is shallower than anything in it.
  const auto depth_at = [&steps](int32_t index) -> int64_t {
    const Recording::Step& step = steps[index];
    const bool ends_form =
        step.event >= Event::kError ||
        (step.event == Event::kReturn && step.node == Recording::kRoot);
    return ends_form ? int64_t{-1} : int64_t{step.depth};
  };
  // The later steps that are shallower than all before them, the nearest last.
  std::vector<int32_t> ahead;
  const auto next_within = [&](int64_t depth) {
    const auto end = std::ranges::upper_bound(ahead, depth, {}, depth_at);
    return end == ahead.begin() ? Recording::kNone : *(end - 1);
  };
  for (auto index = static_cast<int32_t>(steps.size()); index-- > 0;) {
    Recording::Step& step = steps[index];
    step.out = next_within(int64_t{step.depth} - 1);
    // A tail call never comes back to the function that made it.
    step.over = step.event == Event::kTailCall ? step.out
                : step.event == Event::kCall   ? next_within(step.depth)
                                               : next_within(INT64_MAX);
    while (!ahead.empty() && depth_at(ahead.back()) >= depth_at(index)) {
      ahead.pop_back();
    }
    ahead.push_back(index);
  }
}

}  // namespace funclang
