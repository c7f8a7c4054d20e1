#include "interp/inspect/views.h"

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/hash/hash.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "gc/heap.h"
#include "gc/safepoint.h"
#include "interp/inspect/pending_work.h"
#include "interp/text/number_text.h"

namespace funclang {
namespace {

// Whether text this long, and the copies made of it, can still be had.
bool MayGrow(const std::string& text, size_t other_bytes = 0) {
  const gc::CollectionsPostponed in_mid_walk;
  return !gc::StopRequested() &&
         gc::Outside().Resize((gc::Bytes{4} * text.size()) + other_bytes);
}

// Whether it says all that there is to say, with no place and no variables.
bool StandsAlone(const PendingWork& work) {
  return work.variables.empty() && work.function != nullptr &&
         work.function->DisplayName() == "top level";
}

// Empty for a whole continuation.
std::string Ending(AnyContinuation k) {
  if (!k.value.Is<Composable>()) return "";
  const Label& prompt = *k.value.As<Composable>();
  const Site* site = prompt.origin;
  return absl::StrCat(
      prompt.role == Role::kJoin ? "ends just inside" : "ends with",
      " its prompt",
      site != nullptr ? ", at " + DescribePlace(site->span) : "");
}

// The (+ 1 []) of a plain shift or control, with nothing else in it.
std::optional<std::string> AsOneExpression(AnyContinuation k) {
  if (!k.value.Is<Composable>()) return std::nullopt;
  const Composable* only = k.value.As<Composable>();
  const bool plain = only->key.Is<String>() && only->role != Role::kReset0 &&
                     only->key.As<String>()->text() == "reset";
  if (!plain || only->inner != nullptr || only->frames.empty() ||
      !only->frames.top()->link.empty() || ContinuationDepth(k) != 1) {
    return std::nullopt;
  }
  const PendingWork work = PieceDescriber().Describe(*Pieces(k).Next());
  return StandsAlone(work) ? std::optional(work.Text()) : std::nullopt;
}

std::string DotLabel(std::initializer_list<std::string> lines) {
  std::string label;
  for (const std::string& line : lines) {
    if (line.empty()) continue;
    absl::StrAppend(
        &label, label.empty() ? "" : "\\n",
        absl::StrReplaceAll(line, {{"\\", "\\\\"}, {"\"", "\\\""}}));
  }
  return "label=\"" + label + "\"";
}

class Graph {
 public:
  void Add(AnyContinuation k) {
    from_ = absl::StrCat("k", ++continuation_count_);
    absl::StrAppend(&text_, "  ", from_, " [shape=ellipse];\n");
    std::vector<Piece> all;
    for (Pieces pieces(k); const std::optional<Piece> piece = pieces.Next();) {
      if (!MayGrow(text_, kBytesPerEdge * (edges_.size() + all.size()))) return;
      all.push_back(*piece);
    }
    std::vector<Identity> identities(all.size() + 1);
    for (size_t i = all.size(); i-- > 0 && !gc::StopRequested();) {
      identities[i] = Identify(all[i], identities[i + 1]);
    }
    for (size_t i = 0; i < all.size(); ++i) {
      if (!MayGrow(text_, kBytesPerEdge * (edges_.size() + all.size()))) return;
      LinkTo(NodeFor(all[i], identities[i]));
    }
    const std::string ending = Ending(k);
    if (ending.empty()) return LinkTo("done");
    const std::string node = absl::StrCat("end", continuation_count_);
    absl::StrAppend(&text_, "  ", node, " [shape=plaintext, ",
                    DotLabel({ending}), "];\n");
    LinkTo(node);
  }

  std::string Finish() const { return text_ + "}\n"; }

 private:
  using Identity = size_t;

  // In the tables below, at the moment when they grow.
  static constexpr gc::Bytes kBytesPerEdge = 320;

  std::string LabelOf(const Piece& piece) {
    const PendingWork work = describer_.Describe(piece);
    return DotLabel({work.Text(), work.place,
                     absl::StrJoin(work.variables, ", "), work.note});
  }

  // Hot code keeps several calls in one frame, so two continuations may share a
  // call and not its frame. Calls that look alike, and return to the same
  // piece, are therefore one.
  Identity Identify(const Piece& piece, Identity beneath) {
    if (piece.mark != nullptr) return absl::HashOf(piece.mark);
    const auto [known, fresh] = calls_.try_emplace({piece.frame, piece.site});
    if (fresh) known->second = absl::HashOf(LabelOf(piece), beneath);
    return known->second;
  }

  std::string NodeFor(const Piece& piece, Identity identity) {
    const bool is_mark = piece.mark != nullptr;
    auto& nodes = is_mark ? marks_ : frames_;
    const auto [node, fresh] = nodes.try_emplace(
        identity, absl::StrCat(is_mark ? "mark" : "frame", nodes.size() + 1));
    if (fresh) {
      const char* style = piece.function != nullptr ? ", style=dashed" : "";
      absl::StrAppend(&text_, "  ", node->second, " [", LabelOf(piece),
                      is_mark ? ", style=\"rounded,bold\"" : style, "];\n");
    }
    return node->second;
  }

  void LinkTo(const std::string& to) {
    const std::string edge =
        absl::StrCat("  ", std::exchange(from_, to), " -> ", to, ";\n");
    if (edges_.insert(edge).second) text_ += edge;
  }

  std::string text_ =
      "digraph continuations {\n"
      "  node [shape=box, fontname=\"monospace\"];\n"
      "  done [shape=plaintext];\n";
  PieceDescriber describer_;
  absl::flat_hash_map<std::pair<const Frame*, const Site*>, Identity> calls_;
  absl::flat_hash_map<Identity, std::string> frames_;
  absl::flat_hash_map<Identity, std::string> marks_;
  absl::flat_hash_set<std::string> edges_;
  std::string from_;
  size_t continuation_count_ = 0;
};

}  // namespace

size_t CountFrames(Walker from) {
  size_t count = 0;
  for (; !from.done(); from.Next()) {
    if (!from.at_mark()) ++count;
  }
  return count;
}

size_t ContinuationDepth(AnyContinuation k) { return CountFrames(k.Walk()); }

std::string ContinuationLines(AnyContinuation k, size_t most_lines) {
  Pieces pieces(k);
  PieceDescriber describer;
  std::string text;
  std::optional<Piece> next = pieces.Next();
  if (!next) text = "[]";
  for (size_t lines = 0; next && lines < most_lines && MayGrow(text); ++lines) {
    PendingWork work = describer.Describe(*next);
    do {
      next = pieces.Next();
    } while (next && work.Absorb(describer.Describe(*next)));
    const bool alone = lines == 0 && !next && StandsAlone(work);
    absl::StrAppend(&text, lines == 0 ? "" : "\n", work.Text(),
                    alone ? "" : "  ; " + work.Comment());
  }
  if (next) {
    size_t frames = 0;
    for (; next; next = pieces.Next()) frames += next->frame_count;
    absl::StrAppend(
        &text, "\n... and ",
        frames > 0 ? FormatCount(frames) + " more frames" : "more marks");
  }
  const std::string ending = Ending(k);
  return ending.empty() ? text : text + "\n; " + ending;
}

std::string ContinuationToString(AnyContinuation k) {
  const std::optional<std::string> expression = AsOneExpression(k);
  return expression ? *expression : ContinuationLines(k, SIZE_MAX);
}

std::string ContinuationsToDot(std::span<const Value> continuations) {
  Graph graph;
  for (const Value k : continuations) graph.Add({k});
  return graph.Finish();
}

}  // namespace funclang
