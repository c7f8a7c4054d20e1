// What the REPL does with an entry: it runs it, or obeys a command such as
// :where. A subclass is the terminal, which reads entries and shows failures.

#ifndef TOOLS_COMMAND_REPL_H_
#define TOOLS_COMMAND_REPL_H_

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "interp/runner/runner.h"
#include "interp/text/lexical.h"
#include "interp/text/source.h"
#include "tools/command/flags.h"

namespace funclang {

// It must live where the collector sees its language. Its methods tell of each
// failure themselves, so what they give is at worst Fault::kSuspended.
class Repl {
 public:
  // The parts of messages that depend on the terminal.
  struct Wording {
    std::string_view pause_key;
    std::string_view how_to_leave;
    std::string_view end_of_help;
  };

  Repl(Runner& runner, const Language* language, const Flags& flags,
       const Wording& wording);
  Repl(const Repl&) = delete;
  Repl& operator=(const Repl&) = delete;
  virtual ~Repl() = default;

  // `line` begins the entry, and may be all of it.
  Result<> TakeEntry(const std::string& line);
  // Tells of a failure or a pause, once the run has ended.
  Result<> Conclude(Result<> ran);
  std::vector<std::string> Completions();

 protected:
  enum class More : uint8_t { kAdded, kDropped, kNoMore };
  // The command that asked for a recording.
  enum class Viewer : uint8_t { kStep, kExplore };

  // Runs it up to the first failure, and has the terminal show the steps.
  Result<> Record(Program program, Runner::Shown shown, Viewer viewer);
  void Say(const std::string& text) { runner_.output().Write(text); }

  Runner& runner() const { return runner_; }
  const Flags& flags() const { return flags_; }

 private:
  // False for a pipe, where nobody could continue a program that was paused.
  virtual bool is_interactive() const = 0;
  // Whether nothing more is to be run.
  virtual bool is_over() const = 0;
  // Of the line that was read last.
  virtual size_t line_number() const = 0;
  // Adds a line to an entry that is unfinished.
  virtual More ReadMore(std::string& text, size_t first_line,
                        const BracketCounter& brackets) = 0;
  // Hears the whole of an entry, just before it is obeyed.
  virtual void NoteEntry(const std::string& entry) = 0;
  virtual void Fail(const Diagnostic& diagnostic) = 0;
  virtual void TellOfPause(const Span& place) = 0;
  virtual void Show(const Recording& recording, Viewer viewer) = 0;
  virtual void Quit() = 0;

  const Source* ReadSource(std::string text, Program& program);
  bool HasPaused(const Diagnostic& failure) const;
  bool GoesOnAfter(const Diagnostic& failure);
  size_t Collections() const;
  bool IsBound(const std::string& word);
  void FailForWantOfPause(const std::string& message);

  Result<> Evaluate(const std::string& text);
  Result<> Load(std::string name);
  Result<> Time(const std::string& text);
  Result<> ShowAtStage(const std::string& text, Stage stage);
  Result<> RecordEntry(const std::string& text, Viewer viewer);
  Result<> Continue();
  void Answer(const std::string& command, const std::string& operand);

  Runner& runner_;
  const Language* language_;
  bool has_begun_ = false;  // Until then, an entry may choose the language.
  const Flags& flags_;
  const Wording& wording_;
  std::string command_;  // That began this entry, for the history.
};

}  // namespace funclang

#endif  // TOOLS_COMMAND_REPL_H_
