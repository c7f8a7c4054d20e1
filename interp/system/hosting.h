// What interpreter.h needs in order to live among a host's threads. Only Linux
// has such hosts.

#ifndef INTERP_SYSTEM_HOSTING_H_
#define INTERP_SYSTEM_HOSTING_H_

#include <chrono>
#include <memory>
#include <optional>

namespace funclang::sys {

// Held by whoever uses the heap. A thread may hold it more than once.
class HeapLock {
 public:
  HeapLock() { Take(); }
  HeapLock(const HeapLock&) = delete;
  HeapLock& operator=(const HeapLock&) = delete;
  ~HeapLock() { LetGo(); }

  static void Take();
  static void LetGo();
};

// A time limit for a host, whose signals and timers are its own: a thread that
// sleeps until the deadline and then asks the machine to stop.
class Watchdog {
 public:
  Watchdog();
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  ~Watchdog();

  // These two throw std::bad_alloc if the system refuses the thread.
  void Start(std::chrono::duration<double> limit);
  // For when the host's code returns. That may have forked, or have run another
  // interpreter, which takes a request for its own.
  void Check();
  // Also withdraws a request that came too late to be served.
  void Stop();

 private:
  using Clock = std::chrono::steady_clock;
  class Sleeper;

  void ForgetParentsThread();
  void Wake();

  std::optional<Clock::time_point> deadline_;
  std::unique_ptr<Sleeper> sleeper_;  // Made at the first need.
};

}  // namespace funclang::sys

#endif  // INTERP_SYSTEM_HOSTING_H_
