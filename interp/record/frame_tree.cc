#include "interp/record/frame_tree.h"

#include <algorithm>

#include "absl/hash/hash.h"
#include "absl/strings/str_join.h"
#include "gc/heap.h"
#include "interp/inspect/views.h"

namespace funclang {
namespace {

// More than this come at once only at the end of a run that is no longer
// recorded.
constexpr size_t kMostNew = 200;
// The innermost are looked at again after a change. No view shows more.
constexpr size_t kKeptFresh = 12;

Recording::NodeKind KindOf(const Piece& piece) {
  if (piece.mark != nullptr) return Recording::NodeKind::kMark;
  return piece.function != nullptr ? Recording::NodeKind::kLibrary
                                   : Recording::NodeKind::kCall;
}

const char* NameOf(Role role) {
  switch (FamilyOf(role)) {
    case Role::kPrompt:
      return "prompt";
    case Role::kEffect:
    case Role::kHandler:
      return "handler";
    case Role::kEscape:
      return "escape";
    case Role::kWind:
      return "wind";
    case Role::kBinding:
      return "binding";
    default:
      return "mark";
  }
}

}  // namespace

bool FrameTree::SeeMore(Pieces& pieces) {
  const std::optional<Piece> piece = pieces.Next();
  if (!piece) return false;
  Seen& seen = seen_.emplace_back(Seen{*piece});
  if (piece->mark != nullptr) {
    seen.key = {piece->mark, nullptr, nullptr, nullptr};
  } else if (pieces.rest().pile() == Value::Unit()) {
    const Walker& rest = pieces.rest();
    seen.key = {piece->frame, piece->site, rest.mark(),
                rest.at_mark() ? nullptr : rest.frame()};
  }
  return true;
}

Recording::NodeIndex FrameTree::AddNode(NodeIndex parent,
                                        Recording::NodeKind kind, size_t frames,
                                        const Mark* mark) {
  const auto node = static_cast<NodeIndex>(recording_.nodes.size());
  const size_t in_all =
      std::min<size_t>(recording_.nodes[parent].frames + frames, UINT32_MAX);
  recording_.nodes.push_back({parent, kind, static_cast<uint32_t>(in_all)});
  states_.push_back(
      {.mark_beneath = mark != nullptr ? node : states_[parent].mark_beneath,
       .mark_depth = mark != nullptr ? mark->depth : 0});
  return node;
}

Recording::NodeIndex FrameTree::LeaveOut(const Walker& rest) {
  const size_t frames = CountFrames(rest);
  return frames == 0 ? Recording::kRoot
                     : AddNode(Recording::kRoot, Recording::NodeKind::kLeftOut,
                               frames, nullptr);
}

void FrameTree::UpdateLook(size_t index, PendingWork work, Pieces& pieces) {
  const NodeIndex node = seen_[index].node;
  const Mark* mark = seen_[index].piece.mark;
  Recording::Look look = {
      .step = static_cast<uint32_t>(recording_.steps.size()),
      .node = node,
      .before = texts_.Add(work.Before()),
      .after = texts_.Add(work.After()),
      .detail =
          texts_.Add(mark != nullptr && work.note.empty()
                         ? NameOf(mark->role)
                         : absl::StrJoin(work.variables, ", ") + work.note),
      .next_line = recording_.nodes[node].parent};
  for (size_t next = index + 1;
       recording_.nodes[look.next_line].kind != Recording::NodeKind::kLeftOut;
       ++next) {
    if (next == seen_.size() && !SeeMore(pieces)) break;
    if (!work.Absorb(describer_.Describe(seen_[next].piece))) break;
    look.next_line = recording_.nodes[look.next_line].parent;
  }
  look.line_before = texts_.Add(work.Before());
  look.line_after = texts_.Add(work.After());
  look.line_comment = texts_.Add(work.Comment());

  NodeState& state = states_[node];
  state.era = era_;
  const auto parts = [](const Recording::Look& of) {
    return std::tie(of.before, of.after, of.detail, of.line_before,
                    of.line_after, of.line_comment);
  };
  if (state.look != SIZE_MAX &&
      parts(recording_.looks[state.look]) == parts(look)) {
    return;
  }
  state.look = recording_.looks.size();
  recording_.looks.push_back(look);
}

// Finds or makes the node of a piece that has not been seen before.
void FrameTree::Settle(size_t index, NodeIndex parent, Pieces& pieces) {
  const Piece piece = seen_[index].piece;
  PendingWork work = describer_.Describe(piece);
  NodeIndex& node =
      by_look_[{parent, absl::HashOf(work.before, work.after, work.Comment())}];
  if (node == Recording::kRoot) {
    node = AddNode(parent, KindOf(piece), piece.frame_count, piece.mark);
  }
  seen_[index].node = node;
  if (seen_[index].key) by_address_[*seen_[index].key] = node;
  if (states_[node].era != era_) UpdateLook(index, std::move(work), pieces);
}

Recording::NodeIndex FrameTree::NodeFor(Frames frames, const Mark* marks) {
  Pieces pieces({gc::New<Continuation>(frames, marks)}, &stretches_);
  seen_.clear();
  NodeIndex node = Recording::kRoot;
  size_t fresh = 0;
  for (; SeeMore(pieces); ++fresh) {
    const auto known = seen_.back().key ? by_address_.find(*seen_.back().key)
                                        : by_address_.end();
    if (known != by_address_.end()) {
      node = known->second;
      break;
    }
    if (fresh + 1 == kMostNew) {
      node = LeaveOut(pieces.rest());
      ++fresh;
      break;
    }
  }
  while (fresh-- > 0) {
    Settle(fresh, node, pieces);
    node = seen_[fresh].node;
  }

  NodeIndex at = node;
  for (size_t i = 0; i < kKeptFresh && states_[at].look != SIZE_MAX;
       ++i, at = recording_.nodes[at].parent) {
    if (states_[at].era == era_) continue;
    while (i >= seen_.size() && SeeMore(pieces)) continue;
    if (i >= seen_.size()) break;
    seen_[i].node = at;
    UpdateLook(i, describer_.Describe(seen_[i].piece), pieces);
  }
  return node;
}

Recording::NodeIndex FrameTree::NodeOfPrompt(NodeIndex top,
                                             const Mark* prompt) const {
  NodeIndex found = states_[top].mark_beneath;
  while (found != Recording::kRoot) {
    const NodeIndex next = states_[recording_.nodes[found].parent].mark_beneath;
    if (states_[next].mark_depth < prompt->depth) break;
    found = next;
  }
  return found;
}

void FrameTree::AfterMarking() {
  absl::erase_if(by_address_, [](const auto& entry) {
    const auto& [piece, site, mark, beneath] = entry.first;
    return !Survives(piece) || (mark != nullptr && !Survives(mark)) ||
           (beneath != nullptr && !Survives(beneath));
  });
  stretches_.clear();
  describer_ = PieceDescriber();
}

}  // namespace funclang
