#include "interp/inspect/dot.h"

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "gc/heap.h"
#include "interp/inspect/pending_work.h"
#include "interp/inspect/pieces.h"
#include "interp/inspect/views.h"
#include "interp/print/style.h"

namespace funclang {
namespace {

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

using Words = std::vector<uint64_t>;

uint64_t AddressWord(const void* address) {
  return reinterpret_cast<uintptr_t>(address);
}
// A number may be held in more than one way.
uint64_t WordFor(Value value) { return Label::AsKey(value).bits(); }

// Hot code may never have made a closure that nothing could compare, so that
// goes by what it is made of.
void AddIdentity(Words& words, const SavedValue& saved, Frame* frame) {
  const Value value = saved.In(frame->saved());
  if (!value.is_closure() || saved.escapes) {
    return words.push_back(WordFor(value));
  }
  Closure* closure = value.closure();
  words.push_back(AddressWord(closure->function->lambda));
  for (size_t i = 0; i < closure->function->captured_count; ++i) {
    words.push_back(WordFor(closure->captured()[i]));
  }
}

class Graph final : private ContinuationNames {
 public:
  explicit Graph(std::span<const Value> continuations)
      : last_number_(continuations.size()) {
    for (size_t i = 0; i < continuations.size(); ++i) {
      numbers_.try_emplace(continuations[i].bits(), i + 1);
    }
  }

  void Add(AnyContinuation k) {
    from_ = absl::StrCat("k", ++continuation_count_);
    absl::StrAppend(&text_, "  ", from_, " [shape=ellipse];\n");
    std::vector<Piece> all;
    for (Pieces pieces(k); const std::optional<Piece> piece = pieces.Next();) {
      if (!MayGrow(text_, kBytesPerEdge * (edges_.size() + all.size()))) return;
      all.push_back(*piece);
    }
    std::vector<Identity> identities(all.size() + 1);
    for (size_t i = all.size(); i-- > 0;) {
      if (!MayGrow(text_, kBytesPerEdge * (edges_.size() + all.size()))) return;
      identities[i] = Identify(all[i], identities[i + 1]);
    }
    for (size_t i = 0; i < all.size(); ++i) {
      if (!MayGrow(text_, kBytesPerEdge * (edges_.size() + all.size()))) return;
      LinkTo(NodeFor(all[i], identities[i]));
    }
    const std::string ending = EndingOf(k);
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
  static constexpr gc::Bytes kBytesPerEdge = 460;

  // One that is not drawn takes a number after those that are.
  std::string NameOf(Value k) override {
    const auto [entry, fresh] = numbers_.try_emplace(k.bits());
    if (fresh) entry->second = ++last_number_;
    return absl::StrCat("k", entry->second);
  }

  std::string LabelOf(const Piece& piece) {
    const PendingWork work = describer_.Describe(piece);
    return DotLabel({work.Text(), work.place,
                     absl::StrJoin(work.variables, ", "), work.note});
  }

  // Hot code keeps several calls in one frame, so two continuations may share a
  // call and not its frame. So calls are one if nothing could tell them apart:
  // they wait at one place, with the very same values, for the same piece.
  Identity Identify(const Piece& piece, Identity beneath) {
    if (piece.mark != nullptr) return Intern({AddressWord(piece.mark)});
    const auto [known, fresh] = calls_.try_emplace({piece.frame, piece.site});
    if (!fresh) return known->second;
    Words words = {AddressWord(piece.site->expr), piece.frame_count, beneath};
    for (const SavedValue& saved : piece.site->pending->saved) {
      AddIdentity(words, saved, piece.frame);
    }
    return known->second = Intern(std::move(words));
  }

  Identity Intern(Words words) {
    return identities_.try_emplace(std::move(words), identities_.size() + 1)
        .first->second;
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
  PieceDescriber describer_{this};
  absl::flat_hash_map<uint64_t, size_t> numbers_;
  absl::flat_hash_map<std::pair<const Frame*, const Site*>, Identity> calls_;
  absl::flat_hash_map<Words, Identity> identities_;
  absl::flat_hash_map<Identity, std::string> frames_;
  absl::flat_hash_map<Identity, std::string> marks_;
  absl::flat_hash_set<std::string> edges_;
  std::string from_;
  size_t last_number_;
  size_t continuation_count_ = 0;
};

}  // namespace

std::string ContinuationsToDot(std::span<const Value> continuations) {
  Graph graph(continuations);
  for (const Value k : continuations) graph.Add({k});
  return graph.Finish();
}

}  // namespace funclang
