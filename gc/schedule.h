// When a collection is due, and whether a young one will do.
//
// Each kind has a budget of bytes. It is a multiple of what the last collection
// of that kind had to look at, so collecting stays a small share of the work
// however large the heap grows.
//
// Young collections do not pay while most new objects last. The nursery then
// rests: it takes no pages until some full collections have gone by.

#ifndef GC_SCHEDULE_H_
#define GC_SCHEDULE_H_

#include <algorithm>
#include <cstddef>

#include "gc/growth.h"
#include "gc/nursery.h"

namespace funclang::gc {

// Bytes that have been handed out since a collection.
struct Spending {
  void Add(Bytes bytes, bool is_recycled) {
    (is_recycled ? recycled : counted) += bytes;
  }
  void CountRecycled() {
    counted += recycled;
    recycled = 0;
  }

  Bytes counted = 0;   // Against a budget.
  Bytes recycled = 0;  // Not counted for now: see NewRecycledBatch.
};

class Schedule {
 public:
  // For cells of young pages, and for all else.
  Spending& young() { return young_; }
  Spending& old() { return old_; }

  bool CollectionDue() const {
    return young_.counted >= std::min(young_budget_, Room()) ||
           old_.counted >= full_budget_;
  }
  bool YoungWillDo() const;
  // Whether a nursery of this size may have another page.
  bool NurseryMayGrow(Bytes bytes) const;
  bool NurseryIsLarge() const { return young_budget_ >= 8 * kMiB; }
  // Whether outliving one young collection is enough to become old.
  bool AgesAtOnce() const { return NurseryIsLarge(); }

  void AfterYoung(const YoungWork& work, Bytes limit);
  // The heap went from `before` bytes to `after`.
  void AfterFull(Bytes before, Bytes after, Bytes limit);

  void CollectEagerly(size_t times);

 private:
  static constexpr Bytes kLeastYoungBudget = kMiB;
  // What a run's length alone can earn: it still fits the processor's cache.
  static constexpr Bytes kMostEarnedBudget = 4 * kMiB;
  static constexpr Bytes kLeastFullBudget = 4 * kMiB;

  // How much more the heap may grow before the next full collection. What has
  // aged is seldom garbage soon after, so even a small heap allows plenty.
  Bytes Room() const {
    const Bytes most = std::max(full_budget_, 32 * kMiB);
    return most - std::min(most, aged_ + old_.counted);
  }
  bool MuchAgedAndDied(Bytes survivors) const;

  Spending young_;
  Spending old_;
  Bytes young_budget_ = kLeastYoungBudget;
  Bytes full_budget_ = kLeastFullBudget;

  Bytes ever_spent_young_ = 0;

  // Of the last young collection.
  Bytes marked_still_young_ = 0;
  Bytes room_needed_ = 0;  // For the next one to be worth making.

  // Since the last full collection.
  Bytes spent_young_ = 0;
  Bytes aged_ = 0;       // The pages that left the nursery.
  Bytes survivors_ = 0;  // Of that collection.

  // These count full collections.
  size_t rest_left_ = 0;
  size_t last_rest_ = 0;
  size_t full_collections_ = 0;

  size_t eager_collections_ = 0;
};

}  // namespace funclang::gc

#endif  // GC_SCHEDULE_H_
