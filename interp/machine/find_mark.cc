#include "interp/machine/find_mark.h"

#include <array>
#include <cstddef>
#include <cstdint>
#include <ranges>
#include <vector>

#include "absl/hash/hash.h"
#include "gc/heap.h"
#include "gc/safepoint.h"

namespace funclang {

// A digital search tree: the key's hash, two bits at a time, picks the way.
struct MarkTree {
  Value key;
  const Mark* mark;
  std::array<const MarkTree*, 4> children;
};

// A mark has one for each kind of search that has passed it.
struct MarkIndex {
  const MarkTree* tree;
  const MarkIndex* next;
  Role family;
  bool any_key;
};

namespace {

constexpr uint32_t kIndexEvery = 8;

const Mark* LookUp(const MarkTree* tree, Value key) {
  for (size_t way = absl::HashOf(key.bits()); tree != nullptr; way /= 4) {
    if (tree->key == key) return tree->mark;
    tree = tree->children[way % 4];
  }
  return nullptr;
}

// Copies the path to the key, and leaves the old tree as it was.
const MarkTree* With(const MarkTree* tree, Value key, const Mark* mark) {
  const MarkTree** place = &tree;
  for (size_t way = absl::HashOf(key.bits());; way /= 4) {
    MarkTree* node =
        *place != nullptr ? gc::New<MarkTree>(**place) : gc::New<MarkTree>(key);
    *place = node;
    if (node->key == key) {
      node->mark = mark;
      return tree;
    }
    place = &node->children[way % 4];
  }
}

const MarkIndex* IndexOf(const Mark* mark, Role family, bool any_key) {
  const MarkIndex* index = mark->indexes;
  while (index != nullptr &&
         (index->family != family || index->any_key != any_key)) {
    index = index->next;
  }
  return index;
}

// Indexes `top` and the marks beneath it. False if the heap fills meanwhile.
bool BuildIndexes(const Mark* top, Role family, bool any_key) {
  const MarkTree* tree = nullptr;
  std::vector<const Mark*> waiting;
  for (const Mark* mark = top; mark != nullptr; mark = mark->next) {
    if (const MarkIndex* index = IndexOf(mark, family, any_key)) {
      tree = index->tree;
      break;
    }
    if (mark->family == family || mark->depth % kIndexEvery == 0) {
      waiting.push_back(mark);
    }
  }
  for (const Mark* mark : std::views::reverse(waiting)) {
    if (gc::Pending(gc::kHeapFull)) return false;
    if (mark->family == family) {
      tree = With(tree, any_key ? kAnyKey : mark->key, mark);
    }
    if (mark->depth % kIndexEvery == 0) {
      mark->indexes = gc::New<MarkIndex>(tree, mark->indexes, family, any_key);
    }
  }
  return true;
}

}  // namespace

const Mark* MarkSetOf(const Mark* marks) {
  // Nothing searches for joins, so their index is free to hold the copy.
  constexpr Role kCopy = Role::kJoin;
  const Mark* set = nullptr;
  std::vector<const Mark*> waiting;
  for (; (marks = FindMark(marks, Role::kContinuationMark, kAnyKey)) != nullptr;
       marks = marks->next) {
    if (const MarkIndex* index = IndexOf(marks, kCopy, /*any_key=*/true)) {
      set = index->tree->mark;
      break;
    }
    waiting.push_back(marks);
  }
  for (const Mark* mark : std::views::reverse(waiting)) {
    set = gc::New<Mark>(Label(mark->role, mark->key, mark->value),
                        Frames::Empty(), set);
    mark->indexes = gc::New<MarkIndex>(gc::New<MarkTree>(kAnyKey, set),
                                       mark->indexes, kCopy, true);
  }
  return set;
}

const Mark* find_mark_internal::FindFar(const Mark* marks, Role family,
                                        Value key) {
  const bool any_key = key == kAnyKey;
  bool may_index = true;
  for (; marks != nullptr && !Matches(marks, family, key);
       marks = marks->next) {
    if (marks->depth % kIndexEvery != 0 || !may_index) continue;
    may_index = IndexOf(marks, family, any_key) != nullptr ||
                BuildIndexes(marks, family, any_key);
    if (may_index) return LookUp(IndexOf(marks, family, any_key)->tree, key);
  }
  return marks;
}

}  // namespace funclang
