#include "gc/heap.h"

#include <gc/gc.h>
#include <gc/gc_inline.h>
#include <gc/gc_mark.h>

#include <algorithm>
#include <cstdint>
#include <new>
#include <optional>
#include <utility>

#include "gc/checkpoints.h"
#include "gc/duration.h"
#include "gc/footprint.h"
#include "gc/growth.h"
#include "gc/nursery.h"
#include "gc/poison.h"
#include "gc/roots.h"
#include "gc/safepoint.h"
#include "gc/schedule.h"
#include "gc/start.h"
#include "gc/system.h"

namespace funclang::gc {
namespace {

// Below this, the heap has ordinary pages, so that small programs stay small.
constexpr size_t kFirstHeap = kMiB;
constexpr Bytes kNoLimit = UINT64_MAX / 2;

// How the heap stands with its limit. The counts run from the last full
// collection.
struct Policy {
  Bytes limit = kNoLimit;
  Bytes allocated = 0;
  Bytes next_check = 0;
  Bytes allocated_at_request = 0;
  // What was in use before it. This is no local variable, since on the stack it
  // could pass for a 32-bit pointer.
  Bytes before = 0;
  Bytes survivors = 0;
  Bytes exempt = 0;
  bool short_of_room = false;   // Then a young collection will not do.
  bool must_shrink = false;     // Nor will one that keeps the free pages.
  bool began_at_limit = false;  // Whether that collection did.
  bool refused = false;         // Whether the system caused the last kHeapFull.
} policy;

Footprint footprint;
Schedule schedule;
Statistics statistics;
size_t forced_collections = 0;  // To come: see CollectEverywhere.

Bytes UsedBytes() {
  const Bytes used =
      GC_get_heap_size() - GC_get_free_bytes() + footprint.outside();
  return used - std::min(used, policy.exempt);
}

// How far past the limit memory may go before a safe point is reached.
Bytes Slack() { return std::max(policy.limit / 12, 2 * kMiB); }

// Short work that cannot collect may go this much further, so that it is not
// stopped only for being the last straw.
constexpr Bytes kGrace = kMiB / 2;

bool FootprintFits(Bytes inside, Bytes outside = 0, Bytes grace = 0) {
  return footprint.With(inside, outside) <=
         policy.limit + policy.exempt + Slack() + grace;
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

void CheckRoom(Bytes bytes) {
  policy.next_check = policy.allocated + kCheckInterval;
  const Bytes used = UsedBytes() + bytes;
  statistics.peak_bytes = std::max(statistics.peak_bytes, used);
  if (used > std::max(policy.limit, policy.survivors + (4 * kCheckInterval))) {
    const bool thrashing =
        policy.began_at_limit && policy.allocated < policy.limit / 16;
    if (thrashing || used > policy.limit + (policy.limit / 12)) PostHeapFull();
    RequestFullCollection();
  }
  // Other interpreters' data may be past this one's limit, and is judged above.
  if (policy.survivors <= policy.limit && !FootprintFits(0)) {
    policy.must_shrink = true;
    RequestCollection();
    if (CollectionsPostponed::Active() && !StopsPostponed::Active() &&
        policy.allocated - policy.allocated_at_request > kGrace) {
      PostHeapFull();
    }
  }
  if (MakeRoom(bytes, policy.limit)) return;
  // Unless the last collection gave little, another may give enough.
  if (policy.allocated < used / 16) PostHeapFull(/*refused=*/true);
  RequestFullCollection();
}

void CountAllocated(Bytes bytes) {
  policy.allocated += bytes;
  statistics.allocated_bytes += bytes;
}

void Spend(Spending& spending, Bytes bytes, bool is_recycled = false) {
  spending.Add(bytes, is_recycled);
  if (schedule.CollectionDue()) RequestCollection();
}

// Comes before anything is taken from Boehm.
void PrepareToTake(Bytes bytes) {
  CountAllocated(bytes);
  if (policy.allocated >= policy.next_check) CheckRoom(bytes);
  footprint.NoteTaken(bytes);
}

// The cells of a batch's page that are not on Boehm's list.
CellSet CellsBeside(void* batch, size_t granules) {
  CellSet others = CellSet::AllOfSize(granules);
  for (; batch != nullptr; batch = GC_NEXT(batch)) {
    others.Remove(AddressOf(batch));
  }
  return others;
}

// A word with a few small fields, such as the bytes 0 0 1 2, is also a 32-bit
// address. A cell there would be kept for good, and with it all of a long list.
// So those pages go unused.
bool IsAtRoundAddress(const void* batch) {
  return sizeof(batch) == 4 && AddressOf(batch) % (16 * kMiB) < kMiB / 8;
}

FreeList TakeBatch(size_t bytes, Contents contents, bool is_recycled) {
  Nursery& nursery = Nursery::Get();
  const size_t granules = std::max<size_t>(1, GranulesOf(bytes));
  FreeListBuilder cells(granules * kGranule);
  nursery.AddFreeCells(granules, contents, cells);
  if (cells.bytes() > 0) {
    CountAllocated(cells.bytes());
    Spend(schedule.young(), cells.bytes(), is_recycled);
    return cells.Finish();
  }
  PrepareToTake(kPageBytes);
  size_t free_before = 0;
  void* batch = nullptr;
  do {
    free_before = GC_get_free_bytes();
    GC_generic_malloc_many(granules * kGranule, NextKind(bytes, contents),
                           &batch);
  } while (IsAtRoundAddress(OrThrow(batch)));
  const Address page = PageOf(AddressOf(batch));
  // A batch is all the free cells of one page, unless it is a single cell.
  // Boehm may then still mean to give out the others.
  const bool is_all_ours = GC_NEXT(batch) != nullptr;
  const bool was_empty =
      is_all_ours && GC_get_free_bytes() + kPageBytes == free_before;
  const CellSet in_use = was_empty ? CellSet() : CellsBeside(batch, granules);
  nursery.old().AddPage(page, contents);
  Poison::NoteTaken(batch);
  const bool is_young = is_all_ours &&
                        schedule.NurseryMayGrow(nursery.bytes()) &&
                        nursery.Adopt(page, granules, contents, in_use);
  Spend(is_young ? schedule.young() : schedule.old(), kPageBytes, is_recycled);
  AddFreeRuns(page, granules, in_use, cells);
  return cells.Finish();
}

void* NewLargeObject(size_t bytes, Contents contents, int kind) {
  PrepareToTake(bytes);
  void* object = OrThrow(GC_generic_malloc(bytes, kind));
  Poison::NoteTaken(object);
  Nursery& nursery = Nursery::Get();
  const bool is_young = schedule.NurseryMayGrow(nursery.bytes() + bytes) &&
                        nursery.large().Adopt(object, bytes, contents);
  Spend(is_young ? schedule.young() : schedule.old(), bytes);
  if (!is_young) nursery.old().AddObject(object, bytes, contents);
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
    if (forced_collections == 0) Withdraw(kCollect);
    PollSoon();
    ++statistics.collections;
    statistics.collection_time += Duration::Since(start_);
  }

 private:
  Duration start_ = Duration::Now();
};

void CollectWith(void (*collect)()) {
  const Collecting collecting;
  policy.before = UsedBytes();
  Nursery::Get().Disband();
  GC_enable();
  collect();
  GC_disable();
  Nursery::Get().old().ForgetFreed();

  policy.survivors = UsedBytes();
  policy.began_at_limit = policy.before + kCheckInterval > policy.limit;
  policy.short_of_room = false;
  policy.allocated = policy.next_check = 0;
  ++statistics.full_collections;
  schedule.AfterFull(policy.before, policy.survivors, policy.limit);
}

bool YoungWillDo() {
  return !policy.must_shrink && !policy.short_of_room && schedule.YoungWillDo();
}

// False if it gave up.
bool CollectYoung() {
  const Collecting collecting;
  const std::optional<YoungWork> work =
      Nursery::Get().Collect(schedule.AgesAtOnce());
  if (work) schedule.AfterYoung(*work, policy.limit);
  return work.has_value();
}

// True if a test has asked for one, which has now been made.
bool CollectIfForced() {
  if (forced_collections == 0 || CollectionsPostponed::Active()) return false;
  if (--forced_collections == 0) internal::least_checked = kCheckInterval;
  CollectYoung();
  Collect();
  return true;
}

// Whether so much more fits, inside the heap and outside it, once all has been
// done that may be. It posts kHeapFull if not.
bool MakeFit(Bytes inside, Bytes outside) {
  const Bytes bytes = inside + outside;
  const auto fits_limit = [bytes] {
    return UsedBytes() <= policy.limit - bytes;
  };
  // A small object will most likely be put in pages that are free.
  const auto fits_footprint = [inside, outside] {
    return FootprintFits(inside > policy.limit / 32 ? inside : 0, outside);
  };
  bool fits = bytes <= policy.limit;
  if (fits && CollectionsPostponed::Active()) {
    // What is in use may be mostly garbage, so that cannot be the judge.
    fits = FootprintFits(inside, outside, kGrace);
  } else if (fits) {
    if (!fits_limit() && fits_footprint()) Collect();
    if (!fits_limit() || !fits_footprint()) CollectAndShrink();
    fits = fits_limit() && fits_footprint();
  }
  if (!fits) PostHeapFull();
  return fits;
}

}  // namespace

void Initialize() {
  if (GC_is_init_called() != 0) return;
  StartCollector();
  GC_set_on_collection_event([](GC_EventType event) {
    if (event == GC_EVENT_MARK_END) {
      Listener::AnnounceMarked(Listener::Extent::kFull);
    }
  });
  GC_expand_hp(kFirstHeap);
  SetUpCheckpoints();
}

FreeList NewBatch(size_t bytes, Contents contents) {
  return TakeBatch(bytes, contents, /*is_recycled=*/false);
}

void* internal::AllocateSlowly(size_t bytes, Contents contents) {
  if (bytes > kLargestCell) {
    return NewLargeObject(bytes, contents, NextKind(bytes, contents));
  }
  if (bytes > kLargestInline) {
    // Sizes that put as many cells on a page may as well share their pages.
    const size_t per_page = kPageBytes / kGranule / GranulesOf(bytes);
    bytes = kPageBytes / kGranule / per_page * kGranule;
  }
  FreeList& list = free_lists.For(bytes, contents);
  if (list.empty()) list = NewBatch(bytes, contents);
  return TakeCell(list, bytes, contents);
}

void* internal::AllocateManyValues(size_t bytes) {
  return NewLargeObject(bytes, Contents::kWatched, KindForValues(bytes));
}

FreeList NewRecycledBatch(size_t bytes) {
  return TakeBatch(bytes, Contents::kAnything, /*is_recycled=*/true);
}

void CountRecycledAsAllocated() {
  schedule.young().CountRecycled();
  schedule.old().CountRecycled();
}

bool FullOfRecycled() {
  const Bytes recycled = schedule.young().recycled + schedule.old().recycled;
  return UsedBytes() >= policy.limit - (policy.limit / 64) &&
         UsedBytes() < recycled + (policy.limit / 32);
}

bool internal::ReserveMuch(Bytes bytes) {
  PollSoon();
  const bool may_collect = !CollectionsPostponed::Active();
  if (may_collect && Pending(kCollect)) CollectAsRequested();
  if (!MakeFit(bytes, 0)) return false;
  if (MakeRoom(bytes, policy.limit)) return true;
  if (may_collect) Collect();
  if (MakeRoom(bytes, policy.limit)) return true;
  PostHeapFull(/*refused=*/true);
  return false;
}

bool Outside::ResizeMuch(Bytes bytes) {
  CollectIfForced();
  if (bytes > bytes_ && !MakeFit(0, bytes - bytes_)) return false;
  Set(bytes);
  return true;
}

void Outside::Set(Bytes bytes) {
  footprint.ChangeOutside(std::exchange(bytes_, bytes), bytes);
}

bool HasSpare(Bytes bytes) { return FootprintFits(0, bytes); }

void SetExempt(Bytes bytes) { policy.exempt = bytes; }

// The scratch registers are zeroed too. Boehm scans some, and ARM64's x18 is
// used so seldom that it would keep one pointer for a whole run.
[[gnu::noinline, gnu::no_sanitize_address, gnu::zero_call_used_regs("all-gpr")]]
void WipeDeadStack() {
  std::array<char, size_t{16} * 1024> area{};
  asm volatile("" : : "r"(area.data()) : "memory");
}

void Collect() { CollectWith(GC_gcollect); }

void CollectAsRequested() {
  if (CollectIfForced()) return;
  if (policy.must_shrink) {
    CollectAndShrink();
    // What is left is in use, or is in too many pieces to be given back.
    if (!FootprintFits(Slack() / 2)) PostHeapFull();
  } else if (!YoungWillDo() || !CollectYoung()) {
    Collect();
  }
}

bool CollectionWouldBeLong() {
  constexpr Bytes kQuickToMark = 16 * kMiB;
  return UsedBytes() > kQuickToMark &&
         (!YoungWillDo() || schedule.NurseryIsLarge());
}

void CollectIfDue(Bytes limit) {
  if (UsedBytes() > limit && policy.allocated > policy.survivors / 16) {
    RequestFullCollection();
  }
  if (!Pending(kCollect)) return;
  WipeDeadStack();
  CollectAsRequested();
}

void CollectAndShrink() {
  // Boehm unmaps only what has been free for a collection or two.
  constexpr int kMostRounds = 3;
  for (int round = 0; round < kMostRounds; ++round) {
    CollectWith(GC_gcollect_and_unmap);
    if (GC_get_free_bytes() < kMiB) break;
  }
  TrimMalloc();
  footprint.NoteShrunk();
  policy.began_at_limit = policy.must_shrink = false;
}

void CollectForSecondTry() {
  CollectAndShrink();
  if (UsedBytes() <= policy.limit) Withdraw(kHeapFull | kGaveUp);
}

bool CollectionOverdue() {
  if (forced_collections > 0) return true;
  return Pending(kCollect) &&
         policy.allocated - policy.allocated_at_request > 2 * kCheckInterval;
}

void NoteRefusal() { PostHeapFull(/*refused=*/true); }

bool SystemRefused() { return policy.refused; }

// The rest is for the program's own code and the collector's tables.
Limit::Limit(Bytes bytes)
    : outer_(
          std::exchange(policy.limit, bytes - std::min(bytes / 8, 4 * kMiB))) {
  policy.began_at_limit = false;
}

Bytes Limit::Current() { return policy.limit; }

Limit::~Limit() {
  policy.limit = outer_;
  policy.began_at_limit = false;
  Withdraw(kHeapFull);
}

void CollectEagerly(size_t times) { schedule.CollectEagerly(times); }

void CollectEverywhere(size_t times) {
  Initialize();
  Poison::Begin();
  forced_collections = times;
  internal::least_checked = 0;
  Post(kCollect);
}

void ResetSchedule() { schedule = {}; }

Statistics GetStatistics() {
  statistics.used_bytes = UsedBytes();
  statistics.peak_bytes =
      std::max(statistics.peak_bytes, statistics.used_bytes);
  return statistics;
}

}  // namespace funclang::gc
