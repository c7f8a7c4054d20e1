#include "interp/native/block_order.h"

#include <algorithm>
#include <cstddef>
#include <utility>

#include "absl/container/inlined_vector.h"

namespace funclang::native {
namespace {

// What lies ahead of a continuation. The greater is the likelier: staying in an
// inner loop, and then going on to a call, as a recursion's step does and its
// base case does not.
struct Outlook {
  auto operator<=>(const Outlook&) const = default;

  bool has_run = true;
  cps::Label innermost_loop = 0;  // Of those that it can go back to.
  bool calls = false;
};

std::vector<Outlook> Outlooks(const std::vector<cps::Continuation>& all,
                              bool has_profile) {
  std::vector<Outlook> outlooks(all.size());
  for (auto label = static_cast<cps::Label>(all.size()); label-- > 0;) {
    Outlook& outlook = outlooks[label];
    cps::ForEachSuccessor(all[label].exit, [&](cps::Label next) {
      const cps::Label loop =
          next <= label ? next : outlooks[next].innermost_loop;
      if (loop < label)
        outlook.innermost_loop = std::max(outlook.innermost_loop, loop);
      // Past a join, the calls are common to both arms.
      outlook.calls =
          outlook.calls || (next > label && all[next].parameters.empty() &&
                            outlooks[next].calls);
    });
    if (const auto* call = std::get_if<cps::Call>(&all[label].exit)) {
      outlook.calls = true;
      outlook.has_run =
          !has_profile || (call->from.expr->seen & core::kSawCall) != 0;
    }
  }
  return outlooks;
}

}  // namespace

// A search that goes deep first, taken in reverse. The arm that it visits last
// ends up first.
std::vector<cps::Label> BlockOrder(const cps::Procedure& procedure,
                                   bool has_profile) {
  const std::vector<cps::Continuation>& all = procedure.continuations;
  const std::vector<Outlook> outlooks = Outlooks(all, has_profile);
  std::vector<bool> visited(all.size());
  std::vector<cps::Label> order;
  // With whether its successors have been stacked.
  std::vector<std::pair<cps::Label, bool>> stack = {{0, false}};
  while (!stack.empty()) {
    const auto [label, finished] = stack.back();
    stack.pop_back();
    if (finished) order.push_back(label);
    if (visited[label]) continue;
    visited[label] = true;
    stack.emplace_back(label, true);
    absl::InlinedVector<cps::Label, 2> next;
    cps::ForEachSuccessor(all[label].exit,
                          [&next](cps::Label each) { next.push_back(each); });
    if (std::holds_alternative<cps::Branch>(all[label].exit) &&
        outlooks[next[0]] < outlooks[next[1]]) {
      std::swap(next[0], next[1]);
    }
    for (const cps::Label each : next) stack.emplace_back(each, false);
  }
  std::ranges::reverse(order);
  return order;
}

}  // namespace funclang::native
