#include <memory>

#include "gtest/gtest.h"
#include "interp/support/task.h"

namespace funclang {
namespace {

// NOLINTNEXTLINE(performance-unnecessary-value-param): each call holds a copy.
Task<int> Count(int depth, std::shared_ptr<int> calls) {
  ++*calls;
  co_return depth == 0 ? 0 : 1 + co_await Count(depth - 1, calls);
}

TEST(Task, RecursesBeyondTheNativeStack) {
  EXPECT_EQ(RunTask(Count(500'000, std::make_shared<int>())), 500'000);
}

TEST(Task, AbandoningDestroysThePendingCalls) {
  const auto calls = std::make_shared<int>();
  EXPECT_FALSE(RunTask(Count(100, calls), [&] { return *calls == 10; }));
  EXPECT_EQ(*calls, 10);
  EXPECT_EQ(calls.use_count(), 1);
}

}  // namespace
}  // namespace funclang
