// In WebAssembly the process is the host's. It keeps the timers and catches
// Ctrl-C, and the module learns of them when it polls.

#include "tools/system/process.h"

#include <cstdlib>

#include "tools/system/wasm/reply.h"

extern "C" {
// The C library's, which calls main with its arguments.
int __main_void();  // NOLINT(readability-identifier-naming)

[[clang::import_name("catch_stops")]] void HostCatchStops();
[[clang::import_name("start_timer")]] void HostStartTimer(double seconds);
[[clang::import_name("ask_for_progress")]] void HostAskForProgress();
[[clang::import_name("end_by_interrupt")]] void HostEndByInterrupt();
[[clang::import_name("terminal_columns")]] size_t HostTerminalColumns();
[[clang::import_name("disconnect_standard_files")]] void
HostDisconnectStandardFiles();
[[clang::import_name("deflate_bytes")]] size_t HostDeflateBytes(
    const char* bytes, size_t size);
}

namespace funclang::sys {

[[clang::export_name("run_main")]] void RunMain() { std::exit(__main_void()); }

void CatchStops() { HostCatchStops(); }

void StartTimer(double seconds) { HostStartTimer(seconds); }

void AskForProgress() { HostAskForProgress(); }

void EndByInterrupt() { HostEndByInterrupt(); }

std::optional<size_t> ColumnsInForeground() { return HostTerminalColumns(); }

void DisconnectStandardFiles() { HostDisconnectStandardFiles(); }

std::string Deflate(std::string_view bytes) {
  return TakeReply(HostDeflateBytes(bytes.data(), bytes.size()));
}

}  // namespace funclang::sys
