#include "gc/schedule.h"

#include <algorithm>

namespace funclang::gc {

bool Schedule::YoungWillDo() const {
  // What has outlived two young collections is seldom garbage soon after.
  constexpr size_t kLeastAged = 32 * kMiB;
  // A young collection would only find that a deep recursion is all alive.
  constexpr size_t kMostRecycled = 8 * kMiB;
  if (eager_collections_ > 0) return eager_collections_ % 8 != 0;
  return old_.counted < full_budget_ &&
         aged_ + last_aged_ < std::max(full_budget_, kLeastAged) &&
         young_.recycled + old_.recycled < kMostRecycled;
}

bool Schedule::NurseryMayGrow(size_t bytes) const {
  // Each size of cell has its own pages, and some are held by survivors.
  return rests_left_ == 0 && bytes < (16 * kMiB) + (2 * young_budget_);
}

bool Schedule::AgesAtOnce() const { return young_budget_ >= 8 * kMiB; }

void Schedule::AfterYoung(const YoungWork& work) {
  // What was marked last time, and did not last long enough to become old. A
  // longer wait would have spared that work. It would not spare the rest.
  const size_t wasted = last_marked_ - std::min(last_marked_, work.aged);
  last_marked_ = work.marked - std::min(work.marked, work.aged);
  // The larger the heap, the more memory matters beside the last of the speed.
  const size_t cost = std::max(work.read, 2 * wasted);
  const size_t fair =
      std::min({8 * cost, (2 * cost) + (8 * kMiB), cost + (64 * kMiB)});
  young_budget_ = std::max({kLeastYoungBudget, young_budget_ * 3 / 4, fair});
  last_aged_ = work.aged;
  aged_ += work.aged;
  judged_ += young_.counted;
  young_ = {};
  old_.CountRecycled();
  if (eager_collections_ > 0) CollectEagerly(eager_collections_ - 1);
}

// Some programs keep most of what they make for a while, as a long queue does.
// Young collections then only add to the work of full ones.
bool Schedule::AgedInVain(size_t survivors) const {
  const size_t lasted = survivors - std::min(survivors, survivors_);
  const size_t died = aged_ - std::min(aged_, lasted);
  return died > std::max(judged_ / 8, 2 * kLeastFullBudget);
}

void Schedule::AfterFull(size_t before, size_t after, size_t limit) {
  constexpr size_t kMostSlack = 128 * kMiB;
  constexpr size_t kLongestRest = 64;
  // If nearly all survived, the heap is likely still being built.
  const bool growing =
      after > before - (before / 8) && after > survivors_ + kLeastFullBudget;
  if (rests_left_ > 0) {
    --rests_left_;
  } else {
    last_rest_ = AgedInVain(after)
                     ? std::clamp<size_t>(4 * last_rest_, 8, kLongestRest)
                     : 0;
    rests_left_ = last_rest_;
  }
  if (growing) rests_left_ = std::max<size_t>(rests_left_, 1);
  survivors_ = after;

  // Each collection also marks the program itself, so a long run waits longer.
  const size_t least = std::clamp(
      limit / 16, kLeastFullBudget,
      kLeastFullBudget << std::min<size_t>(++full_collections_ / 16, 2));
  // Marking costs by what survives, so a large heap waits longer.
  full_budget_ = std::max(
      least, (after * (growing ? 2 : 1)) + std::min(3 * after, kMostSlack));
  young_budget_ = full_budget_;
  young_ = old_ = {};
  aged_ = judged_ = last_marked_ = last_aged_ = 0;
  if (eager_collections_ > 0) CollectEagerly(eager_collections_ - 1);
}

void Schedule::CollectEagerly(size_t times) {
  eager_collections_ = times;
  young_budget_ = 0;
}

}  // namespace funclang::gc
