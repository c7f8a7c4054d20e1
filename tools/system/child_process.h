// Runs a function in a copy of this process. It sees all that the parent had,
// and nothing that it does can be seen there, but for the lines that it sends.

#ifndef TOOLS_SYSTEM_CHILD_PROCESS_H_
#define TOOLS_SYSTEM_CHILD_PROCESS_H_

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"

namespace funclang::sys {

class ChildProcess {
 public:
  using Send = std::function<void(const std::string& line)>;

  // The child ends when `body` returns, or when the parent does.
  explicit ChildProcess(const std::function<void(const Send&)>& body);
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess();

  // How many can run without slowing or starving each other.
  static size_t MostAtOnce(uint64_t bytes_each);
  // Gives one that Read will not wait for.
  static ChildProcess* WaitForAny(std::span<ChildProcess* const> children);

  // Waits for it to send something or to end, and gives any whole lines.
  std::vector<std::string> Read();
  bool running() const { return channel_ >= 0; }
  // Once it is not: why it ended early, if it did.
  const std::string& accident() const { return accident_; }

 private:
  void Reap();

  [[maybe_unused]] int id_ = -1;  // If the system gives it one.
  int channel_ = -1;
  std::string unread_;
  std::string accident_;
};

// Where the system can, it kills this process if `work` takes longer. That
// backs up --timeout, which waits for a safe point.
void RunWithDeadline(double seconds, absl::FunctionRef<void()> work);

}  // namespace funclang::sys

#endif  // TOOLS_SYSTEM_CHILD_PROCESS_H_
