// Finding the nearest mark for a key, however many others lie between.
//
// A search goes from mark to mark. If it is long, it leaves an index on every
// eighth mark that it passes: a search tree of what lies beneath, which shares
// nearly all its nodes with the next one down. Marks never change, so an index
// stays right, and no later search takes more than sixteen steps and a look-up.

#ifndef INTERP_MACHINE_FIND_MARK_H_
#define INTERP_MACHINE_FIND_MARK_H_

#include "interp/machine/mark.h"
#include "interp/runtime/value.h"

namespace funclang {

// As a key to search for, it matches all.
inline constexpr Value kAnyKey = Value::Unbound();

namespace find_mark_internal {
const Mark* FindFar(const Mark* marks, Role family, Value key);
}

inline bool Matches(const Mark* mark, Role family, Value key) {
  return mark->family == family && (mark->key == key || key == kAnyKey);
}

// Null if there is none. The key must have been through Label::AsKey.
[[gnu::always_inline]] inline const Mark* FindMark(const Mark* marks,
                                                   Role family, Value key) {
  constexpr int kNear = 8;
  for (int steps = 0; steps < kNear; ++steps, marks = marks->next) {
    if (marks == nullptr || Matches(marks, family, key)) return marks;
  }
  return find_mark_internal::FindFar(marks, family, key);
}

// A chain of the continuation marks alone, which keeps no frames alive. Each
// mark is copied once, however many sets it is in.
const Mark* MarkSetOf(const Mark* marks);

}  // namespace funclang

#endif  // INTERP_MACHINE_FIND_MARK_H_
