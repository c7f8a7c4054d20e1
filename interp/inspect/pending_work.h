// A piece of a continuation as source with a hole. A pending call knows
// the source that is waiting and the names of the values saved, and a mark
// knows the form that set it, so nothing is recorded while the program runs.

#ifndef INTERP_INSPECT_PENDING_WORK_H_
#define INTERP_INSPECT_PENDING_WORK_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/container/node_hash_map.h"
#include "interp/core/tree.h"
#include "interp/inspect/pieces.h"
#include "interp/inspect/remainder.h"
#include "interp/machine/code.h"
#include "interp/print/style.h"
#include "interp/text/source.h"

namespace funclang {

struct PendingWork {
  // With [] for the hole, cut short on each side.
  std::string Text() const { return Before() + "[]" + After(); }
  std::string Before() const;
  std::string After() const;
  // Such as "in f at main.fl:3:1, with n = 1".
  std::string Comment() const;
  // If `outer` is the form that this one is written in, becomes both as one.
  bool Absorb(const PendingWork& outer);

  std::string before;  // The hole.
  std::string after;
  std::string place;                   // Such as "in f at main.fl:3:1".
  std::vector<std::string> variables;  // Such as "n = 1".
  std::string note;                    // What a mark holds.
  bool may_change = false;  // Whether it shows a value that could be changed.

  // In the source. There is no hole there if the text is "[] inside ...".
  Span hole;
  Span whole;
  bool is_mark = false;                    // Of the outermost piece.
  const core::Lambda* function = nullptr;  // Likewise.
};

// Remembers what it has worked out about each place in the source.
class PieceDescriber {
 public:
  explicit PieceDescriber(ContinuationNames* names = nullptr) : names_(names) {}

  PendingWork Describe(const Piece& piece);

 private:
  struct Facts {
    std::string place;
    std::optional<Remainder> remainder;  // That waits for a call there.
    Span body;                           // Of a form there that sets a mark.
  };

  const Facts& FactsOf(const Site* site);
  std::string Show(Value value, PendingWork& work) const;
  PendingWork OfCall(const Site* site, Frame* frame);
  PendingWork OfMark(const Mark* mark);

  ContinuationNames* names_;
  absl::node_hash_map<const Site*, Facts> facts_;
};

}  // namespace funclang

#endif  // INTERP_INSPECT_PENDING_WORK_H_
