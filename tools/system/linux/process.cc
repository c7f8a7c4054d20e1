#include "tools/system/process.h"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/time.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <cmath>
#include <csignal>
#include <cstdint>
#include <new>

#include "gc/safepoint.h"

namespace funclang::sys {
namespace {

// Without SA_RESTART, a blocked read or write returns.
void Handle(int signal, void (*handler)(int), int flags = 0) {
  struct sigaction action = {};
  action.sa_handler = handler;
  action.sa_flags = flags;
  sigaction(signal, &action, nullptr);
}

}  // namespace

void CatchStops() {
  Handle(SIGINT, [](int) { gc::Post(gc::kInterrupt); });
  Handle(SIGALRM, [](int) { gc::Post(gc::kTimeout); });
  Handle(SIGPIPE, SIG_IGN);
  Handle(SIGXFSZ, SIG_IGN);
}

void StartTimer(double seconds) {
  constexpr int64_t kPerSecond = 1'000'000;
  const auto microseconds =
      static_cast<int64_t>(std::ceil(std::min(seconds, 1e8) * kPerSecond));
  // It repeats, to end a write that blocks after the first signal.
  const itimerval timer = {
      .it_interval = {0, seconds > 0 ? kPerSecond / 5 : 0},
      .it_value = {microseconds / kPerSecond, microseconds % kPerSecond}};
  setitimer(ITIMER_REAL, &timer, nullptr);
}

// This timer counts the processor's time, so it is still while input is
// awaited.
void AskForProgress() {
  Handle(SIGPROF, [](int) { gc::Post(gc::kProgress); }, SA_RESTART);
  constexpr timeval kInterval = {0, 250'000};
  const itimerval timer = {kInterval, kInterval};
  setitimer(ITIMER_PROF, &timer, nullptr);
}

void EndByInterrupt() {
  Handle(SIGINT, SIG_DFL);
  std::raise(SIGINT);
}

std::optional<size_t> ColumnsInForeground() {
  if (tcgetpgrp(STDERR_FILENO) != getpgrp()) return std::nullopt;
  winsize window = {};
  ioctl(STDERR_FILENO, TIOCGWINSZ, &window);
  return window.ws_col;
}

void DisconnectStandardFiles() {
  const int nothing = open("/dev/null", O_RDWR | O_CLOEXEC);
  for (const int file : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    dup2(nothing, file);
  }
}

std::string Deflate(std::string_view bytes) {
  uLongf size = compressBound(bytes.size());
  std::string packed(size, '\0');
  if (compress2(reinterpret_cast<Bytef*>(packed.data()), &size,
                reinterpret_cast<const Bytef*>(bytes.data()), bytes.size(),
                /*level=*/4) != Z_OK) {
    throw std::bad_alloc();
  }
  packed.resize(size);
  return packed;
}

}  // namespace funclang::sys
