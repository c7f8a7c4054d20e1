#include "interp/runtime/cycles.h"

#include <bit>
#include <deque>
#include <optional>

#include "absl/container/flat_hash_map.h"
#include "gc/containers.h"
#include "gc/heap.h"
#include "gc/safepoint.h"
#include "interp/runtime/objects.h"

namespace funclang {
namespace {

bool HasParts(Value value) {
  return value.is_pair() || !ContentsOf(value).empty();
}

// Nothing past the last.
std::optional<Value> PartOf(Value whole, size_t index) {
  if (whole.is_pair()) {
    if (index > 1) return std::nullopt;
    return index == 0 ? whole.pair()->car : whole.pair()->cdr;
  }
  const std::span<const Value> contents = ContentsOf(whole);
  if (index >= contents.size()) return std::nullopt;
  return contents[index];
}

struct Visit {
  Value whole;
  size_t next_part = 0;
};
constexpr gc::Bytes kBytesPerVisit = sizeof(Visit) + 1;  // In a deque.

}  // namespace

std::span<const Value> ContentsOf(Value value) {
  if (value.Is<Box>()) return {&value.As<Box>()->value, 1};
  if (value.Is<Vector>()) return value.As<Vector>()->items();
  if (value.Is<Instance>()) return value.As<Instance>()->fields();
  return {};
}

// Brent's method: a walk that never ends must come back to the value that is
// watched, once that is on the cycle and is watched for long enough.
bool HasCycle(Value value, size_t most_steps) {
  if (!HasParts(value)) return false;
  std::deque<Visit> path = {{value}};
  Value watched = value;
  size_t watched_depth = 0;
  gc::LongLoop loop;
  gc::Outside room;
  for (size_t steps = 1;
       !path.empty() && steps < most_steps && !loop.MustStop(); ++steps) {
    Visit& visit = path.back();
    const Value part = *PartOf(visit.whole, visit.next_part++);
    const bool inside_watched = path.size() > watched_depth;
    // The last part takes the place of the whole, so a list needs no path.
    if (!PartOf(visit.whole, visit.next_part)) path.pop_back();
    if (!inside_watched || std::has_single_bit(steps)) watched = Value();
    if (!HasParts(part)) continue;
    if (part == watched) return true;
    if (watched == Value()) {
      watched = part;
      watched_depth = path.size();
    }
    path.push_back({part});
    if (!room.Resize(path.size() * kBytesPerVisit)) break;
  }
  return false;
}

std::vector<Value> FindRepeated(Value value, bool or_shared) {
  enum class State : uint8_t { kOpen, kClosed, kRepeated };
  gc::Outside room;
  std::vector<Value> repeated;
  absl::flat_hash_map<uint64_t, State> states = {{value.bits(), State::kOpen}};
  std::deque<Visit> path = {{value}};
  for (gc::LongLoop loop; !path.empty() && !loop.MustStop();) {
    Visit& visit = path.back();
    const std::optional<Value> part = PartOf(visit.whole, visit.next_part++);
    if (!part) {
      State& state = states[visit.whole.bits()];
      if (state == State::kOpen) state = State::kClosed;
      path.pop_back();
    } else if (HasParts(*part)) {
      const auto [entry, fresh] =
          states.try_emplace(part->bits(), State::kOpen);
      if (fresh) {
        path.push_back({*part});
      } else if (entry->second == State::kOpen ||
                 (or_shared && entry->second == State::kClosed)) {
        entry->second = State::kRepeated;
        repeated.push_back(*part);
      }
      if (!room.Resize(gc::PeakBytes(states, 1) +
                       (path.size() * kBytesPerVisit) +
                       (3 * repeated.size() * sizeof(Value)))) {
        return {};
      }
    }
  }
  return repeated;
}

}  // namespace funclang
