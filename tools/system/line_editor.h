// Editing, history and completion at the prompt.

#ifndef TOOLS_SYSTEM_LINE_EDITOR_H_
#define TOOLS_SYSTEM_LINE_EDITOR_H_

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace funclang::sys {

class LineEditor {
 public:
  struct Line {
    std::optional<std::string> text;  // Nothing after Ctrl-C or Ctrl-D.
    bool at_end = false;
    bool hung_up = false;  // Then the end is not only Ctrl-D.
  };
  // Gives all that Tab may complete to.
  using Words = std::function<std::vector<std::string>()>;

  // Standard input must be a terminal.
  static std::unique_ptr<LineEditor> New(Words words);
  virtual ~LineEditor() = default;

  // The line starts with `indent` spaces, unless text is being pasted. If the
  // first key is a space or a tab, it takes their place.
  virtual Line Read(const char* prompt, size_t indent) = 0;
  // Adds to the history, and to ~/.funclang_history.
  virtual void Remember(const std::string& entry) = 0;
};

}  // namespace funclang::sys

#endif  // TOOLS_SYSTEM_LINE_EDITOR_H_
