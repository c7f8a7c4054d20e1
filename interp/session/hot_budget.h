// Hot code is only an optimisation, so it must never be why a program runs out
// of memory. It is not counted against the heap's limit. It has a budget of its
// own, and while that is spent, functions stay in their cold code.

#ifndef INTERP_SESSION_HOT_BUDGET_H_
#define INTERP_SESSION_HOT_BUDGET_H_

#include <cstddef>
#include <utility>
#include <vector>

#include "gc/roots.h"
#include "interp/machine/code.h"

namespace funclang {

class HotBudget final : private gc::Listener {
 public:
  // There is one, as there is one heap.
  static HotBudget& Get();

  // For a function whose cold code has so many instructions.
  bool HasRoomFor(size_t instructions) const;
  // `bytes` are what the code has taken from the heap.
  void Charge(const Code* code, gc::Bytes bytes);

 private:
  void AfterMarking() override;

  std::vector<std::pair<const Code*, gc::Bytes>> charged_;
  gc::Bytes heap_bytes_ = 0;
};

}  // namespace funclang

#endif  // INTERP_SESSION_HOT_BUDGET_H_
