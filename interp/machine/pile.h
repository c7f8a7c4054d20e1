// A pile is a run of segments with no marks between them, held as one value.
//
// Calling a continuation that has no prompt in it puts its segments on top of
// the caller's. A loop of `control` does so on every turn, and would copy more
// joins each time. Instead a capture makes one pile of them, in a step for
// each, and a pile is taken apart only as it is returned through.
//
// It is unit if it is empty, a Continuation with no marks for one segment, and
// otherwise a pair of the inner pile and the outer.

#ifndef INTERP_MACHINE_PILE_H_
#define INTERP_MACHINE_PILE_H_

#include "gc/heap.h"
#include "interp/machine/frame.h"
#include "interp/machine/mark.h"
#include "interp/runtime/objects.h"
#include "interp/runtime/value.h"

namespace funclang {

inline Value PileOf(Frames segment) {
  if (segment.empty()) return Value::Unit();
  return gc::New<Continuation>(segment, nullptr);
}

inline Value PileOf(Value inner, Value outer) {
  if (inner == Value::Unit()) return outer;
  return outer == Value::Unit() ? inner : Cons(inner, outer);
}

// Gives the innermost segment of a pile that is not empty, and leaves the rest.
inline Frames TakeSegment(Value& pile) {
  Value first = pile;
  for (pile = Value::Unit(); first.is_pair(); first = first.pair()->car) {
    pile = PileOf(first.pair()->cdr, pile);
  }
  return first.As<Continuation>()->frames;
}

}  // namespace funclang

#endif  // INTERP_MACHINE_PILE_H_
