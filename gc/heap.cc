#include "gc/heap.h"

#include <gc/gc.h>
#include <gc/gc_inline.h>
#include <gc/gc_mark.h>
#include <sys/mman.h>

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <new>
#include <thread>
#include <utility>

#include "gc/checkpoints.h"
#include "gc/roots.h"
#include "gc/safepoint.h"
#include "gc/start_collector.h"
#include "gc/system_memory.h"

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
constexpr size_t kNoLimit = SIZE_MAX / 2;

// The counts run from the last collection.
struct Policy {
  size_t limit = kNoLimit;
  size_t eager_collections = 0;
  size_t budget = kLeastBudget;
  size_t allocated = 0;
  size_t recycled = 0;  // The part of `allocated` from NewRecycledBatch.
  size_t next_check = 0;
  size_t allocated_at_request = 0;
  size_t survivors = 0;
  size_t outside = 0;  // In all, and not only since the last collection.
  bool began_at_limit = false;  // Whether the last collection did.
  bool refused = false;         // Whether the system caused the last kHeapFull.
  bool near_systems_limit = false;
} policy;

decltype(internal::free_lists) untraced_lists;
Statistics statistics;
std::thread::id home_thread;

size_t UsedBytes() {
  return GC_get_heap_size() - GC_get_free_bytes() + policy.outside;
}

void RequestCollection() {
  if (!Pending(kCollect)) policy.allocated_at_request = policy.allocated;
  Post(kCollect);
}

void PostHeapFull(bool refused = false) {
  policy.refused = refused;
  Post(kHeapFull);
}

void* OrThrow(void* memory) {
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

// Deep recursion is bound by page faults, and a huge page takes one for 512.
// Boehm does not say where its new memory is, but it is the only place for an
// object of nearly that size. The object is never touched.
void AdviseHugePages(size_t new_bytes) {
  const size_t bytes = new_bytes - kCheckInterval;
  void* place = GC_malloc_atomic_ignore_off_page(bytes);
  if (place == nullptr) return;
  madvise(place, bytes, MADV_HUGEPAGE);
  GC_free(place);
}

// Free memory may all be in pieces too short for a large object. Boehm would
// then grow the heap by itself, into the last of what the system allows.
bool HasFreeRun(size_t bytes) {
  GC_set_max_heap_size(GC_get_heap_size() + GC_get_unmapped_bytes());
  void* run = GC_malloc_atomic_ignore_off_page(bytes);
  GC_set_max_heap_size(0);
  GC_free(run);
  return run != nullptr;
}

// Makes sure of free memory for `bytes`, and for what is allocated before the
// next safe point. False if the system refuses it.
bool MakeRoom(size_t bytes) {
  const size_t needed = bytes + (4 * kCheckInterval);
  if (GC_get_free_bytes() + GC_get_unmapped_bytes() >= needed &&
      (!policy.near_systems_limit || bytes < kCheckInterval ||
       HasFreeRun(bytes))) {
    return true;
  }
  // Pages cost nothing until they are touched, so the heap grows in long steps.
  const size_t size = GC_get_heap_size() + GC_get_unmapped_bytes();
  const size_t room = policy.limit > size ? policy.limit - size : 0;
  const size_t step =
      std::max(needed, std::min(std::max(size, 2 * kLeastBudget), room));
  for (const size_t more : {step, needed + kMiB}) {
    // The collector's tables, and a report, need the system's memory too.
    if (SystemHasRoomFor(more + (more / 8) + (2 * kMiB)) &&
        GC_expand_hp(more) != 0) {
      AdviseHugePages(more);
      return true;
    }
    policy.near_systems_limit = true;
  }
  return false;
}

void CheckRoom(size_t bytes) {
  policy.next_check = policy.allocated + kCheckInterval;
  const size_t used = UsedBytes() + bytes;
  statistics.peak_bytes = std::max(statistics.peak_bytes, used);
  if (used > std::max(policy.limit, policy.survivors + (4 * kCheckInterval))) {
    const bool thrashing =
        policy.began_at_limit && policy.allocated < policy.limit / 16;
    if (thrashing || used > policy.limit + (policy.limit / 12)) PostHeapFull();
    RequestCollection();
  }
  if (MakeRoom(bytes)) return;
  // Unless the last collection gave little, another may give enough.
  if (policy.allocated < used / 16) PostHeapFull(/*refused=*/true);
  RequestCollection();
}

void Account(size_t bytes) {
  policy.allocated += bytes;
  statistics.allocated_bytes += bytes;
  if (policy.allocated - policy.recycled >= policy.budget) RequestCollection();
  if (policy.allocated >= policy.next_check) CheckRoom(bytes);
}

size_t GranulesOf(size_t bytes) {
  return std::max<size_t>(1, (bytes + kGranule - 1) / kGranule);
}

FreeCell* NewBatch(size_t bytes, int kind) {
  Account(kBatchBytes);
  void* batch = nullptr;
  GC_generic_malloc_many(GranulesOf(bytes) * kGranule, kind, &batch);
  return static_cast<FreeCell*>(OrThrow(batch));
}

void CollectWith(void (*collect)()) {
  const auto start = std::chrono::steady_clock::now();
  const size_t before = UsedBytes();
  internal::free_lists.fill(nullptr);
  untraced_lists.fill(nullptr);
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
  // Each collection also marks the program itself, so a long run waits longer.
  const size_t least = std::clamp(
      policy.limit / 16, kLeastBudget,
      kLeastBudget << std::min<size_t>(statistics.collections / 16, 2));
  policy.budget =
      std::max(least, (policy.survivors * (growing ? 2 : 1)) +
                          std::min(3 * policy.survivors, kMostSlack));
  if (policy.eager_collections > 0) {
    CollectEagerly(policy.eager_collections - 1);
  }
  policy.allocated = policy.recycled = policy.next_check = 0;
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
  home_thread = std::this_thread::get_id();
  StartCollector();
  GC_set_on_collection_event([](GC_EventType event) {
    if (event == GC_EVENT_MARK_END) Listener::AnnounceMarked();
  });
  GC_expand_hp(kFirstHeap);
  SetUpCheckpoints();
}

bool OnHomeThread() { return std::this_thread::get_id() == home_thread; }

void Refill(size_t bytes) {
  FreeCell*& list = internal::FreeList(bytes);
  if (list == nullptr) list = NewBatch(bytes, NextScannedKind(bytes));
}

void* internal::AllocateSlowly(size_t bytes) {
  if (bytes <= kLargestBatched) {
    Refill(bytes);
    return Allocate(bytes);
  }
  Account(bytes);
  return OrThrow(GC_generic_malloc(bytes, NextScannedKind(bytes)));
}

void* AllocateUntraced(size_t bytes) {
  if (bytes > kLargestBatched) {
    Account(bytes);
    return OrThrow(GC_generic_malloc(bytes, GC_I_PTRFREE));
  }
  FreeCell*& list = untraced_lists[GranulesOf(bytes)];
  if (list == nullptr) list = NewBatch(bytes, GC_I_PTRFREE);
  return std::exchange(list, list->next);
}

FreeCell* NewRecycledBatch(size_t bytes) {
  policy.recycled += kBatchBytes;
  return NewBatch(bytes, NextScannedKind(bytes));
}

void CountRecycledAsAllocated() { policy.recycled = 0; }

bool FullOfRecycled() {
  return UsedBytes() >= policy.limit - (policy.limit / 64) &&
         policy.survivors + policy.allocated - policy.recycled <
             policy.limit / 32;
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
  if (!fits(UsedBytes())) {
    PostHeapFull();
    return false;
  }
  if (MakeRoom(bytes)) return true;
  Collect();
  if (MakeRoom(bytes)) return true;
  PostHeapFull(/*refused=*/true);
  return false;
}

bool CheckFits(size_t bytes) {
  const size_t room = policy.limit - std::min(policy.limit, policy.survivors);
  if (bytes < kCheckInterval || bytes <= room) return true;
  PostHeapFull();
  return false;
}

void AddOutside(size_t bytes) {
  policy.outside += bytes;
  Account(bytes);
}

void RemoveOutside(size_t bytes) { policy.outside -= bytes; }

[[gnu::noinline, gnu::no_sanitize_address]] void WipeDeadStack() {
  std::array<char, 16 * kKiB> area{};
  asm volatile("" : : "r"(area.data()) : "memory");
}

void Collect() { CollectWith(GC_gcollect); }

void CollectIfDue(size_t limit) {
  if (Pending(kCollect) ||
      (UsedBytes() > limit && policy.allocated > policy.survivors / 16)) {
    WipeDeadStack();
    Collect();
  }
}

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

bool SystemRefused() { return policy.refused; }

// The rest is for the program's own code and the collector's tables.
Limit::Limit(size_t bytes)
    : outer_(
          std::exchange(policy.limit, bytes - std::min(bytes / 8, 4 * kMiB))) {
  policy.began_at_limit = false;
}

Limit::~Limit() {
  policy.limit = outer_;
  policy.began_at_limit = false;
  Withdraw(kHeapFull);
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
