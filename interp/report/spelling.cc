#include "interp/report/spelling.h"

#include <algorithm>
#include <string_view>

#include "absl/strings/ascii.h"
#include "interp/core/tree.h"

namespace funclang {
namespace {

// In halves: an insertion, deletion, change or swap is 2, a change of case 1.
size_t Distance(std::string_view a, std::string_view b) {
  std::vector<std::vector<size_t>> cost(a.size() + 1,
                                        std::vector<size_t>(b.size() + 1));
  for (size_t i = 0; i <= a.size(); ++i) {
    for (size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        cost[i][j] = 2 * (i + j);
        continue;
      }
      const bool alike =
          absl::ascii_tolower(a[i - 1]) == absl::ascii_tolower(b[j - 1]);
      const size_t change =
          a[i - 1] == b[j - 1] ? 0 : 2 - static_cast<size_t>(alike);
      cost[i][j] = std::min({cost[i - 1][j] + 2, cost[i][j - 1] + 2,
                             cost[i - 1][j - 1] + change});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 2);
      }
    }
  }
  return cost[a.size()][b.size()];
}

}  // namespace

std::vector<const Symbol*> LocalsAround(const Error* error) {
  std::vector<const Symbol*> names;
  const core::Lambda* root = error->function;
  if (root == nullptr) return names;
  while (root->enclosing != nullptr) root = root->enclosing;
  core::ForEachExpr(root->expr, [&](const core::Expr* expr) {
    if (!expr->span.Contains(error->span)) return;
    for (const core::Variable* variable : expr->Binds()) {
      if (variable->written) names.push_back(variable->name);
    }
  });
  return names;
}

std::string NearestName(const Symbol* unknown,
                        std::span<const Symbol* const> names) {
  constexpr size_t kLongestCompared = 60;
  const std::string_view wanted = unknown->text();
  if (wanted.size() > kLongestCompared) return "";
  // A short name must be very near, or anything would do.
  size_t least = std::min<size_t>(
      wanted.size() * 2 / 3 + 1 + (wanted.size() < 3 ? 1 : 0), 5);
  std::string nearest;
  for (const Symbol* name : names) {
    if (name == unknown || name->size > wanted.size() + 2) continue;
    if (const size_t distance = Distance(wanted, name->text());
        distance < least) {
      least = distance;
      nearest = name->name();
    }
  }
  return nearest;
}

}  // namespace funclang
