#include "tools/command/status_line.h"

#include <sys/ioctl.h>
#include <sys/time.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <string_view>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "gc/safepoint.h"
#include "interp/text/number_text.h"
#include "interp/text/unicode.h"

namespace funclang {
namespace {

std::string StatusOf(const Progress& progress) {
  std::string line =
      absl::StrFormat("%.0f s, %s, depth %s", progress.seconds,
                      FormatSize(progress.bytes), FormatCount(progress.depth));
  if (!progress.function.empty()) {
    absl::StrAppend(&line, progress.repeats ? ", " : ", in ", progress.function,
                    progress.repeats ? " repeats" : "");
  }
  return line + ". Ctrl-C interrupts.";
}

}  // namespace

bool CanShowStatusLine() {
  const char* terminal = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

void ShowStatusLine(const std::string& text, bool below_cursor) {
  if (tcgetpgrp(STDERR_FILENO) != getpgrp()) return;
  // If it wrapped, only its last row would be cleared.
  winsize window = {};
  const bool sized =
      ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 8;
  const std::string line =
      "\r\033[K" + Abbreviate(text, (sized ? window.ws_col : 80) - 4);
  // Down and up makes sure of a row beneath, and then the cursor is saved and
  // put back. Otherwise it waits at the start, where whatever is typed will
  // cover the line.
  std::fputs(
      (below_cursor ? "\033D\033M\0337\033D" + line + "\0338" : line + "\r")
          .c_str(),
      stderr);
}

void OfferStatusLine(Settings& settings) {
  if (isatty(STDOUT_FILENO) == 0 || !CanShowStatusLine()) return;
  settings.show_progress = [below = false](const Progress* progress) mutable {
    if (progress != nullptr) below = progress->mid_line;
    ShowStatusLine(progress != nullptr ? StatusOf(*progress) : "", below);
  };
  // This timer counts the processor's time, so it is still while input is
  // awaited.
  struct sigaction action = {};
  action.sa_handler = [](int) { gc::Post(gc::kProgress); };
  action.sa_flags = SA_RESTART;
  sigaction(SIGPROF, &action, nullptr);
  constexpr timeval kInterval = {0, 250'000};
  const itimerval timer = {kInterval, kInterval};
  setitimer(ITIMER_PROF, &timer, nullptr);
}

}  // namespace funclang
