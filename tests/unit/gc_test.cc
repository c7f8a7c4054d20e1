#include <cstddef>
#include <filesystem>
#include <fstream>
#include <memory>
#include <string>
#include <vector>

#include "gc/containers.h"
#include "gc/heap.h"
#include "gc/roots.h"
#include "gc/safepoint.h"
#include "gc/system.h"
#include "gtest/gtest.h"

namespace funclang::gc {
namespace {

class Watcher : public Listener {
 public:
  std::vector<const int*> objects;

 private:
  void AfterMarking() override {
    std::erase_if(objects, [](const int* object) { return !Survives(object); });
  }
};

struct Holder : Root {
  int* object = nullptr;
};

TEST(Heap, RootsKeepAndListenersForget) {
  const auto holder = std::make_unique<Holder>();
  Watcher watcher;
  for (int i = 0; i < 1000; ++i) watcher.objects.push_back(New<int>(i));
  watcher.objects.push_back(holder->object = New<int>(-1));
  Collect();
  // A few may be kept by stale words on the stack.
  EXPECT_LT(watcher.objects.size(), 10U);
  EXPECT_EQ(watcher.objects.back(), holder->object);
  EXPECT_EQ(*holder->object, -1);
}

// Like a table that points only into the middle of its storage.
struct PointsInside : Root {
  KeepingAllocator<const int*> allocator;
  const int** middle = nullptr;
};

TEST(Heap, AnAllocatorKeepsItsBlocksUntilTheyComeBack) {
  const auto table = std::make_unique<PointsInside>();
  Watcher watcher;
  [&]() __attribute__((noinline)) {
    for (int i = 0; i < 100; ++i) {
      const int** block = table->allocator.allocate(40);
      watcher.objects.push_back(block[20] = New<int>(i));
      if (table->middle != nullptr) {
        table->allocator.deallocate(table->middle - 20, 40);
      }
      table->middle = block + 20;
    }
  }();
  Collect();
  EXPECT_LT(watcher.objects.size(), 10U);
  ASSERT_FALSE(watcher.objects.empty());
  EXPECT_EQ(watcher.objects.back(), *table->middle);
}

TEST(Heap, AllocatingOnlyRequestsACollection) {
  Initialize();
  const Limit limit(1024 * kMiB);
  Collect();
  const size_t before = GetStatistics().collections;
  for (size_t i = 0; i < 200 && !Pending(kCollect); ++i) Allocate(kMiB);
  EXPECT_TRUE(Pending(kCollect));
  EXPECT_EQ(GetStatistics().collections, before);
  Collect();
  EXPECT_FALSE(Pending());
}

TEST(Heap, ReserveRefusesWhatIsOverTheLimit) {
  Initialize();
  const Limit limit(256 * kMiB);
  EXPECT_TRUE(Reserve(kMiB));
  EXPECT_FALSE(Reserve(256 * kMiB));
  EXPECT_TRUE(Pending(kHeapFull));
  Withdraw(kHeapFull);
}

TEST(SystemMemory, DefaultIsHalfOfTheTightestLimit) {
  const std::string root = testing::TempDir() + "/system";
  const auto write = [&root](const std::string& path, const char* text) {
    std::filesystem::create_directories(
        std::filesystem::path(root + path).parent_path());
    std::ofstream(root + path) << text;
  };
  std::filesystem::remove_all(root);
  EXPECT_EQ(DefaultHeapLimit(root), 4096 * kMiB);
  write("/proc/meminfo", "MemTotal: 9 kB\nMemAvailable:  2097152 kB\n");
  EXPECT_EQ(DefaultHeapLimit(root), 1024 * kMiB);
  write("/proc/self/cgroup", "4:memory:/old\n0::/a/b\n");
  write("/sys/fs/cgroup/a/b/memory.max", "max\n");
  write("/sys/fs/cgroup/a/memory.max", "536870912\n");
  EXPECT_EQ(DefaultHeapLimit(root), 256 * kMiB);
  write("/sys/fs/cgroup/memory/old/memory.limit_in_bytes", "134217728\n");
  EXPECT_EQ(DefaultHeapLimit(root), 64 * kMiB);
}

}  // namespace
}  // namespace funclang::gc
