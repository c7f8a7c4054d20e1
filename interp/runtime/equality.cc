#include "interp/runtime/equality.h"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/container/inlined_vector.h"
#include "absl/hash/hash.h"
#include "absl/types/span.h"
#include "gc/containers.h"
#include "gc/safepoint.h"
#include "interp/runtime/objects.h"

namespace funclang {
namespace {

using Parts = std::span<const Value>;

bool IsTransparent(Value value) {
  return value.Is<Instance>() && value.As<Instance>()->type->is_transparent;
}

// The values inside a container; nothing for any other value.
Parts PartsOf(Value value) {
  static_assert(sizeof(Pair) == 2 * sizeof(Value));
  if (value.is_pair()) return {reinterpret_cast<const Value*>(value.pair()), 2};
  if (value.Is<Box>()) return {&value.As<Box>()->value, 1};
  if (value.Is<Vector>()) return value.As<Vector>()->items();
  if (IsTransparent(value)) return value.As<Instance>()->fields();
  return {};
}

bool SameShape(Value a, Value b) {
  if (a.is_pair()) return b.is_pair();
  if (a.Is<Box>()) return b.Is<Box>();
  if (IsTransparent(a)) {
    return b.Is<Instance>() && a.As<Instance>()->type == b.As<Instance>()->type;
  }
  if (a.Is<String>()) {
    return b.Is<String>() && *a.As<String>() == *b.As<String>();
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

  gc::Bytes PeakBytes() const { return gc::PeakBytes(parents_, 1); }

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

  absl::flat_hash_map<uint64_t, uint64_t> parents_;
};

// Decides which containers need not be compared, since they were taken to be
// equal before. Looking up a sample is enough to end cycles and shared
// structure, and costs little on trees. After a hit, the sample is dense.
class Sampler {
 public:
  // `waiting` is the bytes of the caller's stack. If memory runs out,
  // this posts gc::kGaveUp and says yes.
  bool MaySkip(Value a, Value b, size_t waiting) {
    return gap_-- == 0 && LookUp(a, b, waiting);
  }
  bool gave_up() const { return gave_up_; }

 private:
  static constexpr size_t kLongestGap = 250;
  static constexpr size_t kDenseSamples = 8;

  [[gnu::noinline]] bool LookUp(Value a, Value b, size_t waiting) {
    if (!assumed_) assumed_.emplace();
    // A table may be in the middle of a search.
    const gc::CollectionsPostponed in_mid_search;
    // The stack is copied as it grows.
    gave_up_ = !room_.Resize((3 * waiting) + assumed_->PeakBytes());
    if (gave_up_) gc::Post(gc::kGaveUp);
    const bool is_hit = gave_up_ || !assumed_->Join(a, b);
    misses_ = is_hit ? 0 : misses_ + 1;
    gap_ = std::min(misses_ - std::min(misses_, kDenseSamples), kLongestGap);
    return is_hit;
  }

  gc::Outside room_;
  std::optional<Assumptions> assumed_;
  size_t gap_ = kLongestGap;  // Containers before the next sample.
  size_t misses_ = kLongestGap;
  bool gave_up_ = false;
};

// Of a value with no parts.
uint64_t HashAtom(Value atom) {
  if (atom.is_number()) {
    return Value::Number(atom.number() + 0.0).bits();  // Minus zero is zero.
  }
  if (atom.Is<String>()) return absl::HashOf(atom.As<String>()->text());
  if (atom.Is<Bytevector>()) return absl::HashOf(atom.As<Bytevector>()->text());
  if (atom.Is<Bignum>()) {
    const std::span<const uint64_t> limbs = atom.As<Bignum>()->limbs();
    return absl::HashOf(atom.As<Bignum>()->signed_size,
                        absl::MakeConstSpan(limbs.data(), limbs.size()));
  }
  if (atom.Is<Ratio>()) {
    return absl::HashOf(HashAtom(atom.As<Ratio>()->numerator),
                        HashAtom(atom.As<Ratio>()->denominator));
  }
  return atom.Is<Vector>() || IsTransparent(atom) ? 0 : atom.bits();
}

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
  struct Pending {
    const Value* a;
    const Value* b;
    size_t left;
  };
  absl::InlinedVector<Pending, 16> stack;
  Sampler sampler;
  const auto may_skip = [&] {
    return sampler.MaySkip(a, b, stack.size() * sizeof(Pending));
  };
  for (gc::LongLoop loop; !loop.MustStop() && !sampler.gave_up();) {
    if (a == b) {
      // On to the next.
    } else if (a.is_pair()) {
      if (!b.is_pair()) return false;
      if (!may_skip()) {
        const Pair* x = a.pair();
        const Pair* y = b.pair();
        const bool same_car = x->car == y->car;
        if (!same_car && x->cdr != y->cdr) {
          stack.push_back({&x->cdr, &y->cdr, 1});
        }
        a = same_car ? x->cdr : x->car;
        b = same_car ? y->cdr : y->car;
        continue;
      }
    } else if (!(how == Sameness::kContents ? Eqv(a, b) : ExactEqv(a, b))) {
      if (!SameShape(a, b)) return false;
      const Parts x = PartsOf(a);
      const Parts y = PartsOf(b);
      if (!x.empty() && !may_skip()) {
        const auto [from_x, from_y] = std::ranges::mismatch(x, y);
        const size_t left = x.end() - from_x;
        if (left > 0) stack.push_back({&*from_x, &*from_y, left});
      }
    }
    if (stack.empty()) return !sampler.gave_up();
    Pending& top = stack.back();
    --top.left;
    a = top.a[top.left];
    b = top.b[top.left];
    if (top.left == 0) stack.pop_back();
  }
  return false;
}

size_t HashValue(Value value, Sameness how, size_t most_parts) {
  if (how == Sameness::kExactEqv && !IsNumber(value)) {
    return absl::HashOf(value.bits());
  }
  // Breadth first, so that a cycle hides nothing that is near the start.
  absl::InlinedVector<Parts, 16> queue = {Parts(&value, 1)};
  size_t hash = 0;
  for (size_t i = 0; i < queue.size(); ++i) {
    for (const Value next : Parts(queue[i])) {
      const Parts parts = PartsOf(next);
      const size_t taken = std::min(parts.size(), most_parts);
      if (taken > 0) queue.push_back(parts.first(taken));
      most_parts -= taken;
      hash = absl::HashOf(hash, parts.empty() ? HashAtom(next) : parts.size());
    }
  }
  return hash;
}

}  // namespace funclang
