// Editing, history and completion at the prompt, by libedit.

#ifndef TOOLS_COMMAND_LINE_EDITOR_H_
#define TOOLS_COMMAND_LINE_EDITOR_H_

#include <histedit.h>

#include <cstddef>
#include <cstdio>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "tools/command/prompt_signals.h"

namespace funclang {

class LineEditor {
 public:
  struct Line {
    std::optional<std::string> text;  // Nothing after Ctrl-C or Ctrl-D.
    bool at_end = false;
    bool hung_up = false;  // Then the end is not only Ctrl-D.
  };

  // `words` gives all that Tab may complete to.
  explicit LineEditor(std::function<std::vector<std::string>()> words);
  LineEditor(const LineEditor&) = delete;
  LineEditor& operator=(const LineEditor&) = delete;
  ~LineEditor();

  // The line starts with `indent` spaces, unless text is being pasted.
  Line Read(const char* prompt, size_t indent);
  // Adds to the history, and to ~/.funclang_history.
  void Remember(const std::string& entry);

 private:
  static LineEditor& Of(EditLine* editor);
  static char* Prompt(EditLine* editor);
  static int ReadKey(EditLine* editor, wchar_t* key);
  static unsigned char OnTab(EditLine* editor, int key);
  unsigned char Complete();

  std::function<std::vector<std::string>()> words_;
  std::FILE* screen_;
  EditLine* editor_;
  History* history_;
  std::string history_file_;
  std::string prompt_;
  std::string indent_;
  bool hung_up_ = false;
  std::optional<PromptSignals> signals_;  // While a line is being read.
};

}  // namespace funclang

#endif  // TOOLS_COMMAND_LINE_EDITOR_H_
