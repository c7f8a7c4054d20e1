#include "tools/command/terminal.h"

#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <csignal>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <string_view>

#include "gc/safepoint.h"

namespace funclang {
namespace {

constexpr int kInterruptedStatus = 128 + SIGINT;

Fault last_fault = Fault::kExit;

std::string_view Variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

int ExitStatus(const Diagnostic& diagnostic) {
  switch (diagnostic.fault) {
    case Fault::kExit:
      return diagnostic.exit_status;
    case Fault::kUnreadable:
      return 2;
    case Fault::kNesting:
    case Fault::kHeapFull:
    case Fault::kTimeout:
    case Fault::kOutputFull:
      return 3;
    case Fault::kInterrupted:
      return kInterruptedStatus;
    default:
      return 1;
  }
}

// Without SA_RESTART, so that a blocked read or write returns.
void Handle(int signal, void (*handler)(int)) {
  struct sigaction action = {};
  action.sa_handler = handler;
  sigaction(signal, &action, nullptr);
}

}  // namespace

int ReportFailure(const Diagnostic& diagnostic) {
  last_fault = diagnostic.fault;
  if (diagnostic.fault != Fault::kExit) {
    const bool color = isatty(STDERR_FILENO) != 0 &&
                       Variable("NO_COLOR").empty() &&
                       Variable("TERM") != "dumb";
    const std::string text = Render(diagnostic, color);
    std::fwrite(text.data(), 1, text.size(), stderr);
  }
  return ExitStatus(diagnostic);
}

int ReportFailure(Session& session, const Diagnostic& diagnostic) {
  Output& output = session.output();
  Result<> flushed = output.Flush();
  if (diagnostic.fault == Fault::kExit && !flushed.ok()) {
    return ReportFailure(session.Explain(flushed.error()));
  }
  if (diagnostic.fault != Fault::kExit &&
      (!output.at_line_start() || diagnostic.fault == Fault::kInterrupted) &&
      isatty(STDOUT_FILENO) != 0) {
    std::fputs("\n", stderr);
    output.NoteLineStart();
  }
  return ReportFailure(diagnostic);
}

void EndBySignalIfInterrupted(int status) {
  if (status != kInterruptedStatus || last_fault != Fault::kInterrupted) return;
  Handle(SIGINT, SIG_DFL);
  std::raise(SIGINT);
}

void InstallSignalHandlers() {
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

}  // namespace funclang
