// A time limit for a host, whose signals and timers are its own: a thread that
// sleeps until the deadline and then asks the machine to stop.

#ifndef INTERP_WATCHDOG_H_
#define INTERP_WATCHDOG_H_

#include <chrono>
#include <memory>
#include <optional>

namespace funclang {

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

}  // namespace funclang

#endif  // INTERP_WATCHDOG_H_
