// In WebAssembly the host edits the line, and keeps the history.

#include "tools/system/line_editor.h"

#include <utility>

#include "absl/strings/str_join.h"
#include "tools/system/wasm/reply.h"

extern "C" {
// `words` has one on each line. Gives the size of the reply, or else a NoLine.
[[clang::import_name("edit_line")]] int HostEditLine(const char* prompt,
                                                     size_t indent,
                                                     const char* words);
[[clang::import_name("remember_entry")]] void HostRememberEntry(
    const char* entry);
}

namespace funclang::sys {
namespace {

enum NoLine : int8_t { kCtrlC = -1, kCtrlD = -2, kHungUp = -3 };

class HostsEditor final : public LineEditor {
 public:
  explicit HostsEditor(Words words) : words_(std::move(words)) {}

  Line Read(const char* prompt, size_t indent) override {
    const int size =
        HostEditLine(prompt, indent, absl::StrJoin(words_(), "\n").c_str());
    if (size >= 0) return {.text = TakeReply(size)};
    return {.at_end = size != kCtrlC, .hung_up = size == kHungUp};
  }

  void Remember(const std::string& entry) override {
    if (!entry.empty()) HostRememberEntry(entry.c_str());
  }

 private:
  Words words_;
};

}  // namespace

std::unique_ptr<LineEditor> LineEditor::New(Words words) {
  return std::make_unique<HostsEditor>(std::move(words));
}

}  // namespace funclang::sys
