// Grows the recording's tree of continuations. It remembers which node each
// frame became, so a step costs only as much as what is new in it.

#ifndef INTERP_RECORD_FRAME_TREE_H_
#define INTERP_RECORD_FRAME_TREE_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "gc/roots.h"
#include "interp/inspect/pending_work.h"
#include "interp/inspect/pieces.h"
#include "interp/record/recording.h"
#include "interp/record/text_pool.h"

namespace funclang {

class FrameTree final : private gc::Listener {
 public:
  FrameTree(Recording& recording, TextPool& texts)
      : recording_(recording), texts_(texts) {}

  // The frames must be shared, so that none is recycled.
  Recording::NodeIndex NodeFor(Frames frames, const Mark* marks);
  // The node of this prompt, which lies at `top` or beneath it.
  Recording::NodeIndex NodeOfPrompt(Recording::NodeIndex top,
                                    const Mark* prompt) const;
  // Some variable or piece of data may now look different.
  void NoteChange() { ++era_; }

 private:
  using NodeIndex = Recording::NodeIndex;
  // One frame may stand on different marks and frames, in different
  // continuations.
  using Key = std::tuple<const void*, const Site*, const Mark*, const Frame*>;

  struct Seen {
    Piece piece;
    std::optional<Key> key;  // None in a pile, which has no lasting address.
    NodeIndex node = Recording::kRoot;
  };
  struct NodeState {
    size_t era = 0;
    size_t look = SIZE_MAX;
    NodeIndex mark_beneath = Recording::kRoot;  // Or itself, if it is one.
    uint32_t mark_depth = 0;
  };

  // Adds the next piece to `seen_`. False if there is none.
  bool SeeMore(Pieces& pieces);
  NodeIndex AddNode(NodeIndex parent, Recording::NodeKind kind, size_t frames,
                    const Mark* mark);
  NodeIndex LeaveOut(const Walker& rest);
  void Settle(size_t index, NodeIndex parent, Pieces& pieces);
  void UpdateLook(size_t index, PendingWork work, Pieces& pieces);
  void AfterMarking() override;

  Recording& recording_;
  TextPool& texts_;
  PieceDescriber describer_;
  LibraryStretches stretches_;
  absl::flat_hash_map<Key, NodeIndex> by_address_;
  // Calls that look alike, on the same parent, are one node.
  absl::flat_hash_map<std::pair<NodeIndex, size_t>, NodeIndex> by_look_;
  std::vector<NodeState> states_ = {{}};
  std::vector<Seen> seen_;  // Of the continuation in hand, innermost first.
  size_t era_ = 1;
};

}  // namespace funclang

#endif  // INTERP_RECORD_FRAME_TREE_H_
