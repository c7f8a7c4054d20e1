#include "gc/duration.h"

#include <cstdint>

#include "gc/system.h"

namespace funclang::gc {

constexpr int64_t kMillion = 1'000'000;

Duration::Duration(int64_t microseconds)
    : seconds_(static_cast<int32_t>(microseconds / kMillion)),
      microseconds_(static_cast<int32_t>(microseconds % kMillion)) {}

int64_t Duration::InMicroseconds() const {
  return (seconds_ * kMillion) + microseconds_;
}

Duration Duration::Now() { return Duration(SteadyMicroseconds()); }

Duration Duration::Since(Duration start) {
  const int64_t now = SteadyMicroseconds();
  return Duration(now - start.InMicroseconds());
}

Duration& Duration::operator+=(Duration more) {
  return *this = Duration(InMicroseconds() + more.InMicroseconds());
}

}  // namespace funclang::gc
