#include "interp/inspect/depth_gauge.h"

#include <bit>
#include <cstdint>
#include <utility>
#include <vector>

#include "interp/core/tree.h"
#include "interp/machine/walker.h"
#include "interp/text/unicode.h"

namespace funclang {
namespace {

std::string Repeating(Walker walker) {
  constexpr size_t kLatest = 1000;
  constexpr size_t kMany = 50;
  absl::flat_hash_map<const core::Lambda*, size_t> counts;
  std::pair<size_t, const core::Lambda*> most;
  for (size_t left = kLatest; left > 0 && !walker.done();
       --left, walker.Next()) {
    if (walker.at_mark()) continue;
    const size_t count = ++counts[walker.site()->lambda];
    if (count > most.first) most = {count, walker.site()->lambda};
  }
  return most.first >= kMany ? Abbreviate(most.second->DisplayName(), 30) : "";
}

}  // namespace

DepthGauge::Reading DepthGauge::Read(Frames frames, const Mark* marks) {
  constexpr uintptr_t kSpacing = uintptr_t{1} << 16;
  size_t depth = 0;
  std::vector<std::pair<const Frame*, size_t>> passed;
  for (Walker walker(frames, marks); !walker.done(); walker.NextWhole()) {
    if (walker.at_mark()) continue;
    const Frame* frame = walker.frame();
    if (std::bit_cast<uintptr_t>(frame) % kSpacing == 0) {
      const auto found = known_.find(frame);
      if (found != known_.end() && found->second.link == frame->link.top() &&
          found->second.resume == frame->resume) {
        depth += found->second.depth;
        break;
      }
      passed.emplace_back(frame, depth);
    }
    for (const Site* link = walker.site(); link != nullptr;
         link = link->caller) {
      if (link->pending != nullptr) ++depth;
    }
  }
  for (const auto& [frame, above] : passed) {
    known_[frame] = {frame->link.top(), frame->resume, depth - above};
  }
  return {depth, Repeating({frames, marks})};
}

}  // namespace funclang
