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
         aged_ < std::max(full_budget_, kLeastAged) &&
         young_.recycled + old_.recycled < kMostRecycled;
}

bool Schedule::NurseryMayGrow(size_t bytes) const {
  // Each size of cell has its own pages, and some are held by survivors.
  return !growing_ && bytes < (16 * kMiB) + (2 * young_budget_);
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
  aged_ += work.aged;
  young_ = {};
  old_.CountRecycled();
  if (eager_collections_ > 0) CollectEagerly(eager_collections_ - 1);
}

void Schedule::AfterFull(size_t before, size_t after, size_t limit) {
  constexpr size_t kMostSlack = 128 * kMiB;
  // Marking costs by what survives, so a large heap waits longer, and longer
  // still if nearly all survived, since it is then likely still being built.
  // The nursery then rests, as a young collection would find nothing to free.
  growing_ =
      after > before - (before / 8) && after > survivors_ + kLeastFullBudget;
  survivors_ = after;
  // Each collection also marks the program itself, so a long run waits longer.
  const size_t least = std::clamp(
      limit / 16, kLeastFullBudget,
      kLeastFullBudget << std::min<size_t>(++full_collections_ / 16, 2));
  full_budget_ = std::max(
      least, (after * (growing_ ? 2 : 1)) + std::min(3 * after, kMostSlack));
  young_budget_ = full_budget_;
  young_ = old_ = {};
  aged_ = last_marked_ = 0;
  if (eager_collections_ > 0) CollectEagerly(eager_collections_ - 1);
}

void Schedule::CollectEagerly(size_t times) {
  eager_collections_ = times;
  young_budget_ = 0;
}

}  // namespace funclang::gc
