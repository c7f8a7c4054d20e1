#include "interp/watchdog.h"

#include <pthread.h>

#include <algorithm>
#include <csignal>

#include "gc/safepoint.h"

namespace funclang {

Watchdog::~Watchdog() {
  {
    const std::lock_guard lock(mutex_);
    ending_ = true;
  }
  changed_.notify_one();
  thread_.join();
}

void Watchdog::Start(std::chrono::duration<double> limit) {
  // Some years, beyond which the clock would overflow.
  constexpr std::chrono::duration<double> kLongest(1e8);
  const std::lock_guard lock(mutex_);
  deadline_ = Clock::now() +
              std::chrono::ceil<Clock::duration>(std::min(limit, kLongest));
  changed_.notify_one();
}

void Watchdog::Check() {
  const std::lock_guard lock(mutex_);
  if (deadline_ && Clock::now() >= *deadline_) gc::Post(gc::kTimeout);
}

void Watchdog::Stop() {
  const std::lock_guard lock(mutex_);
  deadline_.reset();
  gc::Withdraw(gc::kTimeout);
}

void Watchdog::Watch() {
  // The host's handlers expect to run on the host's threads.
  sigset_t all;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, nullptr);

  std::unique_lock lock(mutex_);
  while (!ending_) {
    if (!deadline_) {
      changed_.wait(lock);
    } else if (const Clock::time_point due = *deadline_; Clock::now() < due) {
      changed_.wait_until(lock, due);
    } else {
      // Again and again, for each interpreter that a primitive goes on to run.
      gc::Post(gc::kTimeout);
      changed_.wait_for(lock, std::chrono::milliseconds(10));
    }
  }
}

}  // namespace funclang
