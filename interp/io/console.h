// A program's standard input, output and error, and the limit on what it may
// print. What cannot finish because a stop is requested gives Fault::kStopped.

#ifndef INTERP_IO_CONSOLE_H_
#define INTERP_IO_CONSOLE_H_

#include <cstdint>
#include <functional>
#include <string_view>
#include <utility>

#include "interp/io/streams.h"
#include "interp/print/style.h"
#include "interp/runtime/value.h"
#include "interp/text/diagnostic.h"

namespace funclang {

class Console {
 public:
  using Sink = std::function<void(std::string_view)>;

  // With no sink, output goes to the process's own. `most_bytes` are for
  // standard output and error together.
  Console(Sink sink, uint64_t most_bytes);

  // To standard output.
  Result<> Write(Value value, PrintStyle style);
  Result<> WriteText(std::string_view text);
  // As at top level: on a line, unless it is unit.
  Result<> PrintValue(Value value, PrintStyle style);
  Result<> Flush() { return output_.Flush(); }

  // To standard error, after what the program has printed.
  Result<> WriteError(std::string_view text);
  // The same, for text that is not the program's and so does not count.
  void WriteAside(std::string_view text);

  // First shows what has been printed, if reading may have to wait.
  Result<Input*> StandardInput();

  // For whoever runs the program.
  Input& input() { return input_; }
  Output& output() { return output_; }
  void RenewLimit() { printed_bytes_ = 0; }
  // It is given the program's standard output too. An empty one ends that.
  void CopyTo(Sink copy) { copy_ = std::move(copy); }
  // Says that a status line is showing. It is erased before the next use.
  void NoteStatusLine(std::function<void()> erase) {
    erase_status_line_ = std::move(erase);
  }
  void EraseStatusLine();

 private:
  // As much of the text as the limit still allows.
  std::string_view Allowed(std::string_view text);
  bool is_full() const { return printed_bytes_ > most_bytes_; }
  Diagnostic Full() const;
  bool Emit(std::string_view text);  // To standard output.

  Input input_;
  Output output_;
  const uint64_t most_bytes_;
  uint64_t printed_bytes_ = 0;
  Sink copy_;
  std::function<void()> erase_status_line_;
};

}  // namespace funclang

#endif  // INTERP_IO_CONSOLE_H_
