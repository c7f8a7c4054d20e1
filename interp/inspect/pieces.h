// A continuation as a person thinks of it: their own pending calls, their own
// prompts, handlers, winds and bindings, and one piece for each stretch that is
// the library's.

#ifndef INTERP_INSPECT_PIECES_H_
#define INTERP_INSPECT_PIECES_H_

#include <cstddef>
#include <optional>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "interp/core/tree.h"
#include "interp/machine/mark.h"
#include "interp/machine/walker.h"
#include "interp/runtime/value.h"

namespace funclang {

// A whole continuation or a delimited one.
struct AnyContinuation {
  static bool Is(Value value) {
    return value.Is<Continuation>() || value.Is<Composable>();
  }
  Walker Walk() const;

  Value value;
};

// A mark if that is set, else the library's if `function` is, else a call.
struct Piece {
  // The library keeps it in its frames: see machine/users_call.h. Null if this
  // one has not. Only cold code is sure to.
  const Site* UsersCall() const;

  const Mark* mark = nullptr;
  Frame* frame = nullptr;      // The innermost, if there are several,
  const Site* site = nullptr;  // and which of its calls.
  const core::Lambda* function = nullptr;  // The one that the user called.
  size_t frame_count = 0;
};

// Short cuts through long stretches of the library's frames, for one who looks
// at the same ones again and again. They hold only until the next collection,
// and only for frames that are shared.
struct LibraryStretch {
  Walker end;
  size_t frame_count;
  const core::Lambda* outermost;
  const core::Lambda* of_prelude;
};
using LibraryStretches =
    absl::flat_hash_map<std::pair<const Frame*, const Mark*>, LibraryStretch>;

// Gives the pieces, innermost first. `known` is for a recording, where all code
// is cold, and so more of the library's frames can be told from its workings.
class Pieces {
 public:
  explicit Pieces(AnyContinuation k, LibraryStretches* known = nullptr)
      : walker_(k.Walk()), known_(known) {}

  std::optional<Piece> Next();
  // At what lies beneath the last one.
  const Walker& rest() const { return walker_; }

 private:
  std::optional<Piece> FoldLibrary();

  Walker walker_;
  LibraryStretches* known_;
  const Mark* last_mark_ = nullptr;  // If the last piece was one.
};

}  // namespace funclang

#endif  // INTERP_INSPECT_PIECES_H_
