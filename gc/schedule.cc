#include "gc/schedule.h"

#include <algorithm>

namespace funclang::gc {

bool Schedule::YoungWillDo() const {
  // A young collection would only find that a deep recursion is all alive.
  constexpr Bytes kMostRecycled = 8 * kMiB;
  if (eager_collections_ > 0) return eager_collections_ % 8 != 0;
  return old_.counted < full_budget_ && Room() > room_needed_ &&
         young_.recycled + old_.recycled < kMostRecycled;
}

bool Schedule::NurseryMayGrow(Bytes bytes) const {
  // Each size of cell has its own pages, and some are held by survivors.
  return rest_left_ == 0 && bytes < (16 * kMiB) + (2 * young_budget_);
}

void Schedule::AfterYoung(const YoungWork& work, Bytes limit) {
  // What was marked last time, and did not last long enough to become old. A
  // longer wait would have spared that work. It would not spare the rest.
  const Bytes wasted =
      marked_still_young_ - std::min(marked_still_young_, work.promoted);
  marked_still_young_ = work.marked - work.promoted;
  // Wait for eight times the cost. That multiple falls to two and then to one
  // as the cost grows, since memory then matters more than the last of the
  // speed.
  const Bytes cost = std::max<Bytes>(work.read, 2 * wasted);
  const Bytes wait = std::max(
      kLeastYoungBudget,
      std::min({8 * cost, (2 * cost) + (8 * kMiB), cost + (64 * kMiB)}));
  // A new page costs more than a collection does, but only once. So a long run
  // takes more of them.
  ever_spent_young_ += young_.counted;
  const Bytes earned =
      std::min({ever_spent_young_ / 16, kMostEarnedBudget, limit / 16});
  young_budget_ = std::max({wait, earned, young_budget_ * 3 / 4});
  room_needed_ = std::max(wait, work.aged);
  aged_ += work.aged;
  spent_young_ += young_.counted;
  young_ = {};
  old_.CountRecycled();
  if (eager_collections_ > 0) CollectEagerly(eager_collections_ - 1);
}

// Some programs keep most of what they make for a while, as a long queue does.
// Young collections then only add to the work of full ones.
bool Schedule::MuchAgedAndDied(Bytes survivors) const {
  const Bytes lasted = survivors - std::min(survivors, survivors_);
  const Bytes died = aged_ - std::min(aged_, lasted);
  return died > std::max(spent_young_ / 8, 2 * kLeastFullBudget);
}

void Schedule::AfterFull(Bytes before, Bytes after, Bytes limit) {
  constexpr Bytes kMostSlack = 128 * kMiB;
  constexpr size_t kLongestRest = 64;
  // If nearly all survived, the heap is likely still being built.
  const bool growing =
      after > before - (before / 8) && after > survivors_ + kLeastFullBudget;
  if (rest_left_ > 0) {
    --rest_left_;
  } else {
    last_rest_ = MuchAgedAndDied(after)
                     ? std::clamp<size_t>(4 * last_rest_, 8, kLongestRest)
                     : 0;
    rest_left_ = last_rest_;
  }
  if (growing) rest_left_ = std::max<size_t>(rest_left_, 1);
  survivors_ = after;

  // Each collection also marks the program itself, so a long run waits longer.
  const Bytes least = std::clamp(
      limit / 16, kLeastFullBudget,
      kLeastFullBudget << std::min<size_t>(++full_collections_ / 16, 2));
  // Marking costs by what survives, so a large heap waits longer.
  full_budget_ = std::max(
      least, (after * (growing ? 2 : 1)) + std::min(3 * after, kMostSlack));
  // The next young collection must read all that survived, but only that one.
  young_budget_ =
      rest_left_ > 0
          ? full_budget_
          : std::min(full_budget_, std::max(kLeastFullBudget, after / 2));
  young_ = old_ = {};
  aged_ = spent_young_ = marked_still_young_ = room_needed_ = 0;
  if (eager_collections_ > 0) CollectEagerly(eager_collections_ - 1);
}

void Schedule::CollectEagerly(size_t times) {
  eager_collections_ = times;
  young_budget_ = 0;
}

}  // namespace funclang::gc
