#include "interp/session/hot_budget.h"

#include <algorithm>

#include "gc/heap.h"
#include "interp/native/native.h"

namespace funclang {

HotBudget& HotBudget::Get() {
  static auto* const budget = new HotBudget;
  return *budget;
}

bool HotBudget::HasRoomFor(size_t instructions) const {
  // About what each takes for good, and while it is being compiled.
  constexpr gc::Bytes kBytesKept = 400;
  constexpr gc::Bytes kBytesAtWork = 2000;
  const gc::Bytes budget = std::max(gc::Limit::Current() / 32, gc::kMiB);
  const gc::Bytes at_work = instructions * kBytesAtWork;
  return heap_bytes_ + native::BytesInUse() + (instructions * kBytesKept) <=
             budget &&
         (at_work < gc::kMiB || gc::HasSpare(at_work));
}

void HotBudget::Charge(const Code* code, gc::Bytes bytes) {
  charged_.emplace_back(code, bytes);
  gc::SetExempt(heap_bytes_ += bytes);
}

void HotBudget::AfterMarking() {
  std::erase_if(charged_, [this](const auto& entry) {
    if (Survives(entry.first)) return false;
    heap_bytes_ -= entry.second;
    return true;
  });
  gc::SetExempt(heap_bytes_);
}

}  // namespace funclang
