// Grows the recording's tree of continuations. It remembers which node each
// frame became, so a step costs only as much as what is new in it.
//
// A node is one frame, on one continuation. The exception is a probe of a call:
// its frame stands for the one that the call is about to push, so they share.

#ifndef INTERP_RECORD_FRAME_TREE_H_
#define INTERP_RECORD_FRAME_TREE_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "gc/roots.h"
#include "interp/inspect/pending_work.h"
#include "interp/inspect/pieces.h"
#include "interp/print/style.h"
#include "interp/record/recording.h"
#include "interp/record/text_pool.h"

namespace funclang {

// In code points, of the code in one box of the drawing.
inline constexpr size_t kLongestInBox = 36;

// For a piece that is the library's: the name that the user called.
std::string LibraryName(const Piece& piece);

class FrameTree final : private gc::Listener {
 public:
  using NodeIndex = Recording::NodeIndex;

  FrameTree(Recording& recording, TextPool& texts, ContinuationNames& names)
      : recording_(recording),
        texts_(texts),
        names_(names),
        describer_(&names) {}

  // The frames must be shared, so that none is recycled.
  NodeIndex NodeFor(Frames frames, const Mark* marks);
  // The next frame that the same call has there is to have this node. The root
  // means none.
  void ExpectCall(NodeIndex probe) { expected_call_ = probe; }
  // Brings the looks of the innermost nodes up to date.
  void Describe(NodeIndex top, Recording::StepIndex step, Recording::Era era);

  // The node of this prompt, which lies at `top` or beneath it.
  NodeIndex NodeOfPrompt(NodeIndex top, const Mark* prompt) const;
  // Null if its frame has been collected.
  const Piece* PieceOf(NodeIndex node) const;

  size_t bytes() const;

 private:
  // One frame may stand on different marks and frames, in different
  // continuations.
  using Address =
      std::tuple<const void*, const Site*, const Mark*, const Frame*>;

  struct NodeState {
    int32_t look = Recording::kNone;
    NodeIndex mark_beneath = Recording::kRoot;  // Or itself, if it is one.
    uint32_t mark_depth = 0;
  };

  NodeIndex AddNode(NodeIndex parent, Recording::NodeKind kind, size_t frames,
                    const Mark* mark);
  NodeIndex LeaveOut(const Walker& rest);
  NodeIndex NodeOn(NodeIndex parent, const Piece& piece);
  void UpdateLook(NodeIndex node, const Piece& piece, Recording::StepIndex step,
                  Recording::Era era);
  void AfterMarking() override;

  Recording& recording_;
  TextPool& texts_;
  ContinuationNames& names_;
  PieceDescriber describer_;
  LibraryStretches stretches_;
  // None of these keeps anything alive. The second is for a frame whose address
  // has changed with the joins beneath it: see machine/pile.h.
  absl::flat_hash_map<Address, NodeIndex> by_address_;
  absl::flat_hash_map<std::tuple<const void*, const Site*, NodeIndex>,
                      NodeIndex>
      by_parent_;
  absl::flat_hash_map<NodeIndex, Piece> pieces_;
  std::vector<NodeState> states_ = {{}};
  NodeIndex first_undescribed_ = 1;
  NodeIndex expected_call_ = Recording::kRoot;
};

}  // namespace funclang

#endif  // INTERP_RECORD_FRAME_TREE_H_
