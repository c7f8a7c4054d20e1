#include "tools/system/child_process.h"

#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <ctime>
#include <string_view>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "gc/system.h"

namespace funclang::sys {
namespace {

void WriteAll(int file, std::string_view text) {
  while (!text.empty()) {
    const ssize_t count = write(file, text.data(), text.size());
    if (count < 0 && errno != EINTR) _exit(1);
    text.remove_prefix(std::max<ssize_t>(count, 0));
  }
}

// It leaves by _exit, since the parent's buffers and objects are not its to
// finish.
[[noreturn]] void BeChild(
    pid_t parent, int pipe,
    const std::function<void(const ChildProcess::Send&)>& body) noexcept {
  if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent) _exit(1);
  body([pipe](const std::string& line) { WriteAll(pipe, line + "\n"); });
  _exit(0);
}

}  // namespace

ChildProcess::ChildProcess(const std::function<void(const Send&)>& body) {
  // If it were ignored, as it may be by what started us, no status would be
  // kept.
  std::signal(SIGCHLD, SIG_DFL);
  const pid_t parent = getpid();
  std::array<int, 2> ends = {-1, -1};
  if (pipe2(ends.data(), O_CLOEXEC) == 0) id_ = fork();
  if (id_ == 0) BeChild(parent, ends[1], body);
  if (id_ < 0) {
    accident_ = absl::StrCat("it could not be started: ", std::strerror(errno));
    close(std::exchange(ends[0], -1));
  }
  close(ends[1]);
  channel_ = ends[0];
}

ChildProcess::~ChildProcess() {
  if (!running()) return;
  kill(id_, SIGKILL);
  Reap();
}

void ChildProcess::Reap() {
  close(std::exchange(channel_, -1));
  int status = 0;
  while (waitpid(id_, &status, 0) < 0 && errno == EINTR) continue;
  if (status == 0) return;
  accident_ =
      WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL
          ? "it was killed, for running on past --timeout or for the system's "
            "memory"
          : absl::StrCat("the interpreter failed, with the wait status ",
                         status);
}

size_t ChildProcess::MostAtOnce(uint64_t bytes_each) {
  cpu_set_t processors = {};
  sched_getaffinity(0, sizeof processors, &processors);
  return std::max<size_t>(1,
                          std::min<size_t>(CPU_COUNT(&processors),
                                           gc::MemoryToBeHad() / bytes_each));
}

ChildProcess* ChildProcess::WaitForAny(
    std::span<ChildProcess* const> children) {
  std::vector<pollfd> pipes;
  for (ChildProcess* child : children) {
    if (!child->running()) return child;
    pipes.push_back({.fd = child->channel_, .events = POLLIN, .revents = 0});
  }
  while (poll(pipes.data(), pipes.size(), /*timeout=*/-1) <= 0) continue;
  return children[std::ranges::find_if(pipes, &pollfd::revents) -
                  pipes.begin()];
}

std::vector<std::string> ChildProcess::Read() {
  if (!running()) return {};
  std::array<char, 4096> bytes;
  const ssize_t count = read(channel_, bytes.data(), bytes.size());
  if (count == 0 || (count < 0 && errno != EINTR)) Reap();
  unread_.append(bytes.data(), std::max<ssize_t>(count, 0));
  std::vector<std::string> lines = absl::StrSplit(unread_, '\n');
  unread_ = std::move(lines.back());
  lines.pop_back();
  return lines;
}

void RunWithDeadline(double seconds, absl::FunctionRef<void()> work) {
  sigevent event = {};
  event.sigev_notify = SIGEV_SIGNAL;
  event.sigev_signo = SIGKILL;
  timer_t timer = {};
  if (timer_create(CLOCK_MONOTONIC, &event, &timer) != 0) return work();
  const absl::Cleanup disarm = [timer] { timer_delete(timer); };
  const itimerspec when = {
      .it_interval = {},
      .it_value = {static_cast<time_t>(std::min(seconds, 1e8)) + 1, 0}};
  timer_settime(timer, 0, &when, nullptr);
  work();
}

}  // namespace funclang::sys
