// Marks, and the continuations that are made of them.
//
// A mark is a prompt, a wind, a handler or a binding. It starts a new segment
// of frames and holds the segment beneath it. Marks never change either, so
// capturing the whole continuation takes two pointers, and capturing part of it
// copies marks and no frames.

#ifndef INTERP_MACHINE_MARK_H_
#define INTERP_MACHINE_MARK_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "interp/machine/frame.h"
#include "interp/runtime/value.h"

namespace funclang {

struct MarkIndex;
struct Site;

// What a mark is for, and what its key and value are.
enum class Role : uint8_t {
  kJoin,        // Only holds segments. Its value is a pile of more: see pile.h.
  kWind,        // Its value is (before . after).
  kPrompt,      // A tag, and the handler.
  kReset,       // A tag. The body of any shift runs inside it.
  kReset0,      // A tag. The body of shift0 or control0 runs outside it.
  kEffect,      // An operation, and its clause.
  kNextEffect,  // The same, for one more clause of the `handle` beneath.
  kEscape,      // The key is the continuation that let/ec made.
  kHandler,     // The key is a box of the function.
  kGuard,       // The value is a function of its clauses.
  kRunning,     // The value is the key of a kHandler that has been called.
  kTimer,  // A box of the ticks left, and what to call when there are none.
  // One of these three replaces another for the same key in tail position.
  kBinding,  // A parameter, and its value.
  kContinuationMark,
  kPrivate,  // Anything else of the library's. No view shows it.
};

// As stdlib/ spells them, in the same order.
inline constexpr auto kRoleNames = std::to_array<std::string_view>(
    {"join", "wind", "prompt", "reset", "reset0", "effect", "next-effect",
     "escape", "handler", "guard", "running", "timer", "binding",
     "continuation-mark", "private"});

// A search finds any mark of a family, which is named by its first role.
constexpr Role FamilyOf(Role role) {
  if (role == Role::kReset || role == Role::kReset0) return Role::kPrompt;
  if (role == Role::kGuard || role == Role::kRunning) return Role::kHandler;
  return role == Role::kNextEffect ? Role::kEffect : role;
}

// The part of a mark that stays the same wherever a continuation takes it.
struct Label {
  Label() = default;
  Label(Role purpose, Value sought_by, Value held,
        const Site* made_by = nullptr)
      : key(AsKey(sought_by)),
        value(held),
        origin(made_by),
        role(purpose),
        family(FamilyOf(purpose)) {}

  // Keys are compared as by `eq?`, so a number must have only one form.
  static Value AsKey(Value value) {
    return value.is_number() ? Value::Number(value.number() + 0.0) : value;
  }

  Value key;
  Value value;
  // The user's form that made it, if that is known.
  const Site* origin = nullptr;
  Role role = Role::kJoin;
  Role family = Role::kJoin;
  // Padding would keep what its cell last held, which could pass for a pointer.
  uint16_t filler = 0;
  uint32_t depth = 0;  // Of a Mark: how many there are, from this one down.
};

struct Mark : ObjectOf<ObjectKind::kMark>, Label {
  Mark(const Label& label, Frames beneath, const Mark* outer)
      : Label(label),
        next(outer),
        wind(role == Role::kWind ? this : WindOf(outer)),
        frames(beneath) {
    depth = outer != nullptr ? outer->depth + 1 : 1;
  }

  static const Mark* WindOf(const Mark* marks) {
    return marks != nullptr ? marks->wind : nullptr;
  }

  const Mark* next;
  const Mark* wind;  // The nearest, at or below this one.
  mutable const MarkIndex* indexes = nullptr;  // See find_mark.h.
  Frames frames;
};

struct Continuation : ObjectOf<ObjectKind::kContinuation> {
  Continuation(Frames top, const Mark* rest, Value how_far = kWhole)
      : reach(how_far), marks(rest), frames(top) {}

  // Whether it went to a function that can only tail-call it. The frames are
  // then not marked as shared, since that function cannot outlast them.
  bool is_lent() const { return !frames.shared() && !is_escape(); }

  // From let/ec. It holds nothing, and is only the key of its mark.
  bool is_escape() const { return reach == kEscape; }
  // From Racket's call/cc. It stands only for what lies above the nearest
  // prompt with its tag, and replaces only that much of the continuation that
  // calls it.
  bool is_delimited() const { return reach != kWhole && reach != kEscape; }

  static constexpr Value kWhole = Value::Unit();
  static constexpr Value kEscape = Value::Absent();
  static constexpr Value kToReset = Value::Unbound();
  Value reach;  // One of those three, or a tag.
  const Mark* marks;
  Frames frames;
};

// A delimited continuation, outermost segment first. To resume it is to push a
// mark with this label, put `frames` on it, and resume `inner`. If it does not
// include its prompt, the first label is a join with the prompt's origin.
struct Composable : ObjectOf<ObjectKind::kComposable>, Label {
  Composable(const Label& label, Frames segment, const Composable* rest)
      : Label(label), inner(rest), frames(segment) {}

  const Composable* inner;
  Frames frames;
};

// The ways to leave for a prompt.
enum class Abort : uint8_t {
  kShift,
  kControl,
  kShift0,
  kControl0,
  kToHandler,  // abort-to-prompt
  kPerform,
  kEscape,
};

inline constexpr auto kAbortNames = std::to_array<std::string_view>(
    {"shift", "control", "shift0", "control0", "abort", "perform", "escape"});

// A delimited continuation that has not been copied, since the function that
// gets it does nothing with it but call it in tail position. Then nothing has
// changed beneath the prompt, and to resume is to put two pointers back.
struct Borrowed : ObjectOf<ObjectKind::kBorrowed> {
  Abort how = Abort::kShift;
  // The machine's count when this was made. If that moves on, the function may
  // have been captured, to run again or somewhere else.
  size_t captures = 0;
  const Mark* prompt = nullptr;
  const Mark* marks = nullptr;
  // If it had to be copied after all, this replaces the other pointers.
  const Composable* copy = nullptr;
  Borrowed* next_spare = nullptr;
  Frames frames;
};

}  // namespace funclang

#endif  // INTERP_MACHINE_MARK_H_
