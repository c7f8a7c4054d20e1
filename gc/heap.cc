#include "gc/heap.h"

#include <gc/gc.h>
#include <gc/gc_inline.h>
#include <gc/gc_mark.h>

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <new>
#include <optional>
#include <thread>
#include <utility>

#include "gc/checkpoints.h"
#include "gc/growth.h"
#include "gc/nursery.h"
#include "gc/roots.h"
#include "gc/safepoint.h"
#include "gc/schedule.h"
#include "gc/start_collector.h"

namespace funclang::gc {
namespace {

// Below this, the heap has ordinary pages, so that small programs stay small.
constexpr size_t kFirstHeap = kMiB;
constexpr size_t kNoLimit = SIZE_MAX / 2;

// How the heap stands with its limit. The counts run from the last full
// collection.
struct Policy {
  size_t limit = kNoLimit;
  size_t allocated = 0;
  size_t next_check = 0;
  size_t allocated_at_request = 0;
  size_t survivors = 0;
  size_t outside = 0;  // In all, and not only since the last collection.
  bool short_of_room = false;   // Then a young collection will not do.
  bool began_at_limit = false;  // Whether that collection did.
  bool refused = false;         // Whether the system caused the last kHeapFull.
} policy;

Schedule schedule;
Statistics statistics;
std::thread::id home_thread;

size_t UsedBytes() {
  return GC_get_heap_size() - GC_get_free_bytes() + policy.outside;
}

void RequestCollection() {
  if (!Pending(kCollect)) policy.allocated_at_request = policy.allocated;
  Post(kCollect);
}

void RequestFullCollection() {
  policy.short_of_room = true;
  RequestCollection();
}

void PostHeapFull(bool refused = false) {
  policy.refused = refused;
  Post(kHeapFull);
}

void* OrThrow(void* memory) {
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

void CheckRoom(size_t bytes) {
  policy.next_check = policy.allocated + kCheckInterval;
  const size_t used = UsedBytes() + bytes;
  statistics.peak_bytes = std::max(statistics.peak_bytes, used);
  if (used > std::max(policy.limit, policy.survivors + (4 * kCheckInterval))) {
    const bool thrashing =
        policy.began_at_limit && policy.allocated < policy.limit / 16;
    if (thrashing || used > policy.limit + (policy.limit / 12)) PostHeapFull();
    RequestFullCollection();
  }
  if (MakeRoom(bytes, policy.limit)) return;
  // Unless the last collection gave little, another may give enough.
  if (policy.allocated < used / 16) PostHeapFull(/*refused=*/true);
  RequestFullCollection();
}

void CountAllocated(size_t bytes) {
  policy.allocated += bytes;
  statistics.allocated_bytes += bytes;
}

void Spend(Spending& spending, size_t bytes, bool is_recycled = false) {
  spending.Add(bytes, is_recycled);
  if (schedule.CollectionDue()) RequestCollection();
}

// Comes before anything is taken from Boehm.
void PrepareToTake(size_t bytes) {
  CountAllocated(bytes);
  if (policy.allocated >= policy.next_check) CheckRoom(bytes);
}

FreeCell* NewBatch(size_t bytes, Contents contents, bool is_recycled) {
  Nursery& nursery = Nursery::Get();
  const size_t granules = std::max<size_t>(1, GranulesOf(bytes));
  if (const Batch batch = nursery.TakeBatch(granules, contents);
      batch.cells != nullptr) {
    CountAllocated(batch.bytes);
    Spend(schedule.young(), batch.bytes, is_recycled);
    return batch.cells;
  }
  PrepareToTake(kPageBytes);
  const size_t free_before = GC_get_free_bytes();
  void* batch = nullptr;
  GC_generic_malloc_many(granules * kGranule, NextKind(bytes, contents),
                         &batch);
  auto* cells = static_cast<FreeCell*>(OrThrow(batch));
  const bool was_empty = GC_get_free_bytes() + kPageBytes == free_before;
  nursery.old().AddPage(cells, contents);
  const bool is_young = schedule.NurseryMayGrow(nursery.bytes()) &&
                        nursery.Adopt(cells, granules, contents, was_empty);
  Spend(is_young ? schedule.young() : schedule.old(), kPageBytes, is_recycled);
  return cells;
}

void* NewLargeObject(size_t bytes, Contents contents) {
  PrepareToTake(bytes);
  Spend(schedule.old(), bytes);
  void* object = OrThrow(GC_generic_malloc(bytes, NextKind(bytes, contents)));
  if (contents != Contents::kNoPointers) {
    Nursery::Get().old().AddObject(object, bytes);
  }
  return object;
}

// What a collection of either kind does first and last.
class Collecting {
 public:
  Collecting() {
    statistics.peak_bytes = std::max(statistics.peak_bytes, UsedBytes());
    internal::free_lists = {};
    Listener::AnnounceCollection();
    WipeDeadStack();
  }
  Collecting(const Collecting&) = delete;
  Collecting& operator=(const Collecting&) = delete;
  ~Collecting() {
    Withdraw(kCollect);
    ++statistics.collections;
    statistics.collection_seconds +=
        std::chrono::duration<double>(Clock::now() - start_).count();
  }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

void CollectWith(void (*collect)()) {
  const Collecting collecting;
  const size_t before = UsedBytes();
  Nursery::Get().Disband();
  GC_enable();
  collect();
  GC_disable();
  Nursery::Get().old().ForgetFreed();

  policy.survivors = UsedBytes();
  policy.began_at_limit = before + kCheckInterval > policy.limit;
  policy.short_of_room = false;
  policy.allocated = policy.next_check = 0;
  ++statistics.full_collections;
  schedule.AfterFull(before, policy.survivors, policy.limit);
}

// False if it gave up.
bool CollectYoung() {
  const Collecting collecting;
  const std::optional<YoungWork> work =
      Nursery::Get().Collect(schedule.AgesAtOnce());
  if (work) schedule.AfterYoung(*work);
  return work.has_value();
}

}  // namespace

void Initialize() {
  if (GC_is_init_called() != 0) return;
  home_thread = std::this_thread::get_id();
  StartCollector();
  GC_set_on_collection_event([](GC_EventType event) {
    if (event == GC_EVENT_MARK_END) {
      Listener::AnnounceMarked(Listener::Extent::kFull);
    }
  });
  GC_expand_hp(kFirstHeap);
  SetUpCheckpoints();
}

bool OnHomeThread() { return std::this_thread::get_id() == home_thread; }

void Refill(size_t bytes, Contents contents) {
  FreeCell*& list = internal::FreeList(bytes, contents);
  if (list == nullptr) list = NewBatch(bytes, contents, /*is_recycled=*/false);
}

void* internal::AllocateSlowly(size_t bytes, Contents contents) {
  if (bytes > kLargestCell) return NewLargeObject(bytes, contents);
  if (bytes > kLargestInline) {
    // Sizes that put as many cells on a page may as well share their pages.
    const size_t per_page = kPageBytes / kGranule / GranulesOf(bytes);
    bytes = kPageBytes / kGranule / per_page * kGranule;
  }
  Refill(bytes, contents);
  auto* cell = static_cast<FreeCell*>(TakeCell(bytes, contents));
  cell->next = nullptr;
  return cell;
}

FreeCell* NewRecycledBatch(size_t bytes) {
  return NewBatch(bytes, Contents::kAnything, /*is_recycled=*/true);
}

void CountRecycledAsAllocated() {
  schedule.young().CountRecycled();
  schedule.old().CountRecycled();
}

bool FullOfRecycled() {
  const size_t recycled = schedule.young().recycled + schedule.old().recycled;
  return UsedBytes() >= policy.limit - (policy.limit / 64) &&
         UsedBytes() < recycled + (policy.limit / 32);
}

bool internal::ReserveMuch(size_t bytes) {
  const auto fits = [bytes](size_t taken) {
    return bytes <= policy.limit && taken <= policy.limit - bytes;
  };
  if (Pending(kCollect)) CollectAsRequested();
  // Free pages that are too scattered to serve would still count as resident.
  if (bytes <= policy.limit &&
      !fits(bytes > policy.limit / 8 ? GC_get_heap_size() : UsedBytes())) {
    CollectAndShrink();
  }
  if (!fits(UsedBytes())) {
    PostHeapFull();
    return false;
  }
  if (MakeRoom(bytes, policy.limit)) return true;
  Collect();
  if (MakeRoom(bytes, policy.limit)) return true;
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
  PrepareToTake(bytes);
  Spend(schedule.old(), bytes);
}

void RemoveOutside(size_t bytes) { policy.outside -= bytes; }

[[gnu::noinline, gnu::no_sanitize_address]] void WipeDeadStack() {
  std::array<char, size_t{16} * 1024> area{};
  asm volatile("" : : "r"(area.data()) : "memory");
}

void Collect() { CollectWith(GC_gcollect); }

void CollectAsRequested() {
  if (policy.short_of_room || !schedule.YoungWillDo() || !CollectYoung()) {
    Collect();
  }
}

void CollectIfDue(size_t limit) {
  if (UsedBytes() > limit && policy.allocated > policy.survivors / 16) {
    RequestFullCollection();
  }
  if (!Pending(kCollect)) return;
  WipeDeadStack();
  CollectAsRequested();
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

void CollectEagerly(size_t times) { schedule.CollectEagerly(times); }

void ResetSchedule() { schedule = {}; }

Statistics GetStatistics() {
  statistics.used_bytes = UsedBytes();
  statistics.peak_bytes =
      std::max(statistics.peak_bytes, statistics.used_bytes);
  return statistics;
}

}  // namespace funclang::gc
