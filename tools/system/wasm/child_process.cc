// WebAssembly has no fork, but all of a module's state is in its memory. So the
// host copies that, runs the child to its end, and puts the copy back.

#include "tools/system/child_process.h"

#include <utility>

#include "absl/strings/str_split.h"
#include "tools/system/wasm/reply.h"

extern "C" {
// It calls run_child. The reply is all that was sent, and then why the child
// ended early, if it did.
[[clang::import_name("run_and_undo")]] size_t HostRunAndUndo(const void* body);
[[clang::import_name("send_to_parent")]] void HostSendToParent(
    const char* bytes, size_t size);
}

namespace funclang::sys {

using Body = std::function<void(const ChildProcess::Send&)>;

[[clang::export_name("run_child")]] void RunChild(const Body* body) {
  (*body)([](const std::string& line) {
    const std::string ended = line + "\n";
    HostSendToParent(ended.data(), ended.size());
  });
}

ChildProcess::ChildProcess(const Body& body)
    : channel_(0), unread_(TakeReply(HostRunAndUndo(&body))) {}

ChildProcess::~ChildProcess() = default;

size_t ChildProcess::MostAtOnce(uint64_t /*bytes_each*/) { return 1; }

ChildProcess* ChildProcess::WaitForAny(
    std::span<ChildProcess* const> children) {
  return children.front();
}

std::vector<std::string> ChildProcess::Read() {
  if (std::exchange(channel_, -1) < 0) return {};
  std::vector<std::string> lines = absl::StrSplit(unread_, '\n');
  accident_ = std::move(lines.back());
  lines.pop_back();
  return lines;
}

// Nothing can end a module from outside and leave its parent running.
void RunWithDeadline(double /*seconds*/, absl::FunctionRef<void()> work) {
  work();
}

}  // namespace funclang::sys
