// Requests that wait for a safe point.
//
// Neither the allocator nor a signal handler may stop the program where it
// stands. They leave a request in one word, which the machine reads at every
// call and loop, and which long primitives read as they go.

#ifndef GC_SAFEPOINT_H_
#define GC_SAFEPOINT_H_

#include <array>
#include <atomic>
#include <cstdint>

#include "gc/system.h"

namespace funclang::gc {

enum Request : uint16_t {
  kCollect = 1,
  kHeapFull = 2,
  kTimeout = 4,
  kInterrupt = 8,
  kGaveUp = 16,    // With one of the three before: some work was left undone.
  kTick = 32,      // Stays pending while calls are being counted.
  kProgress = 64,  // Somebody would like to know how it is going.
  // A primitive that is refused memory is run once more, after a collection
  // that sees none of the dead registers. This is pending when it must not be.
  kLastTry = 128,
  // Whoever started the run wants control back for a moment: see suspend.cc.
  kSuspend = 256,
};
inline constexpr uint32_t kStopRequests =
    kHeapFull | kTimeout | kInterrupt | kGaveUp;

// The requests are the top of one word, which is therefore above every address
// when there are any. So native code can compare it with the stack pointer.
inline struct alignas(uint64_t) RequestWord {
  const std::array<uint16_t, 3> zeros = {};
  std::atomic<uint16_t> requests;
} request_word;
inline std::atomic<uint16_t>& pending_requests = request_word.requests;

// Safe in a signal handler.
inline void Post(Request request) { pending_requests |= request; }
inline void Withdraw(uint32_t requests) {
  pending_requests &= static_cast<uint16_t>(~requests);
}

// Where there are no signals: how many more checks come before the next poll.
inline int32_t checks_before_poll = 0;

// For work that takes about as long as so many calls, and makes no check.
inline void NoteWork(int32_t calls) {
  if constexpr (!kHasSignals) checks_before_poll -= calls;
}

// For work that may have taken any time.
inline void PollSoon() {
  if constexpr (!kHasSignals) checks_before_poll = 0;
}

inline bool Pending(uint32_t requests) {
  if constexpr (!kHasSignals) {
    if (--checks_before_poll < 0) checks_before_poll = PollSystem();
  }
  return (pending_requests.load(std::memory_order_relaxed) & requests) != 0;
}

// The check on a quick path, which must call nothing. So it also says yes when
// a poll is due, and the slow path's closer look makes that poll.
inline bool Pending() {
  if constexpr (!kHasSignals) {
    if (--checks_before_poll < 0) return true;
  }
  return pending_requests.load(std::memory_order_relaxed) != 0;
}

// For a primitive that fails for want of room after it has had some effect.
inline void ForbidSecondTry() {
  if (Pending(kHeapFull)) Post(kLastTry);
}

// While one exists, StopRequested says no: for short work that cannot be left
// half done.
class StopsPostponed {
 public:
  StopsPostponed() { ++count_; }
  StopsPostponed(const StopsPostponed&) = delete;
  StopsPostponed& operator=(const StopsPostponed&) = delete;
  ~StopsPostponed() { --count_; }

  static bool Active() { return count_ > 0; }

 private:
  static inline int count_ = 0;
};

inline bool StopRequested() {
  return Pending(kStopRequests) && !StopsPostponed::Active();
}

// For a loop in a primitive. A short one is let finish, so that the program
// stops at a safe point and can be continued.
class LongLoop {
 public:
  bool MustStop() {
    if (++steps_ < kShort || !StopRequested()) return false;
    Post(kGaveUp);
    return true;
  }

 private:
  static constexpr uint64_t kShort = 10'000;
  uint64_t steps_ = 0;
};

}  // namespace funclang::gc

#endif  // GC_SAFEPOINT_H_
