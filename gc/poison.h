// For tests: overwrites every object that a collection finds dead.
//
// Freed memory keeps its contents until it is used again. So C++ that holds an
// object where the collector does not look would mostly seem to work.

#ifndef GC_POISON_H_
#define GC_POISON_H_

#include "absl/container/flat_hash_set.h"
#include "gc/roots.h"
#include "gc/young_pages.h"

namespace funclang::gc {

class Poison final : private Listener {
 public:
  // For what is allocated from now on.
  static void Begin();

  // Of a batch of cells or a large object.
  static void NoteTaken(const void* memory) {
    if (only_ != nullptr) only_->pages_.insert(PageOf(AddressOf(memory)));
  }

 private:
  void AfterListeners() override;

  static inline Poison* only_ = nullptr;

  absl::flat_hash_set<Address> pages_;  // The first of each large object.
};

}  // namespace funclang::gc

#endif  // GC_POISON_H_
