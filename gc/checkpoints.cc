#include "gc/checkpoints.h"

#include <gc/gc.h>
#include <gc/gc_inline.h>
#include <gc/gc_mark.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <deque>
#include <new>
#include <random>
#include <span>

#include "gc/heap.h"

namespace funclang::gc {
namespace {

using Stack = GC_ms_entry*;

constexpr size_t kLongestGap = 32;
// Boehm scans a larger object in pieces, so few of its branches wait at once.
constexpr size_t kLargestCheckpoint = size_t{32} * 1024;
constexpr ptrdiff_t kFarUp = ptrdiff_t{16} * 1024;
// Boehm has short cuts for small objects that pass over their procedure. This
// size also keeps it out of the nursery's pages.
constexpr size_t kReminderBytes = kLargestCell + kGranule;

struct Kinds {
  int ordinary;
  int checkpoint;
};

struct Checkpoints {
  Kinds plain = {};
  Kinds watched = {};
  // For each size, how many ordinary batches come before the next checkpoint.
  // The gaps are random, so that no program's rhythm can avoid them all.
  std::array<size_t, kSizeCount + 1> gaps{};
  std::minstd_rand random;

  std::deque<void**> put_off;
  // An object that waits on the mark stack for as long as any are put off.
  void* reminder = nullptr;
  bool reminder_waits = false;
  // The stack is opaque, so its depth is judged by the room that is left.
  ptrdiff_t most_room = 0;
}* state;

Stack PushFields(void** object, Stack top, Stack limit) {
  for (void*& field :
       std::span(object, GC_size(static_cast<void*>(object)) / sizeof(void*))) {
    top = GC_MARK_AND_PUSH(field, top, limit, &field);
  }
  return top;
}

Stack PushReminder(Stack top, Stack limit) {
  state->reminder_waits = true;
  // Only what is not yet marked can be pushed.
  GC_clear_mark_bit(state->reminder);
  return GC_mark_and_push(state->reminder, top, limit, nullptr);
}

Stack TakeUpOne(Stack top, Stack limit) {
  state->reminder_waits = false;
  if (state->put_off.empty()) return top;
  void** object = state->put_off.back();
  state->put_off.pop_back();
  return PushFields(object, PushReminder(top, limit), limit);
}

Stack MarkCheckpoint(GC_word* address, Stack top, Stack limit,
                     GC_word /*env*/) {
  if (address == state->reminder) return TakeUpOne(top, limit);
  auto* object = reinterpret_cast<void**>(address);
  const ptrdiff_t room =
      reinterpret_cast<char*>(limit) - reinterpret_cast<char*>(top);
  state->most_room = std::max(state->most_room, room);
  if (state->most_room - room < kFarUp) return PushFields(object, top, limit);
  try {
    state->put_off.push_back(object);
  } catch (const std::bad_alloc&) {
    return PushFields(object, top, limit);
  }
  return state->reminder_waits ? top : PushReminder(top, limit);
}

int NewKind(GC_word descriptor) {
  return static_cast<int>(
      GC_new_kind(GC_new_free_list(), descriptor,
                  /*add_size_to_descriptor=*/descriptor == GC_DS_LENGTH ? 1 : 0,
                  /*clear_new_objects=*/1));
}

}  // namespace

void SetUpCheckpoints() {
  state = new Checkpoints;
  state->gaps.fill(kLongestGap);
  const GC_word procedure = GC_MAKE_PROC(GC_new_proc(MarkCheckpoint), 0);
  state->plain = {GC_I_NORMAL, NewKind(procedure)};
  state->watched = {NewKind(GC_DS_LENGTH), NewKind(procedure)};
  // Boehm reuses the holes in a kind's pages only once it has given out a small
  // object of that kind by itself, and not in a batch.
  for (const int kind :
       {GC_I_PTRFREE, state->plain.ordinary, state->plain.checkpoint,
        state->watched.ordinary, state->watched.checkpoint}) {
    GC_free(GC_generic_malloc(kLargestCell, kind));
  }
  state->reminder = GC_generic_malloc(kReminderBytes, state->plain.checkpoint);
  GC_add_roots(static_cast<void*>(&state->reminder),
               static_cast<void*>(&state->reminder + 1));
}

int NextKind(size_t bytes, Contents contents) {
  if (contents == Contents::kNoPointers) return GC_I_PTRFREE;
  const Kinds& kinds =
      contents == Contents::kWatched ? state->watched : state->plain;
  if (bytes > kLargestCheckpoint) return kinds.ordinary;
  size_t& gap =
      state->gaps[std::min(GranulesOf(bytes), state->gaps.size() - 1)];
  if (gap-- > 0) return kinds.ordinary;
  gap = state->random() % kLongestGap;
  return kinds.checkpoint;
}

}  // namespace funclang::gc
