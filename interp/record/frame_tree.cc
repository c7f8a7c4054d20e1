#include "interp/record/frame_tree.h"

#include <algorithm>
#include <ranges>

#include "absl/strings/str_join.h"
#include "gc/heap.h"
#include "interp/inspect/shorten.h"
#include "interp/inspect/views.h"
#include "interp/record/table_bytes.h"

namespace funclang {
namespace {

// More than this come at once only when a deep continuation is resumed, or at
// the end of a run that is no longer recorded.
constexpr size_t kMostNew = 48;
// The innermost are looked at again after a change.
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

// Not so if a timer has interrupted a call of the user's own function.
bool CallsLibrary(const Site* site) {
  if (site->expr == nullptr || site->expr->kind != core::Kind::kCall ||
      site->expr->parts[0]->kind != core::Kind::kGlobal) {
    return false;
  }
  const Value callee = site->expr->parts[0]->global->value;
  return !callee.is_closure() ||
         !callee.closure()->function->lambda->expr->span.in_user_code();
}

const void* AddressOf(const Piece& piece) {
  if (piece.mark != nullptr) return piece.mark;
  return piece.frame;
}

}  // namespace

std::string LibraryName(const Piece& piece) {
  const Site* call = piece.UsersCall();
  if (call != nullptr && CallsLibrary(call) &&
      call->span.text().starts_with('(')) {
    const std::string_view rest = call->span.text().substr(1);
    const std::string_view word =
        rest.substr(0, rest.find_first_of(" \t\n()[]"));
    if (!word.empty()) return std::string(word);
  }
  return std::string(piece.function->DisplayName());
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

const Piece* FrameTree::PieceOf(NodeIndex node) const {
  const auto found = pieces_.find(node);
  return found != pieces_.end() ? &found->second : nullptr;
}

Recording::NodeIndex FrameTree::NodeOn(NodeIndex parent, const Piece& piece) {
  NodeIndex& node = by_parent_[{AddressOf(piece), piece.site, parent}];
  if (node != Recording::kRoot) return node;
  const Piece* probe = PieceOf(expected_call_);
  const bool is_expected = probe != nullptr && piece.site != nullptr &&
                           piece.site->expr == probe->site->expr &&
                           recording_.nodes[expected_call_].parent == parent;
  node = is_expected
             ? std::exchange(expected_call_, Recording::kRoot)
             : AddNode(parent, KindOf(piece), piece.frame_count, piece.mark);
  pieces_[node] = piece;
  return node;
}

Recording::NodeIndex FrameTree::NodeFor(Frames frames, const Mark* marks) {
  Pieces pieces({gc::New<Continuation>(frames, marks)}, &stretches_);
  std::vector<std::pair<Piece, std::optional<Address>>> fresh;
  NodeIndex node = Recording::kRoot;
  while (const std::optional<Piece> piece = pieces.Next()) {
    const Walker& rest = pieces.rest();
    std::optional<Address> address;
    if (piece->mark != nullptr) {
      address = {piece->mark, nullptr, nullptr, nullptr};
    } else if (rest.pile() == Value::Unit()) {
      address = {piece->frame, piece->site, rest.mark(),
                 rest.at_mark() ? nullptr : rest.frame()};
    }
    const auto known = address ? by_address_.find(*address) : by_address_.end();
    if (known != by_address_.end()) {
      node = known->second;
      break;
    }
    fresh.emplace_back(*piece, address);
    if (fresh.size() == kMostNew) {
      node = LeaveOut(rest);
      break;
    }
  }
  for (const auto& [piece, address] : std::views::reverse(fresh)) {
    node = NodeOn(node, piece);
    if (address) by_address_[*address] = node;
  }
  return node;
}

void FrameTree::UpdateLook(NodeIndex node, const Piece& piece,
                           Recording::StepIndex step, Recording::Era era) {
  PendingWork work = describer_.Describe(piece);
  AroundHole label = ShortenAround(work.before, work.after, kLongestInBox);
  if (piece.function != nullptr) {
    work.before = "(" + LibraryName(piece) + " ... ";
    label = {"(" + LibraryName(piece) + " … ", " …)"};
  }
  Recording::Look look = {
      .step = step,
      .node = node,
      .before = texts_.Add(std::move(label.before)),
      .after = texts_.Add(std::move(label.after)),
      .detail =
          texts_.Add(piece.mark != nullptr && work.note.empty()
                         ? NameOf(piece.mark->role)
                         : absl::StrJoin(work.variables, ", ") + work.note),
      .next_line = recording_.nodes[node].parent};
  while (PieceOf(look.next_line) != nullptr &&
         work.Absorb(describer_.Describe(*PieceOf(look.next_line)))) {
    look.next_line = recording_.nodes[look.next_line].parent;
  }
  look.era = work.may_change ? era : Recording::kNone;
  look.line_before = texts_.Add(work.Before());
  look.line_after = texts_.Add(work.After());
  look.line_comment = texts_.Add(work.Comment());

  const auto parts = [](const Recording::Look& of) {
    return std::tie(of.before, of.after, of.detail, of.line_before,
                    of.line_after, of.line_comment);
  };
  int32_t& latest = states_[node].look;
  if (latest != Recording::kNone &&
      parts(recording_.looks[latest]) == parts(look)) {
    recording_.looks[latest].era = look.era;
  } else {
    latest = static_cast<int32_t>(recording_.looks.size());
    recording_.looks.push_back(look);
  }
}

void FrameTree::Describe(NodeIndex top, Recording::StepIndex step,
                         Recording::Era era) {
  for (; first_undescribed_ < states_.size(); ++first_undescribed_) {
    if (const Piece* piece = PieceOf(first_undescribed_)) {
      UpdateLook(first_undescribed_, *piece, step, era);
    }
  }
  for (size_t i = 0; i < kKeptFresh && states_[top].look != Recording::kNone;
       ++i, top = recording_.nodes[top].parent) {
    const Recording::Era seen = recording_.looks[states_[top].look].era;
    if (seen == Recording::kNone || seen == era) continue;
    if (const Piece* piece = PieceOf(top)) UpdateLook(top, *piece, step, era);
  }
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

size_t FrameTree::bytes() const {
  return BytesOf(by_address_, by_parent_, pieces_, states_);
}

void FrameTree::AfterMarking() {
  absl::erase_if(by_address_, [](const auto& entry) {
    const auto& [piece, site, mark, beneath] = entry.first;
    return !Survives(piece) || (mark != nullptr && !Survives(mark)) ||
           (beneath != nullptr && !Survives(beneath));
  });
  absl::erase_if(by_parent_, [](const auto& entry) {
    return !Survives(std::get<0>(entry.first));
  });
  absl::erase_if(pieces_, [](const auto& entry) {
    return !Survives(AddressOf(entry.second));
  });
  stretches_.clear();
  describer_ = PieceDescriber(&names_);
}

}  // namespace funclang
