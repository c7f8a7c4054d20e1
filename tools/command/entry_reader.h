// Reads the REPL's entries, from a terminal or a pipe. An entry goes on until
// its brackets close.

#ifndef TOOLS_COMMAND_ENTRY_READER_H_
#define TOOLS_COMMAND_ENTRY_READER_H_

#include <cstddef>
#include <memory>
#include <optional>
#include <string>

#include "interp/runner/runner.h"
#include "interp/text/lexical.h"
#include "tools/system/line_editor.h"

namespace funclang {

class EntryReader {
 public:
  EntryReader(Runner& runner, sys::LineEditor::Words words);

  bool is_terminal() const { return editor_ != nullptr; }
  // Whether the input is over, or Ctrl-D has just been typed.
  bool at_end() const { return at_end_; }
  // Of the line that was read last. One recalled from the history may be
  // several.
  size_t line_number() const { return line_number_; }

  // Nothing after Ctrl-C, or at the end.
  Result<std::optional<std::string>> ReadLine(const char* prompt,
                                              size_t indent = 0);
  // The next line of an entry that is unfinished. On a terminal it is indented,
  // and an attempt to leave or to get help is told what is unclosed.
  Result<std::optional<std::string>> ReadMore(const std::string& text,
                                              size_t first_line,
                                              const BracketCounter& brackets);
  void Remember(const std::string& entry);

 private:
  Runner& runner_;
  std::unique_ptr<sys::LineEditor> editor_;  // Null for a pipe.
  size_t line_number_ = 0;
  size_t next_line_number_ = 1;
  bool at_end_ = false;
  bool hung_up_ = false;
};

}  // namespace funclang

#endif  // TOOLS_COMMAND_ENTRY_READER_H_
