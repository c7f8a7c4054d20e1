#include "gc/checkpoints.h"

#include <gc/gc.h>
#include <gc/gc_inline.h>
#include <gc/gc_mark.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <new>
#include <random>
#include <span>
#include <utility>

#include "gc/heap.h"

namespace funclang::gc {
namespace {

using Stack = GC_ms_entry*;

constexpr size_t kWordsInValue = sizeof(uint64_t) / sizeof(void*);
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

struct Fields {
  std::span<void*> words;
  bool are_values;
};

struct Checkpoints {
  Kinds plain = {};
  Kinds pairs = {};
  Kinds watched = {};
  int vector = 0;
  // For each size, how many ordinary batches come before the next checkpoint.
  // The gaps are random, so that no program's rhythm can avoid them all.
  std::array<size_t, kSizeCount + 1> gaps{};
  std::minstd_rand random;

  std::deque<Fields> put_off;
  // An object that waits on the mark stack for as long as any are put off.
  void* reminder = nullptr;
  bool reminder_waits = false;
  // The stack is opaque, so its depth is judged by the room that is left.
  ptrdiff_t most_room = 0;
}* state;

std::span<void*> WordsOf(GC_word* object) {
  return {reinterpret_cast<void**>(object), GC_size(object) / sizeof(void*)};
}

Stack Push(Fields fields, Stack top, Stack limit) {
  const size_t step = fields.are_values ? kWordsInValue : 1;
  for (size_t i = 0; i < fields.words.size(); i += step) {
    if (step > 1 && fields.words[i + 1] != nullptr) continue;
    top = GC_MARK_AND_PUSH(fields.words[i], top, limit, &fields.words[i]);
  }
  return top;
}

Stack PushReminder(Stack top, Stack limit) {
  if (std::exchange(state->reminder_waits, true)) return top;
  // Only what is not yet marked can be pushed.
  GC_clear_mark_bit(state->reminder);
  return GC_mark_and_push(state->reminder, top, limit, nullptr);
}

Stack PutOff(Fields fields, Stack top, Stack limit) {
  try {
    state->put_off.push_back(fields);
  } catch (const std::bad_alloc&) {
    return Push(fields, top, limit);
  }
  return PushReminder(top, limit);
}

Stack TakeUpSome(Stack top, Stack limit) {
  state->reminder_waits = false;
  if (state->put_off.empty()) return top;
  Fields some = state->put_off.back();
  if (constexpr size_t kMost = kLargestCheckpoint / sizeof(void*);
      some.words.size() > kMost) {
    state->put_off.back().words = some.words.subspan(kMost);
    some.words = some.words.first(kMost);
  } else {
    state->put_off.pop_back();
  }
  return Push(some, PushReminder(top, limit), limit);
}

// Boehm passes `are_values` on from the kind.
Stack MarkCheckpoint(GC_word* object, Stack top, Stack limit,
                     GC_word are_values) {
  if (object == state->reminder) return TakeUpSome(top, limit);
  const Fields fields = {WordsOf(object), are_values != 0};
  const ptrdiff_t room =
      reinterpret_cast<char*>(limit) - reinterpret_cast<char*>(top);
  state->most_room = std::max(state->most_room, room);
  return state->most_room - room < kFarUp ? Push(fields, top, limit)
                                          : PutOff(fields, top, limit);
}

Stack MarkPair(GC_word* pair, Stack top, Stack limit, GC_word /*env*/) {
  return Push({{reinterpret_cast<void**>(pair), 2 * kWordsInValue}, true}, top,
              limit);
}

Stack MarkVector(GC_word* vector, Stack top, Stack limit, GC_word /*env*/) {
  return PutOff({WordsOf(vector).subspan(kGranule / sizeof(void*)), true}, top,
                limit);
}

int NewKind(GC_word descriptor) {
  // GC_new_free_list would put these in the heap. If their page became young,
  // they would be freed, since only a full collection knows of them.
  auto* free_lists = new std::array<void*, kSizeCount>{};
  return static_cast<int>(
      GC_new_kind(free_lists->data(), descriptor,
                  /*add_size_to_descriptor=*/descriptor == GC_DS_LENGTH ? 1 : 0,
                  /*clear_new_objects=*/1));
}

}  // namespace

void SetUpCheckpoints() {
  state = new Checkpoints;
  state->gaps.fill(kLongestGap);
  const unsigned checkpoint = GC_new_proc(MarkCheckpoint);
  state->plain = {GC_I_NORMAL, NewKind(GC_MAKE_PROC(checkpoint, 0))};
  state->pairs = {
      NewKind(kWordsInValue == 1 ? GC_DS_LENGTH
                                 : GC_MAKE_PROC(GC_new_proc(MarkPair), 0)),
      NewKind(GC_MAKE_PROC(checkpoint, 1))};
  state->watched = {NewKind(GC_DS_LENGTH),
                    NewKind(GC_MAKE_PROC(checkpoint, 0))};
  state->vector = NewKind(GC_MAKE_PROC(GC_new_proc(MarkVector), 0));
  // Boehm reuses the holes in a kind's pages only once it has given out a small
  // object of that kind by itself, and not in a batch.
  for (const int kind :
       {GC_I_PTRFREE, state->plain.ordinary, state->plain.checkpoint,
        state->pairs.ordinary, state->pairs.checkpoint, state->watched.ordinary,
        state->watched.checkpoint}) {
    GC_free(GC_generic_malloc(kLargestCell, kind));
  }
  state->reminder = GC_generic_malloc(kReminderBytes, state->plain.checkpoint);
  GC_add_roots(static_cast<void*>(&state->reminder),
               static_cast<void*>(&state->reminder + 1));
}

int NextKind(size_t bytes, Contents contents) {
  if (contents == Contents::kNoPointers) return GC_I_PTRFREE;
  const Kinds& kinds = contents == Contents::kWatchedPair ? state->pairs
                       : contents == Contents::kWatched   ? state->watched
                                                          : state->plain;
  if (bytes > kLargestCheckpoint) return kinds.ordinary;
  size_t& gap =
      state->gaps[std::min(GranulesOf(bytes), state->gaps.size() - 1)];
  if (gap-- > 0) return kinds.ordinary;
  gap = state->random() % kLongestGap;
  return kinds.checkpoint;
}

int KindForValues(size_t bytes) {
  return kWordsInValue == 1 ? NextKind(bytes, Contents::kWatched)
                            : state->vector;
}

}  // namespace funclang::gc
