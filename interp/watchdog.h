// A time limit for a host, whose signals and timers are its own: a thread that
// sleeps until the deadline and then asks the machine to stop.

#ifndef INTERP_WATCHDOG_H_
#define INTERP_WATCHDOG_H_

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <optional>
#include <thread>

namespace funclang {

class Watchdog {
 public:
  Watchdog() : thread_([this] { Watch(); }) {}
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  ~Watchdog();

  void Start(std::chrono::duration<double> limit);
  // Asks again if the time is up. A primitive may have run another interpreter,
  // which takes a request for its own.
  void Check();
  // Also withdraws a request that came too late to be served.
  void Stop();

 private:
  using Clock = std::chrono::steady_clock;

  void Watch();

  std::mutex mutex_;
  std::condition_variable changed_;
  std::optional<Clock::time_point> deadline_;
  bool ending_ = false;
  std::thread thread_;
};

}  // namespace funclang

#endif  // INTERP_WATCHDOG_H_
