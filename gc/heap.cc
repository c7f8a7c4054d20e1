#include "gc/heap.h"

#include <gc/gc.h>
#include <gc/gc_inline.h>
#include <gc/gc_mark.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>

#include "gc/roots.h"
#include "gc/safepoint.h"

namespace funclang::gc {
namespace {

constexpr size_t kKiB = 1024;
constexpr size_t kMiB = kKiB * kKiB;
constexpr size_t kBatchBytes = 4 * kKiB;
constexpr size_t kCheckInterval = 64 * kKiB;
// Below this, the heap has ordinary pages, so that small programs stay small.
constexpr size_t kFirstHeap = kMiB;
constexpr size_t kLeastBudget = 4 * kMiB;
constexpr size_t kMostSlack = 128 * kMiB;
constexpr int kLimitExitStatus = 3;

// The counts run from the last collection.
struct Policy {
  size_t limit = SIZE_MAX / 2;
  size_t eager_collections = 0;
  size_t budget = kLeastBudget;
  size_t allocated = 0;
  size_t lent = 0;
  size_t next_check = 0;
  size_t allocated_at_request = 0;
  size_t survivors = 0;
  bool began_at_limit = false;  // Whether the last collection did.
} policy;

Statistics statistics;

size_t UsedBytes() { return GC_get_heap_size() - GC_get_free_bytes(); }

void RequestCollection() {
  if (!Pending(kCollect)) policy.allocated_at_request = policy.allocated;
  Post(kCollect);
}

// Deep recursion is bound by page faults, and a huge page takes one for 512.
void AdviseHugePages() {
  const auto page = static_cast<uintptr_t>(getpagesize());
  auto* low = static_cast<char*>(GC_least_plausible_heap_addr);
  auto* high = static_cast<char*>(GC_greatest_plausible_heap_addr);
  low -= reinterpret_cast<uintptr_t>(low) % page;
  // Gaps in the range make this report a failure, yet the advice is taken.
  madvise(low, high - low, MADV_HUGEPAGE);
}

// Pages cost nothing until they are touched, so the heap grows in long steps.
void Grow(size_t needed) {
  const size_t size = GC_get_heap_size() + GC_get_unmapped_bytes();
  const size_t room = policy.limit > size ? policy.limit - size : 0;
  const size_t step = std::min(std::max(size, 2 * kLeastBudget), room);
  if (GC_expand_hp(std::max(step, needed)) != 0) {
    AdviseHugePages();
  } else if (GC_expand_hp(needed + (8 * kMiB)) == 0) {
    Post(kHeapFull);  // The system's limit is lower than ours.
  }
}

void CheckRoom(size_t bytes) {
  policy.next_check = policy.allocated + kCheckInterval;
  const size_t used = UsedBytes() + bytes;
  statistics.peak_bytes = std::max(statistics.peak_bytes, used);
  if (used > std::max(policy.limit, policy.survivors + (4 * kCheckInterval))) {
    const bool thrashing =
        policy.began_at_limit && policy.allocated < policy.limit / 16;
    if (thrashing || used > policy.limit + (policy.limit / 12)) Post(kHeapFull);
    RequestCollection();
  }
  const size_t needed = bytes + (4 * kCheckInterval);
  if (GC_get_free_bytes() + GC_get_unmapped_bytes() < needed) Grow(needed);
}

void Account(size_t bytes) {
  policy.allocated += bytes;
  statistics.allocated_bytes += bytes;
  if (policy.allocated - policy.lent >= policy.budget) RequestCollection();
  if (policy.allocated >= policy.next_check) CheckRoom(bytes);
}

void* OnSystemOutOfMemory(size_t /*bytes*/) {
  std::fputs("error: out of memory: the system has less than --max-heap\n",
             stderr);
  std::exit(kLimitExitStatus);
}

FreeCell* NewBatch(size_t bytes) {
  Account(kBatchBytes);
  const size_t granules =
      std::max<size_t>(1, (bytes + kGranule - 1) / kGranule);
  void* batch = nullptr;
  GC_generic_malloc_many(granules * kGranule, GC_I_NORMAL, &batch);
  if (batch == nullptr) OnSystemOutOfMemory(bytes);
  return static_cast<FreeCell*>(batch);
}

void CollectWith(void (*collect)()) {
  const auto start = std::chrono::steady_clock::now();
  const size_t before = UsedBytes();
  internal::free_lists.fill(nullptr);
  Listener::AnnounceCollection();
  WipeDeadStack();
  GC_enable();
  collect();
  GC_disable();

  policy.survivors = UsedBytes();
  policy.began_at_limit = before + kCheckInterval > policy.limit;
  // Marking costs by what survives, so a large heap waits longer, and longer
  // still if nearly all survived, since it is then likely still being built.
  const bool growing = policy.survivors > before - (before / 8);
  policy.budget =
      std::max(kLeastBudget, (policy.survivors * (growing ? 2 : 1)) +
                                 std::min(3 * policy.survivors, kMostSlack));
  if (policy.eager_collections > 0) {
    CollectEagerly(policy.eager_collections - 1);
  }
  policy.allocated = policy.lent = policy.next_check = 0;
  Withdraw(kCollect);

  ++statistics.collections;
  statistics.peak_bytes = std::max(statistics.peak_bytes, before);
  statistics.collection_seconds +=
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start)
          .count();
}

}  // namespace

void Initialize() {
  if (GC_is_init_called() != 0) return;
  // With interior pointers, every 16-byte pair would take 32.
  GC_set_all_interior_pointers(0);
  GC_set_no_dls(1);
  GC_set_dont_precollect(1);
  GC_set_warn_proc(GC_ignore_warn_proc);
  // Boehm would otherwise scan from the main thread's stack.
  if (GC_stack_base stack = {};
      gettid() != getpid() && GC_get_stack_base(&stack) == GC_SUCCESS) {
    GC_set_stackbottom(nullptr, &stack);
  }
  GC_INIT();
  GC_disable();
  GC_clear_roots();
  GC_register_displacement(1);
  GC_register_displacement(2);
  GC_set_oom_fn(OnSystemOutOfMemory);
  GC_set_on_collection_event([](GC_EventType event) {
    if (event == GC_EVENT_MARK_END) Listener::AnnounceMarked();
  });
  GC_expand_hp(kFirstHeap);
}

void Refill(size_t bytes) {
  FreeCell*& list = internal::FreeList(bytes);
  if (list == nullptr) list = NewBatch(bytes);
}

void* internal::AllocateSlowly(size_t bytes) {
  if (bytes <= kLargestBatched) {
    Refill(bytes);
    return Allocate(bytes);
  }
  Account(bytes);
  return GC_generic_malloc(bytes, GC_I_NORMAL);
}

void* AllocateUntraced(size_t bytes) {
  Account(bytes);
  return GC_generic_malloc(bytes, GC_I_PTRFREE);
}

FreeCell* LendBatch(size_t bytes) {
  policy.lent += kBatchBytes;
  return NewBatch(bytes);
}

void ChargeLoans() { policy.lent = 0; }

bool FullOfLoans() {
  return UsedBytes() >= policy.limit - (policy.limit / 64) &&
         policy.survivors + policy.allocated - policy.lent < policy.limit / 32;
}

bool Reserve(size_t bytes) {
  if (bytes < kCheckInterval) return true;
  const auto fits = [bytes](size_t taken) {
    return bytes <= policy.limit && taken <= policy.limit - bytes;
  };
  if (Pending(kCollect)) Collect();
  // Free pages that are too scattered to serve would still count as resident.
  if (bytes <= policy.limit &&
      !fits(bytes > policy.limit / 8 ? GC_get_heap_size() : UsedBytes())) {
    CollectAndShrink();
  }
  if (fits(UsedBytes())) return true;
  Post(kHeapFull);
  return false;
}

bool CheckFits(size_t bytes) {
  const size_t room = policy.limit - std::min(policy.limit, policy.survivors);
  if (bytes < kCheckInterval || bytes <= room) return true;
  Post(kHeapFull);
  return false;
}

[[gnu::noinline, gnu::no_sanitize_address]] void WipeDeadStack() {
  std::array<char, 16 * kKiB> area{};
  asm volatile("" : : "r"(area.data()) : "memory");
}

void Collect() { CollectWith(GC_gcollect); }

void CollectAndShrink() {
  // Boehm unmaps only what was already free one collection earlier.
  Collect();
  CollectWith(GC_gcollect_and_unmap);
  policy.began_at_limit = false;
}

bool CollectionOverdue() {
  return Pending(kCollect) &&
         policy.allocated - policy.allocated_at_request > 2 * kCheckInterval;
}

void SetLimit(size_t bytes) {
  // The rest is for the program's own code and the collector's tables.
  policy.limit = bytes - std::min(bytes / 8, 4 * kMiB);
}

void CollectEagerly(size_t times) {
  policy.eager_collections = times;
  policy.budget = 0;
}

Statistics GetStatistics() {
  statistics.used_bytes = UsedBytes();
  statistics.peak_bytes =
      std::max(statistics.peak_bytes, statistics.used_bytes);
  return statistics;
}

}  // namespace funclang::gc
