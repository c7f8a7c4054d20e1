#include "interp/inspect/backtrace.h"

#include <algorithm>
#include <functional>
#include <tuple>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "interp/core/tree.h"
#include "interp/machine/walker.h"
#include "interp/text/number_text.h"
#include "interp/text/unicode.h"

namespace funclang {
namespace {

constexpr size_t kMostLines = 12;
constexpr size_t kLongestCycle = 16;
constexpr size_t kWindow = 4 * kLongestCycle;
constexpr size_t kMostSummarized = 3;

using Calls = std::vector<const core::Lambda*>;

std::string NameOf(const core::Lambda* lambda) {
  return Abbreviate(lambda->DisplayName(), 40);
}

// Skips the private and local functions that make up the control operators.
class CallWalker {
 public:
  explicit CallWalker(const Continuation* k) : frames_(k->frames, k->marks) {
    Settle();
  }

  bool done() const { return frames_.done(); }
  const Span& span() const { return site_->span; }
  const core::Lambda* lambda() const { return lambda_; }
  void Next() {
    frames_.Next();
    Settle();
  }
  // Goes quickly to the last of a run of frames like this one, if all their
  // calls are in this function. Gives the number of calls passed.
  size_t SkipRun() {
    const Frame* last = frames_.frame();
    size_t calls_each = 0;
    for (const Site* link = SiteOf(last); link != nullptr;
         link = link->caller) {
      if (link->pending == nullptr) continue;
      if (link->lambda != lambda_) return 0;
      ++calls_each;
    }
    size_t skipped = 0;
    for (; last->link.top()->resume == last->resume; last = last->link.top()) {
      skipped += calls_each;
    }
    frames_.SkipTo(last);
    return skipped;
  }

 private:
  void Settle() {
    for (; !frames_.done(); frames_.Next()) {
      if (frames_.at_mark()) continue;
      if (frames_.site() == site_) return;
      const Site* site = frames_.site();
      const core::Lambda* lambda = site->lambda;
      if (site->span.in_user_code() ||
          site->span.source->origin == Origin::kPrelude ||
          (!lambda->is_private() && lambda->enclosing == nullptr)) {
        site_ = site;
        lambda_ = lambda;
        return;
      }
    }
  }

  Walker frames_;
  const Site* site_ = nullptr;
  const core::Lambda* lambda_ = nullptr;
};

// The functions whose repetition covers most of what comes next.
Calls NextCycle(CallWalker walker) {
  Calls window;
  for (; !walker.done() && window.size() < kWindow; walker.Next()) {
    window.push_back(walker.lambda());
  }
  size_t best = 1;
  size_t best_cover = 0;
  for (size_t period = 1; period <= std::min(kLongestCycle, window.size());
       ++period) {
    size_t cover = period;
    while (cover < window.size() && window[cover] == window[cover - period]) {
      ++cover;
    }
    if (cover >= 2 * period && cover > best_cover) {
      best = period;
      best_cover = cover;
    }
  }
  window.resize(best);
  return window;
}

size_t SkipRepeats(CallWalker& walker, const Calls& cycle) {
  for (size_t repeats = 0;; ++repeats) {
    if (cycle.size() == 1 && !walker.done() && walker.lambda() == cycle[0]) {
      repeats += walker.SkipRun();
    }
    CallWalker ahead = walker;
    for (const core::Lambda* lambda : cycle) {
      if (ahead.done() || ahead.lambda() != lambda) return repeats;
      ahead.Next();
    }
    walker = ahead;
  }
}

std::string Times(size_t count) {
  return count == 1 ? "" : ", " + FormatCount(count) + " times";
}

using Counts = absl::flat_hash_map<const core::Lambda*, size_t>;

std::vector<std::pair<size_t, std::string>> CommonestFirst(
    const Counts& counts) {
  std::vector<std::pair<size_t, std::string>> sorted;
  for (const auto& [lambda, count] : counts) {
    sorted.emplace_back(count, NameOf(lambda));
  }
  std::ranges::sort(sorted, std::greater());
  return sorted;
}

}  // namespace

Backtrace MakeBacktrace(const Continuation* k, const Span& failure) {
  CallWalker walker(k);
  if (!walker.done() && walker.span() == failure) walker.Next();
  Backtrace trace;
  Counts counts;
  for (size_t line = 0; line < kMostLines && !walker.done(); ++line) {
    const std::string place = DescribePlace(walker.span());
    const Calls cycle = NextCycle(walker);
    const size_t repeats = SkipRepeats(walker, cycle);
    std::vector<std::string> names;
    for (const core::Lambda* lambda : cycle) {
      names.push_back(NameOf(lambda));
      counts[lambda] += repeats;
    }
    absl::StrAppend(&trace.lines, "    ", absl::StrJoin(names, " <- "),
                    Times(repeats), ", at ", place, "\n");
  }

  Counts rest;
  size_t rest_count = 0;
  for (; !walker.done(); walker.Next(), ++rest_count) ++rest[walker.lambda()];
  if (rest_count > 0) {
    auto sorted = CommonestFirst(rest);
    sorted.resize(std::min(sorted.size(), kMostSummarized));
    absl::StrAppend(&trace.lines, "    and ", FormatCount(rest_count),
                    " more, among them:\n");
    for (const auto& [count, name] : sorted) {
      absl::StrAppend(&trace.lines, "      ", name, Times(count), "\n");
    }
  }
  for (const auto& [lambda, count] : rest) counts[lambda] += count;
  if (!counts.empty()) {
    std::tie(trace.commonest_count, trace.commonest) =
        CommonestFirst(counts)[0];
  }
  return trace;
}

}  // namespace funclang
