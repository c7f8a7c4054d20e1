#include "interp/runtime/equality.h"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <utility>

#include "absl/container/inlined_vector.h"
#include "absl/hash/hash.h"
#include "gc/containers.h"
#include "gc/safepoint.h"
#include "interp/runtime/objects.h"

namespace funclang {
namespace {

using Parts = std::span<const Value>;

// The values inside a container; nothing for any other value.
Parts PartsOf(Value value) {
  static_assert(sizeof(Pair) == 2 * sizeof(Value));
  if (value.is_pair()) return {reinterpret_cast<const Value*>(value.pair()), 2};
  if (value.Is<Box>()) return {&value.As<Box>()->value, 1};
  if (value.Is<Vector>()) return value.As<Vector>()->items();
  return {};
}

bool SameShape(Value a, Value b) {
  if (a.is_pair()) return b.is_pair();
  if (a.Is<Box>()) return b.Is<Box>();
  if (a.Is<String>()) {
    return b.Is<String>() && a.As<String>()->text() == b.As<String>()->text();
  }
  if (a.Is<Bytevector>()) {
    return b.Is<Bytevector>() &&
           a.As<Bytevector>()->text() == b.As<Bytevector>()->text();
  }
  return a.Is<Vector>() && b.Is<Vector>() &&
         a.As<Vector>()->size == b.As<Vector>()->size;
}

// Containers that are taken to be equal, as a union-find forest. Meeting two
// of one class again proves nothing new, and that is what ends a cycle.
class Assumptions {
 public:
  // False if they were joined already.
  bool Join(Value a, Value b) {
    const uint64_t first = Find(a.bits());
    const uint64_t second = Find(b.bits());
    if (first != second) parents_[first] = second;
    return first != second;
  }

 private:
  uint64_t Find(uint64_t member) {
    for (auto link = parents_.find(member); link != parents_.end();) {
      const auto above = parents_.find(link->second);
      member = link->second;
      if (above != parents_.end()) link->second = above->second;
      link = above;
    }
    return member;
  }

  gc::Map<uint64_t, uint64_t> parents_;
};

}  // namespace

bool ExactEqv(Value a, Value b) {
  if (a.Is<Ratio>() && b.Is<Ratio>()) {
    return ExactEqv(a.As<Ratio>()->numerator, b.As<Ratio>()->numerator) &&
           ExactEqv(a.As<Ratio>()->denominator, b.As<Ratio>()->denominator);
  }
  if (!a.Is<Bignum>() || !b.Is<Bignum>()) return a == b;
  return a.As<Bignum>()->signed_size == b.As<Bignum>()->signed_size &&
         std::ranges::equal(a.As<Bignum>()->limbs(), b.As<Bignum>()->limbs());
}

bool Equal(Value a, Value b, Sameness how) {
  if (how == Sameness::kExactEqv) return ExactEqv(a, b);
  if (PartsOf(a).empty()) {
    return (how == Sameness::kContents ? Eqv(a, b) : ExactEqv(a, b)) ||
           SameShape(a, b);
  }
  // Recording a sample of the containers is enough to end cycles and shared
  // structure, and costs little on trees. After a hit, every one is checked.
  constexpr size_t kSampleInterval = 61;
  struct Pending {
    const Value* a;
    const Value* b;
    size_t left;
  };
  absl::InlinedVector<Pending, 16, gc::Allocator<Pending>> stack;
  std::optional<Assumptions> assumed;
  size_t until_sample = kSampleInterval;
  for (gc::LongLoop loop; !loop.MustStop();) {
    if (!(how == Sameness::kContents ? Eqv(a, b) : ExactEqv(a, b))) {
      if (!SameShape(a, b)) return false;
      const Parts parts = PartsOf(a);
      bool descend = !parts.empty();
      if (descend && --until_sample == 0) {
        if (!assumed) assumed.emplace();
        descend = assumed->Join(a, b);
        until_sample = descend ? kSampleInterval : 1;
      }
      if (descend) {
        stack.push_back({parts.data(), PartsOf(b).data(), parts.size()});
      }
    }
    if (stack.empty()) return true;
    Pending& top = stack.back();
    --top.left;
    a = top.a[top.left];
    b = top.b[top.left];
    if (top.left == 0) stack.pop_back();
  }
  return false;
}

size_t HashValue(Value value, Sameness how) {
  if (how == Sameness::kExactEqv && !IsNumber(value)) {
    return absl::HashOf(value.bits());
  }
  // Looking at a bounded part ends on cycles, wherever they are entered.
  constexpr size_t kMostParts = 1024;
  absl::InlinedVector<Value, 32> queue = {value};
  size_t hash = 0;
  for (size_t i = 0; i < queue.size(); ++i) {
    const Value next = queue[i];
    const Parts parts = PartsOf(next);
    uint64_t own = next.bits();
    if (next.is_number()) {
      own = Value::Number(next.number() + 0.0).bits();  // Minus zero is zero.
    } else if (next.Is<String>()) {
      own = std::hash<std::string_view>()(next.As<String>()->text());
    } else if (next.Is<Bytevector>()) {
      own = std::hash<std::string_view>()(next.As<Bytevector>()->text());
    } else if (next.Is<Bignum>()) {
      own = next.As<Bignum>()->limbs().front() ^
            next.As<Bignum>()->limbs().back();
    } else if (next.Is<Ratio>()) {
      own = HashValue(next.As<Ratio>()->numerator) +
            (3 * HashValue(next.As<Ratio>()->denominator));
    } else if (!parts.empty() || next.Is<Vector>()) {
      own = parts.size();
      const size_t room = std::min(parts.size(), kMostParts - queue.size());
      queue.insert(queue.end(), parts.data(), parts.data() + room);
    }
    hash = absl::HashOf(hash, own);
  }
  return hash;
}

}  // namespace funclang
