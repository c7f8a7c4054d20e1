#include "interp/cps/block_order.h"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "absl/container/inlined_vector.h"

namespace funclang::cps {
namespace {

using Continuations = std::vector<Continuation>;

uint64_t Runs(const Continuation& continuation) {
  return continuation.arm != nullptr ? continuation.arm->runs : 0;
}

// With no counts to go by, an arm that returns at once is taken for a base
// case.
bool IsLikelier(const Continuation& arm, const Continuation& other) {
  if (Runs(arm) != Runs(other)) return Runs(arm) > Runs(other);
  return std::holds_alternative<Jump>(other.exit) &&
         !std::holds_alternative<Jump>(arm.exit);
}

std::vector<bool> FindUsual(const Continuations& all) {
  constexpr uint64_t kMuchLess = 8;
  std::vector<bool> usual(all.size());
  usual[0] = true;
  for (Label label = 0; label < all.size(); ++label) {
    if (!usual[label]) continue;
    if (const auto* branch = std::get_if<Branch>(&all[label].exit)) {
      for (const auto& [arm, other] :
           {std::pair(branch->if_true, branch->if_false),
            std::pair(branch->if_false, branch->if_true)}) {
        if (Runs(all[arm]) * kMuchLess >= Runs(all[other])) usual[arm] = true;
      }
    } else if (const auto* turn = std::get_if<Turn>(&all[label].exit)) {
      usual[turn->body] = true;
    } else {
      ForEachSuccessor(all[label].exit,
                       [&usual](Label next) { usual[next] = true; });
    }
  }
  return usual;
}

}  // namespace

// A search that goes deep first, taken in reverse. The arm that it visits last
// ends up first.
std::vector<PlacedBlock> BlockOrder(const Procedure& procedure) {
  const Continuations& all = procedure.continuations;
  const std::vector<bool> usual = FindUsual(all);
  std::vector<bool> visited(all.size());
  std::vector<PlacedBlock> order;
  // With whether its successors have been stacked.
  std::vector<std::pair<Label, bool>> stack = {{0, false}};
  while (!stack.empty()) {
    const auto [label, finished] = stack.back();
    stack.pop_back();
    if (finished) order.push_back({label, !usual[label]});
    if (visited[label]) continue;
    visited[label] = true;
    stack.emplace_back(label, true);
    absl::InlinedVector<Label, 2> next;
    ForEachSuccessor(all[label].exit,
                     [&next](Label each) { next.push_back(each); });
    if (std::holds_alternative<Branch>(all[label].exit) &&
        IsLikelier(all[next[1]], all[next[0]])) {
      std::swap(next[0], next[1]);
    }
    for (const Label each : next) stack.emplace_back(each, false);
  }
  std::ranges::reverse(order);
  return order;
}

}  // namespace funclang::cps
