#include "tools/command/status_line.h"

#include <cstdio>
#include <cstdlib>
#include <optional>
#include <string>
#include <string_view>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "interp/system/system.h"
#include "interp/text/number_text.h"
#include "interp/text/unicode.h"
#include "tools/system/process.h"

namespace funclang {

std::string StatusOf(const Progress& progress) {
  std::string line =
      absl::StrFormat("%.0f s, %s, depth %s", progress.seconds,
                      FormatSize(progress.bytes), FormatCount(progress.depth));
  if (!progress.function.empty()) {
    absl::StrAppend(&line, progress.repeats ? ", " : ", in ", progress.function,
                    progress.repeats ? " repeats" : "");
  }
  return line;
}

bool CanShowStatusLine() {
  const char* terminal = std::getenv("TERM");
  return sys::IsTerminal(sys::kStandardError) &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

void ShowStatusLine(const std::string& text, bool below_cursor) {
  const std::optional<size_t> columns = sys::ColumnsInForeground();
  if (!columns) return;
  // If it wrapped, only its last row would be cleared.
  const std::string line =
      "\r\033[K" + Abbreviate(text, (*columns > 8 ? *columns : 80) - 4);
  // Down and up makes sure of a row beneath, and then the cursor is saved and
  // put back. Otherwise it waits at the start, where whatever is typed will
  // cover the line.
  std::fputs(
      (below_cursor ? "\033D\033M\0337\033D" + line + "\0338" : line + "\r")
          .c_str(),
      stderr);
}

void OfferStatusLine(Settings& settings) {
  if (!sys::IsTerminal(sys::kStandardOutput) || !CanShowStatusLine()) return;
  settings.show_progress = [below = false](const Progress* progress) mutable {
    if (progress != nullptr) below = progress->mid_line;
    ShowStatusLine(
        progress != nullptr ? StatusOf(*progress) + ". Ctrl-C interrupts." : "",
        below);
  };
  sys::AskForProgress();
}

}  // namespace funclang
