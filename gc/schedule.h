// When a collection is due, and whether a young one will do.
//
// Each kind has a budget of bytes. It is a multiple of what the last collection
// of that kind had to look at, so collecting stays a small share of the work
// however large the heap grows.

#ifndef GC_SCHEDULE_H_
#define GC_SCHEDULE_H_

#include <cstddef>

#include "gc/nursery.h"

namespace funclang::gc {

// Bytes that have been handed out since a collection.
struct Spending {
  // Recycled cells do not count for now: see NewRecycledBatch.
  void Add(size_t bytes, bool is_recycled) {
    (is_recycled ? recycled : counted) += bytes;
  }
  void CountRecycled() {
    counted += recycled;
    recycled = 0;
  }

  size_t counted = 0;
  size_t recycled = 0;
};

class Schedule {
 public:
  // For cells of young pages, and for all else.
  Spending& young() { return young_; }
  Spending& old() { return old_; }

  bool CollectionDue() const {
    return young_.counted >= young_budget_ || old_.counted >= full_budget_;
  }
  bool YoungWillDo() const;
  // Whether a nursery of this size may have another page.
  bool NurseryMayGrow(size_t bytes) const;

  // Whether outliving one young collection is enough to become old.
  bool AgesAtOnce() const;

  void AfterYoung(const YoungWork& work);
  // The heap went from `before` bytes to `after`.
  void AfterFull(size_t before, size_t after, size_t limit);

  void CollectEagerly(size_t times);

 private:
  static constexpr size_t kMiB = size_t{1} << 20;
  // Small enough to stay in the processor's cache.
  static constexpr size_t kLeastYoungBudget = kMiB;
  static constexpr size_t kLeastFullBudget = 4 * kMiB;

  bool AgedInVain(size_t survivors) const;

  Spending young_;
  Spending old_;
  size_t young_budget_ = kLeastYoungBudget;
  size_t full_budget_ = kLeastFullBudget;
  // By the last young collection: what it marked that is still young, and what
  // became old.
  size_t last_marked_ = 0;
  size_t last_aged_ = 0;
  // Since the last full collection: what young ones have looked at, and what of
  // that has become old.
  size_t judged_ = 0;
  size_t aged_ = 0;
  size_t survivors_ = 0;  // Of the last full collection.
  // While the nursery would not pay, it rests for a number of full collections.
  size_t rests_left_ = 0;
  size_t last_rest_ = 0;
  size_t full_collections_ = 0;
  size_t eager_collections_ = 0;
};

}  // namespace funclang::gc

#endif  // GC_SCHEDULE_H_
