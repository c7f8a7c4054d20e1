#include "interp/system/hosting.h"

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <tuple>

#include "gc/safepoint.h"
#include "interp/system/linux/threads.h"

namespace funclang::sys {
namespace {

std::recursive_mutex& HeapMutex() {
  // Never destroyed, since a host's static handles need it to the last.
  static auto* const mutex = new std::recursive_mutex;
  return *mutex;
}

}  // namespace

void HeapLock::Take() { HeapMutex().lock(); }
void HeapLock::LetGo() { HeapMutex().unlock(); }

class Watchdog::Sleeper {
 public:
  Sleeper() : thread_(StartThread([this] { Watch(); })) {}
  Sleeper(const Sleeper&) = delete;
  Sleeper& operator=(const Sleeper&) = delete;
  ~Sleeper() {
    {
      const std::lock_guard lock(mutex_);
      ending_ = true;
    }
    changed_.notify_one();
    thread_.join();
  }

  bool is_parents() const { return fork_depth_ != ForkDepth(); }

  void SleepUntil(std::optional<Clock::time_point> deadline) {
    const std::lock_guard lock(mutex_);
    deadline_ = deadline;
    if (deadline) changed_.notify_one();
  }

 private:
  void Watch() {
    std::unique_lock lock(mutex_);
    while (!ending_) {
      if (!deadline_) {
        changed_.wait(lock);
      } else if (const Clock::time_point due = *deadline_; Clock::now() < due) {
        changed_.wait_until(lock, due);
      } else {
        // Again and again, for each interpreter that a primitive goes on to
        // run.
        gc::Post(gc::kTimeout);
        changed_.wait_for(lock, std::chrono::milliseconds(10));
      }
    }
  }

  const size_t fork_depth_ = ForkDepth();
  std::mutex mutex_;
  std::condition_variable changed_;
  std::optional<Clock::time_point> deadline_;
  bool ending_ = false;
  std::thread thread_;
};

Watchdog::Watchdog() = default;
Watchdog::~Watchdog() { ForgetParentsThread(); }

// It is leaked, since its thread cannot be joined and may have held the lock.
void Watchdog::ForgetParentsThread() {
  if (sleeper_ != nullptr && sleeper_->is_parents()) {
    std::ignore = sleeper_.release();
  }
}

void Watchdog::Wake() {
  if (sleeper_ == nullptr) sleeper_ = std::make_unique<Sleeper>();
  sleeper_->SleepUntil(deadline_);
}

void Watchdog::Start(std::chrono::duration<double> limit) {
  // Some years, beyond which the clock would overflow.
  constexpr std::chrono::duration<double> kLongest(1e8);
  deadline_ = Clock::now() +
              std::chrono::ceil<Clock::duration>(std::min(limit, kLongest));
  ForgetParentsThread();
  Wake();
}

void Watchdog::Check() {
  if (!deadline_) return;
  ForgetParentsThread();
  if (sleeper_ == nullptr) Wake();
  if (Clock::now() >= *deadline_) gc::Post(gc::kTimeout);
}

void Watchdog::Stop() {
  if (!deadline_) return;
  deadline_.reset();
  ForgetParentsThread();
  if (sleeper_ != nullptr) sleeper_->SleepUntil(std::nullopt);
  gc::Withdraw(gc::kTimeout);
}

}  // namespace funclang::sys
