#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <random>
#include <vector>

#include "gc/heap.h"
#include "gc/roots.h"
#include "gc/safepoint.h"
#include "gc/writes.h"
#include "gtest/gtest.h"

namespace funclang::gc::young {
namespace {

// The first two words of an object of any size.
struct Node {
  Node* next;
  uint64_t number;
};

Node* NewNode(Node* next, uint64_t number, size_t bytes = sizeof(Node),
              Contents contents = Contents::kWatched) {
  return new (Allocate(bytes, contents)) Node{next, number};
}

struct Holder : Root {
  std::array<Node*, 4000> nodes{};
};

class NurseryTest : public testing::Test {
 protected:
  NurseryTest() {
    WipeDeadStack();
    Collect();
    ResetSchedule();
  }

  // That collection left addresses of pages where the test's frame will be, and
  // a slot that the test has not yet set would keep the first cell of one.
  void SetUp() override { WipeDeadStack(); }

  static void MakeGarbage(size_t bytes, size_t each = sizeof(Node)) {
    for (size_t i = 0; i < bytes / each; ++i) {
      NewNode(nullptr, i, each,
              i % 2 == 0 ? Contents::kWatched : Contents::kAnything);
      if (Pending(kCollect)) CollectAsRequested();
    }
  }

  static size_t Length(const Node* list) {
    size_t length = 0;
    for (; list != nullptr; list = list->next) ++length;
    return length;
  }

  std::unique_ptr<Holder> holder_ = std::make_unique<Holder>();
};

TEST_F(NurseryTest, GarbageBesideLastingDataNeedsNoFullCollection) {
  constexpr size_t kCount = 16 * kMiB / sizeof(Node);
  const Statistics before = GetStatistics();
  for (size_t i = 0; i < kCount; ++i) {
    holder_->nodes[0] = NewNode(holder_->nodes[0], i);
    if (Pending(kCollect)) CollectAsRequested();
  }
  MakeGarbage(200 * kMiB);
  const Statistics after = GetStatistics();
  EXPECT_EQ(after.full_collections, before.full_collections);
  EXPECT_LT(after.used_bytes, before.used_bytes + (32 * kMiB));
  EXPECT_EQ(Length(holder_->nodes[0]), kCount);
}

TEST_F(NurseryTest, LargeGarbageNeedsNoFullCollectionAndKeepsWhatItHolds) {
  constexpr size_t kLarge = 40'000;
  const Statistics before = GetStatistics();
  for (uint64_t i = 0; i < 100; ++i) {
    holder_->nodes[i] = NewNode(NewNode(NewNode(nullptr, i), 0, kLarge), 0,
                                kLarge, Contents::kAnything);
    MakeGarbage(2 * kMiB, kLarge);
    MakeGarbage(kMiB);
  }
  EXPECT_EQ(GetStatistics().full_collections, before.full_collections);
  for (uint64_t i = 0; i < 100; ++i) {
    ASSERT_EQ(holder_->nodes[i]->next->next->number, i);
  }
}

// Each link is made by changing the one before, as in a lazy stream. If one
// dead link became old, it would keep all that follow.
TEST_F(NurseryTest, AStreamThatIsLetGoStaysYoung) {
  const Statistics before = GetStatistics();
  Node*& last = holder_->nodes[0] = NewNode(nullptr, 0);
  for (size_t i = 0; i < 200 * kMiB / sizeof(Node); ++i) {
    NoteWrite(last);
    last = last->next = NewNode(nullptr, i);
    if (Pending(kCollect)) {
      WipeDeadStack();
      CollectAsRequested();
    }
  }
  // A stale word on the stack may hold on to a link, and so cause a few.
  EXPECT_LT(GetStatistics().full_collections, before.full_collections + 3);
}

TEST_F(NurseryTest, ALongQueueIsLeftToFullCollections) {
  constexpr uint64_t kLength = 4 * kMiB / sizeof(Node);
  Node*& first = holder_->nodes[0] = NewNode(nullptr, 0);
  Node*& last = holder_->nodes[1] = first;
  Statistics halfway = {};
  for (uint64_t i = 1; i < 24 * kLength; ++i) {
    NoteWrite(last);
    last = last->next = NewNode(nullptr, i);
    if (i > kLength) first = first->next;
    if (i == 12 * kLength) halfway = GetStatistics();
    if (!Pending(kCollect)) continue;
    WipeDeadStack();
    CollectAsRequested();
  }
  const Statistics end = GetStatistics();
  EXPECT_EQ(end.collections - halfway.collections,
            end.full_collections - halfway.full_collections);
  EXPECT_EQ(Length(first), kLength + 1);
  // One stray pointer would keep all that was ever queued after it.
  WipeDeadStack();
  Collect();
  EXPECT_LT(GetStatistics().used_bytes, 16 * kMiB);
}

// The collector follows the last field first, so every leaf must wait.
struct Comb {
  static constexpr uint64_t kLength = 140'000;

  [[gnu::noinline]] static const Comb* Make(const void* first_leaf) {
    const Comb* comb = nullptr;
    for (uint64_t i = 0; i < kLength; ++i) {
      comb = New<Comb>(i + 1 < kLength ? NewNode(nullptr, i) : first_leaf, comb,
                       i);
    }
    return comb;
  }

  static void ExpectWhole(const Comb* comb) {
    for (uint64_t i = kLength; i-- > 0; comb = comb->rest) {
      ASSERT_EQ(comb->number, i);
      ASSERT_NE(comb->leaf, nullptr);
    }
  }

  const void* leaf;
  const Comb* rest;
  uint64_t number;
};

TEST_F(NurseryTest, ALongChainWithBranchesNeedsNoFullCollection) {
  const Comb* volatile comb = Comb::Make(New<Comb>());
  const size_t before = GetStatistics().full_collections;
  MakeGarbage(32 * kMiB, sizeof(Comb));
  EXPECT_EQ(GetStatistics().full_collections, before);
  Comb::ExpectWhole(comb);
}

TEST_F(NurseryTest, DataTooDeepToMarkGetsAFullCollection) {
  // Each of these lets the one inside wait until the stack is half full.
  const Comb* volatile comb = Comb::Make(Comb::Make(Comb::Make(New<Comb>())));
  const size_t before = GetStatistics().full_collections;
  WipeDeadStack();
  CollectAsRequested();
  EXPECT_EQ(GetStatistics().full_collections, before + 1);
  MakeGarbage(32 * kMiB, sizeof(Comb));
  Comb::ExpectWhole(comb);
  Comb::ExpectWhole(static_cast<const Comb*>(comb->leaf));
}

TEST_F(NurseryTest, TheHolesThatAFullCollectionLeavesAreFilled) {
  constexpr size_t kBytes = 64;
  constexpr size_t kSpacing = 32;
  for (const Contents contents :
       {Contents::kAnything, Contents::kWatched, Contents::kNoPointers}) {
    auto& nodes = holder_->nodes;
    for (size_t i = 0; i < kSpacing * nodes.size(); ++i) {
      nodes[i / kSpacing] = NewNode(nullptr, i, kBytes, contents);
    }
    Collect();
    const size_t before = GetStatistics().used_bytes;
    for (size_t i = 0; i < kSpacing * nodes.size() / 2; ++i) {
      NewNode(nullptr, i, kBytes, contents);
    }
    EXPECT_LT(GetStatistics().used_bytes, before + (kMiB / 16));
  }
}

TEST_F(NurseryTest, ACellThatBecomesYoungIsKeptByAnOldOne) {
  // Full pages of watched cells point into pages that are mostly holes.
  auto& nodes = holder_->nodes;
  for (uint64_t i = 0; i < nodes.size(); ++i) {
    for (int hole = 0; hole < 7; ++hole) {
      NewNode(nullptr, 0, 32, Contents::kAnything);
    }
    nodes[i] = NewNode(NewNode(nullptr, i, 32, Contents::kAnything), 0);
  }
  Collect();
  CollectAsRequested();  // This finds that they point at nothing young.
  MakeGarbage(16 * kMiB, 32);
  for (uint64_t i = 0; i < nodes.size(); ++i) {
    ASSERT_EQ(nodes[i]->next->number, i);
  }
}

TEST_F(NurseryTest, WatchedCellsDoNotHideTheirNeighbours) {
  auto& nodes = holder_->nodes;
  for (size_t i = 0; i < 8 * nodes.size(); ++i) {
    nodes[i / 8] = NewNode(nullptr, 0, sizeof(Node), Contents::kAnything);
  }
  Collect();
  // These would fill the holes, if they could, and then become old.
  Node* volatile lasting = nullptr;
  for (size_t i = 0; i < 8 * nodes.size(); ++i) lasting = NewNode(lasting, 0);
  for (int i = 0; i < 3; ++i) CollectAsRequested();
  for (uint64_t i = 0; i < nodes.size(); ++i) {
    nodes[i]->next = NewNode(nullptr, i);
  }
  MakeGarbage(16 * kMiB);
  for (uint64_t i = 0; i < nodes.size(); ++i) {
    ASSERT_EQ(nodes[i]->next->number, i);
  }
}

// Chains of every kind of object are changed at random, and compared with a
// model. A cell that was wrongly freed would soon hold another number.
TEST_F(NurseryTest, RandomChangesLoseNothing) {
  struct Link {
    uint64_t number;
    bool watched;
  };
  constexpr std::array<size_t, 10> kSizes = {16, 16, 16,  16,  16,
                                             32, 48, 256, 400, 2100};
  auto& chains = holder_->nodes;
  std::vector<std::vector<Link>> model(chains.size());
  std::minstd_rand random(1);  // NOLINT(cert-msc*)
  const size_t full_before = GetStatistics().full_collections;
  for (uint64_t number = 0; number < 1'500'000; ++number) {
    // Most chains are seldom touched, and have time to become old.
    const size_t index = random() % (random() % 8 == 0 ? chains.size() : 100);
    std::vector<Link>& links = model[index];
    const size_t place = random() % (links.size() + 1);
    Node** field = &chains[index];
    for (size_t i = 0; i < place; ++i) {
      ASSERT_EQ((*field)->number, links[i].number);
      field = &(*field)->next;
    }
    if (place > 0 && links[place - 1].watched) {
      NoteWrite(static_cast<void*>(field));
    }
    if (place < links.size() && links.size() > 20) {
      *field = (*field)->next;
      links.erase(links.begin() + static_cast<ptrdiff_t>(place));
    } else {
      const size_t bytes = kSizes[random() % kSizes.size()];
      const bool watched = bytes == sizeof(Node) && random() % 2 == 0;
      *field = NewNode(*field, number, bytes,
                       watched ? Contents::kWatched : Contents::kAnything);
      links.insert(links.begin() + static_cast<ptrdiff_t>(place),
                   {number, watched});
    }
    if (number % 100'000 == 0) Collect();
    if (number % 4000 == 0) CollectAsRequested();
  }
  EXPECT_LT(GetStatistics().full_collections, full_before + 100);
  for (size_t i = 0; i < chains.size(); ++i) {
    EXPECT_EQ(Length(chains[i]), model[i].size());
  }
}

}  // namespace
}  // namespace funclang::gc::young
