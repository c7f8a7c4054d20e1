// Runs a function in a copy of this process. It sees all that the parent had,
// and nothing that it does can be seen there, but for the lines that it sends.

#ifndef TOOLS_CHECK_CHILD_PROCESS_H_
#define TOOLS_CHECK_CHILD_PROCESS_H_

#include <sys/types.h>

#include <functional>
#include <span>
#include <string>
#include <vector>

namespace funclang {

class ChildProcess {
 public:
  using Send = std::function<void(const std::string& line)>;

  // The child ends when `body` returns, or when the parent does.
  explicit ChildProcess(const std::function<void(const Send&)>& body);
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess();

  // Gives one that Read will not wait for.
  static ChildProcess* WaitForAny(std::span<ChildProcess* const> children);

  // Waits for it to send something or to end, and gives any whole lines.
  std::vector<std::string> Read();
  bool running() const { return pipe_ >= 0; }
  // Once it is not: why it ended early, if it did.
  const std::string& accident() const { return accident_; }

 private:
  void Reap();

  pid_t id_ = -1;
  int pipe_ = -1;
  std::string unfinished_line_;
  std::string accident_;
};

// While one exists, this process is killed if that many seconds pass. It backs
// up --timeout, which waits for a safe point.
class Deadline {
 public:
  explicit Deadline(double seconds);
  Deadline(const Deadline&) = delete;
  Deadline& operator=(const Deadline&) = delete;
  ~Deadline();

 private:
  timer_t timer_ = {};
  bool armed_;
};

}  // namespace funclang

#endif  // TOOLS_CHECK_CHILD_PROCESS_H_
