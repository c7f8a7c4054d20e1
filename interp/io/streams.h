// Text in and out. Any wait here ends when a stop is requested.

#ifndef INTERP_IO_STREAMS_H_
#define INTERP_IO_STREAMS_H_

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "interp/text/decoder.h"
#include "interp/text/diagnostic.h"

namespace funclang {

Diagnostic CannotRead(const std::string& name, const std::string& reason);

class Input {
 public:
  // Text is decoded, and anything else is taken as it is.
  Input(int file, std::string name, bool is_text = true)
      : file_(file), name_(std::move(name)), is_text_(is_text) {}

  // Without its line end. Nothing at the end of the input.
  Result<std::optional<std::string>> ReadLine();
  Result<std::string> ReadAll();

  bool HasLineReady() const {
    return text_.find('\n', start_) != std::string::npos;
  }
  size_t lines_read() const { return lines_read_; }

 private:
  Result<> Fill();

  int file_;
  std::string name_;
  bool is_text_;
  Decoder decoder_;
  std::string text_;
  size_t start_ = 0;
  size_t lines_read_ = 0;
  bool ended_ = false;
};

class Output {
 public:
  // To standard output if `sink` is empty.
  explicit Output(std::function<void(std::string_view)> sink);

  // False if the text could not be written, and then Flush says why.
  bool Write(std::string_view text);
  Result<> Flush();
  // Flushes if somebody may be watching.
  Result<> Show();

  bool at_line_start() const { return at_line_start_; }
  // After the user has typed a line.
  void NoteLineStart() { at_line_start_ = true; }

 private:
  bool Drain(std::string_view text);

  std::function<void(std::string_view)> sink_;
  std::string buffer_;
  bool is_terminal_;
  bool at_line_start_ = true;
  int error_ = 0;
};

}  // namespace funclang

#endif  // INTERP_IO_STREAMS_H_
