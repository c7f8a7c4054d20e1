// Text in and out. Any wait here ends when a stop is requested, and a wait for
// input also when the run is to be suspended.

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
#include "interp/text/lexical.h"

namespace funclang {

Diagnostic CannotRead(const std::string& name, const std::string& reason);

class Input {
 public:
  // Text is decoded, and anything else is taken as it is.
  Input(int file, std::string name, bool is_text = true)
      : file_(file), name_(std::move(name)), is_text_(is_text) {}

  // What has arrived, up to and with the first line end. It waits only if
  // nothing has. Empty at the end of the input.
  Result<std::string> ReadSome();
  // Whether that would not wait.
  Result<bool> IsReady();
  // Without its line end. Nothing at the end of the input.
  Result<std::optional<std::string>> ReadLine();
  Result<std::string> ReadAll();

  // The same two for source text, which has no NUL, and only LF for line ends.
  Result<std::optional<std::string>> ReadSourceLine();
  Result<std::string> ReadSource();

  // Says that a CR was taken for a whole line end. It is not worth waiting to
  // see whether an LF belongs to it.
  void SkipLineFeed() { skips_line_feed_ = true; }

  bool HasLineReady() { return FindLineEnd(Held()) < Held().size(); }
  size_t lines_read() const { return lines_read_; }

 private:
  std::string_view Held();
  // Waits for more, or for the end of the input.
  Result<> Fill();
  // Takes what is held up to `end`, and the line end there, which it gives only
  // if `with_line_end`.
  std::string Take(size_t end, bool with_line_end);
  Diagnostic NotText() const;

  int file_;
  std::string name_;
  bool is_text_;
  Decoder decoder_;
  std::string text_;
  size_t start_ = 0;
  size_t lines_read_ = 0;
  bool ended_ = false;
  bool skips_line_feed_ = false;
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
