#include "interp/numbers/gmp_scope.h"

#include <gmp.h>

#include <algorithm>
#include <atomic>
#include <climits>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <new>

#include "gc/safepoint.h"
#include "gc/system.h"
#include "interp/system/system.h"

namespace funclang::numbers {

// The memory of one scope. GMP knows nothing of exceptions, so one that passes
// through it leaves blocks that are lost, or are freed twice. An arena that has
// refused a block therefore frees no more until it frees them all.
class Arena {
 public:
  Arena() = default;
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;
  ~Arena() {
    while (ring_.next != &ring_) Release(ring_.next);
  }

  // From any thread.
  void Close() { closed_ = true; }

  bool IsAsNew() const {
    return !closed_ && !is_apart_ && ring_.next == &ring_;
  }
  // From now on, any of these requests closes it.
  void NoteApart(uint32_t stops) {
    is_apart_ = true;
    stops_ = stops;
  }

  void* Allocate(size_t bytes) {
    bytes += sizeof(Block);
    // malloc would keep what a thread frees for the next one, out of reach.
    const bool is_mapped = is_apart_ && bytes >= gc::kMiB;
    void* memory = nullptr;
    gc::NoteWork(
        static_cast<int32_t>(std::min<gc::Bytes>(bytes, gc::kMiB) / 64));
    if (!closed_ && !gc::Pending(stops_)) {
      memory = is_mapped ? Map(bytes) : std::malloc(bytes);
    }
    if (memory == nullptr) {
      Close();
      throw std::bad_alloc();
    }
    auto* block = new (memory) Block{&ring_, ring_.next, is_mapped ? bytes : 0};
    ring_.next = block->next->previous = block;
    return block + 1;
  }

  void Free(void* memory) {
    if (!closed_) Release(static_cast<Block*>(memory) - 1);
  }

 private:
  struct alignas(std::max_align_t) Block {
    Block* previous;
    Block* next;
    size_t mapped_bytes;  // Zero if it is from malloc.
  };

  static void* Map(size_t bytes) {
    void* pages = gc::MapPages(bytes);
    if (pages != nullptr) gc::AdviseHugePages(pages, bytes);
    return pages;
  }

  static void Release(Block* block) {
    block->previous->next = block->next;
    block->next->previous = block->previous;
    if (block->mapped_bytes > 0) {
      gc::UnmapPages(block, block->mapped_bytes);
    } else {
      std::free(block);
    }
  }

  Block ring_ = {&ring_, &ring_, 0};
  std::atomic<bool> closed_ = false;
  bool is_apart_ = false;  // Whether it has served sys::RunApart.
  uint32_t stops_ = 0;
};

namespace {

thread_local Arena* arena_in_use = nullptr;

// GMP's functions, or the host's.
struct MemoryFunctions {
  void* (*allocate)(size_t);
  void* (*reallocate)(void*, size_t, size_t);
  void (*free)(void*, size_t);
} earlier;

void* AllocateForGmp(size_t bytes) {
  return arena_in_use != nullptr ? arena_in_use->Allocate(bytes)
                                 : earlier.allocate(bytes);
}

void FreeForGmp(void* memory, size_t bytes) {
  arena_in_use != nullptr ? arena_in_use->Free(memory)
                          : earlier.free(memory, bytes);
}

void* ReallocateForGmp(void* memory, size_t old_bytes, size_t bytes) {
  if (arena_in_use == nullptr) {
    return earlier.reallocate(memory, old_bytes, bytes);
  }
  void* moved = arena_in_use->Allocate(bytes);
  std::memcpy(moved, memory, std::min(old_bytes, bytes));
  arena_in_use->Free(memory);
  return moved;
}

bool TakeOverMemoryFunctions() {
  mp_get_memory_functions(&earlier.allocate, &earlier.reallocate,
                          &earlier.free);
  mp_set_memory_functions(AllocateForGmp, ReallocateForGmp, FreeForGmp);
  return true;
}

// Most scopes are for a moment's work, so the last one's arena serves again.
std::shared_ptr<Arena>& SpareArena() {
  static auto& spare = *new std::shared_ptr<Arena>;
  return spare;
}

// Its numbers go before their arena.
struct WorkInArena {
  void operator()() const {
    arena_in_use = arena.get();
    work();
  }

  std::shared_ptr<Arena> arena;
  std::function<void()> work;
};

}  // namespace

GmpScope::GmpScope()
    : arena_(SpareArena() != nullptr ? std::move(SpareArena())
                                     : std::make_shared<Arena>()),
      outer_(std::exchange(arena_in_use, arena_.get())) {
  [[maybe_unused]] static const bool once = TakeOverMemoryFunctions();
}

GmpScope::~GmpScope() {
  arena_in_use = outer_;
  if (arena_->IsAsNew()) SpareArena() = std::move(arena_);
}

bool GmpScope::Reserve(double words, double copies) {
  // GMP counts words in an int, and bits in a long.
  constexpr double kMostWords = std::min<int64_t>(1 << 30, LONG_MAX >> 6);
  if (words >= kMostWords) return gc::Reserve(UINT64_MAX);
  const double bytes = words * sizeof(mp_limb_t);
  return room_.Resize(static_cast<gc::Bytes>((copies - 1) * bytes)) &&
         gc::Reserve(static_cast<gc::Bytes>(bytes));
}

bool GmpScope::RunApart(std::function<void()> work) {
  arena_->NoteApart(gc::StopsPostponed::Active() ? 0 : gc::kStopRequests);
  try {
    if (sys::RunApart(WorkInArena{arena_, std::move(work)})) return true;
  } catch (const std::bad_alloc&) {
    if (!gc::StopRequested()) throw;
  }
  arena_->Close();
  gc::Post(gc::kGaveUp);
  return false;
}

}  // namespace funclang::numbers
