// A continuation as a person thinks of it: their own pending calls, their own
// prompts, handlers, winds and bindings, and one piece for each stretch that is
// the library's.

#ifndef INTERP_INSPECT_PIECES_H_
#define INTERP_INSPECT_PIECES_H_

#include <cstddef>
#include <optional>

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
  const Mark* mark = nullptr;
  Frame* frame = nullptr;      // The innermost, if there are several,
  const Site* site = nullptr;  // and which of its calls.
  const core::Lambda* function = nullptr;  // The one that the user called.
  size_t frame_count = 0;
};

// Gives the pieces, innermost first.
class Pieces {
 public:
  explicit Pieces(AnyContinuation k) : walker_(k.Walk()) {}

  std::optional<Piece> Next();

 private:
  std::optional<Piece> FoldLibrary();

  Walker walker_;
  const Mark* last_mark_ = nullptr;  // If the last piece was one.
};

}  // namespace funclang

#endif  // INTERP_INSPECT_PIECES_H_
