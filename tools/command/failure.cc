#include "tools/command/failure.h"

#include <cstdio>
#include <cstdlib>
#include <string>
#include <string_view>

#include "interp/system/system.h"

namespace funclang {
namespace {

constexpr int kInterruptedStatus = 130;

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

}  // namespace

int ReportFailure(const Diagnostic& diagnostic) {
  last_fault = diagnostic.fault;
  if (diagnostic.fault != Fault::kExit) {
    const bool color = sys::IsTerminal(sys::kStandardError) &&
                       Variable("NO_COLOR").empty() &&
                       Variable("TERM") != "dumb";
    const std::string text = Render(diagnostic, color);
    std::fwrite(text.data(), 1, text.size(), stderr);
  }
  return ExitStatus(diagnostic);
}

int ReportFailure(Runner& runner, const Diagnostic& diagnostic) {
  Output& output = runner.output();
  Result<> flushed = output.Flush();
  if (diagnostic.fault == Fault::kExit && !flushed.ok()) {
    return ReportFailure(runner.Explain(flushed.error()));
  }
  if (diagnostic.fault != Fault::kExit &&
      (!output.at_line_start() || diagnostic.fault == Fault::kInterrupted) &&
      sys::IsTerminal(sys::kStandardOutput)) {
    std::fputs("\n", stderr);
    output.NoteLineStart();
  }
  return ReportFailure(diagnostic);
}

bool IsForInterrupt(int status) {
  return status == kInterruptedStatus && last_fault == Fault::kInterrupted;
}

}  // namespace funclang
