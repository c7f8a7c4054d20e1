#include <chrono>
#include <cstdint>

#include "gc/system.h"

namespace funclang::gc {

int64_t SteadyMicroseconds() {
  return std::chrono::steady_clock::now().time_since_epoch() /
         std::chrono::microseconds(1);
}

}  // namespace funclang::gc
