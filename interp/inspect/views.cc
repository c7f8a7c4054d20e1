#include "interp/inspect/views.h"

#include <cstdint>
#include <optional>

#include "absl/strings/str_cat.h"
#include "gc/heap.h"
#include "gc/safepoint.h"
#include "interp/inspect/pending_work.h"
#include "interp/text/number_text.h"

namespace funclang {
namespace {

// Whether it says all that there is to say, with no place and no variables.
bool StandsAlone(const PendingWork& work) {
  return work.variables.empty() && work.function != nullptr &&
         work.function->DisplayName() == "top level";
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

}  // namespace

bool MayGrow(const std::string& text, size_t other_bytes) {
  const gc::CollectionsPostponed in_mid_walk;
  return !gc::StopRequested() &&
         gc::Outside().Resize((gc::Bytes{4} * text.size()) + other_bytes);
}

std::string EndingOf(AnyContinuation k) {
  if (!k.value.Is<Composable>()) return "";
  const Label& prompt = *k.value.As<Composable>();
  const Site* site = prompt.origin;
  return absl::StrCat(
      prompt.role == Role::kJoin ? "ends just inside" : "ends with",
      " its prompt",
      site != nullptr ? ", at " + DescribePlace(site->span) : "");
}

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
  const std::string ending = EndingOf(k);
  return ending.empty() ? text : text + "\n; " + ending;
}

std::string ContinuationToString(AnyContinuation k) {
  const std::optional<std::string> expression = AsOneExpression(k);
  return expression ? *expression : ContinuationLines(k, SIZE_MAX);
}

}  // namespace funclang
