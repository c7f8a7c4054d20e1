#include "tools/command/repl.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "gc/duration.h"
#include "interp/text/lexical.h"
#include "interp/text/number_text.h"
#include "tools/command/entry_reader.h"
#include "tools/command/failure.h"
#include "tools/command/flags.h"
#include "tools/command/help.h"
#include "tools/command/stepper.h"
#include "tools/explore/page.h"
#include "tools/system/process.h"

namespace funclang {
namespace {

constexpr auto kCommands = std::to_array<std::string_view>(
    {":help", ":load", ":time", ":expand", ":cps", ":step", ":explore", ":env",
     ":where", ":continue", ":quit"});

constexpr Runner::Shown kShown = Runner::Shown::kValueAndContinuation;

std::string Trim(const std::string& text) {
  return std::string(absl::StripAsciiWhitespace(text));
}

// Lives on the stack, where the collector sees its language.
class Repl {
 public:
  Repl(Runner& runner, const Language* language, const Flags& flags, int status)
      : runner_(runner),
        language_(language),
        flags_(flags),
        reader_(runner, [this] { return Completions(); }),
        status_(reader_.is_terminal() ? 0 : status) {}

  int Run() {
    if (reader_.is_terminal()) {
      Say(absl::StrCat("Funclang ", kVersion,
                       ". Type :help for help, and Ctrl-D to leave.\n"));
    }
    while (!done_) {
      const std::optional<std::string> line = Taken(reader_.ReadLine("$ "));
      if (!line) continue;
      Conclude(runner_.Guard([&] {
        TakeEntry(*line);
        return Result<>();
      }));
    }
    return status_;
  }

 private:
  std::vector<std::string> Completions() {
    std::vector<std::string> words = runner_.Names(language_);
    words.insert(words.end(), kCommands.begin(), kCommands.end());
    return words;
  }

  void Say(const std::string& text) { runner_.output().Write(text); }

  void Fail(const Diagnostic& diagnostic) {
    const int status = ReportFailure(runner_, diagnostic);
    const Fault fault = diagnostic.fault;
    if (fault == Fault::kExit || fault == Fault::kOutputFailed ||
        (EndsPipe(fault) && !reader_.is_terminal())) {
      done_ = true;
      status_ = status;
    } else if (!reader_.is_terminal()) {
      status_ = std::max(status_, fault == Fault::kUnreadable ? 1 : status);
    }
  }

  // Nothing if the entry is dropped, or at the end, which sets `done_`.
  std::optional<std::string> Taken(Result<std::optional<std::string>> line) {
    done_ = reader_.at_end();
    if (line.ok()) return std::move(*line);
    if (done_) {
      status_ = ReportFailure(runner_, runner_.Explain(line.error()));
    } else {
      Fail(runner_.Explain(line.error()));
    }
    return std::nullopt;
  }

  // Reads lines until the text is whole. Null if it is dropped or wrong.
  const Source* ReadSource(std::string text, Program& program) {
    const auto first_line = static_cast<uint32_t>(reader_.line_number());
    BracketCounter brackets(language_);
    for (text += '\n';;) {
      if (done_ || !brackets.IsOpenAfter(text)) {
        Result<const Source*> source =
            NewSource({.name = reader_.is_terminal() ? "<repl>" : "<stdin>",
                       .text = text,
                       .language = language_,
                       .first_line = first_line});
        if (!has_begun_) source = Runner::InChosenLanguage(*source);
        if (source.ok()) language_ = (*source)->language;
        Result<Program> read =
            source.ok() ? runner_.Read(*source) : source.error();
        if (read.ok() || done_ || read.error().fault != Fault::kIncomplete) {
          Remember(text);
          if (!read.ok()) Fail(read.error());
          if (read.ok()) program = *read;
          has_begun_ = has_begun_ || !program.empty();
          return read.ok() ? *source : nullptr;
        }
      }
      const std::optional<std::string> line =
          Taken(reader_.ReadMore(text, first_line, brackets));
      if (line) text += *line + "\n";
      if (!line && !done_) return nullptr;
    }
  }

  void Remember(const std::string& text) {
    reader_.Remember(std::exchange(command_, "") + text);
    if (!reader_.is_terminal()) return;
    sys::StartTimer(flags_.timeout);
    runner_.RenewOutputLimit();
  }

  bool HasPaused(const Diagnostic& failure) const {
    return failure.fault == Fault::kInterrupted && reader_.is_terminal() &&
           runner_.is_paused();
  }

  void Conclude(Result<> ran) {
    if (ran.ok()) return;
    if (!HasPaused(ran.error())) return Fail(ran.error());
    Say(absl::StrCat(
        "\nPaused at ", DescribePlace(ran.error().span),
        ". :where shows the continuation, and :continue resumes it.\n"));
  }

  // Tells of the failure. The forms after it are to run too, unless it met a
  // limit that they share.
  bool GoesOnAfter(const Diagnostic& failure) {
    Conclude(failure);
    return !done_ && !HasPaused(failure) && failure.fault != Fault::kTimeout &&
           failure.fault != Fault::kOutputFull;
  }

  void Evaluate(const std::string& text) {
    Program program;
    if (ReadSource(text, program) == nullptr) return;
    std::ignore = runner_.Run(
        program, kShown,
        [this](const Diagnostic& failure) { return GoesOnAfter(failure); });
  }

  void Load(std::string name) {
    if (name.size() > 1 && name.starts_with('"') && name.ends_with('"')) {
      name = name.substr(1, name.size() - 2);
    }
    const Language* by_ending = LanguageOfFile(name);
    Result<const Source*> source = runner_.OpenToLoad(
        name, by_ending == &kFunclang ? language_ : by_ending);
    source.ok() ? Conclude(runner_.Run(*source, kShown)) : Fail(source.error());
  }

  // Out of line, so that no count of bytes stays on the stack during the run.
  [[gnu::noinline]] size_t Collections() const {
    return runner_.statistics().collections;
  }

  void Time(const std::string& text) {
    Program program;
    if (ReadSource(text, program) == nullptr) return;
    const auto start = gc::Duration::Now();
    const size_t before = Collections();
    Conclude(runner_.Run(program, kShown));
    Say(absl::StrFormat("time: %.3f s, collections: %d\n",
                        gc::Duration::Since(start).InSeconds(),
                        Collections() - before));
  }

  void ShowAtStage(const std::string& text, Stage stage) {
    Program program;
    const Source* source = ReadSource(text, program);
    if (source == nullptr) return;
    Result<std::string> shown = runner_.ShowStage(source, stage);
    shown.ok() ? Say(*shown) : Fail(shown.error());
  }

  // Nothing if the entry is dropped or wrong. It ends at the first error.
  std::optional<Recording> Record(const std::string& text,
                                  Runner::Shown shown) {
    Program program;
    if (ReadSource(text, program) == nullptr) return std::nullopt;
    if (program.empty()) {
      Fail({.message = "There is nothing to run",
            .hint = "give an expression, as in :step (+ 1 (* 2 3))"});
      return std::nullopt;
    }
    runner_.StartRecording(flags_.most_steps, WhenFull::kPause, language_);
    Result<> ran = runner_.Guard([&] { return runner_.Run(program, shown); });
    Recording recording =
        runner_.FinishRecording(ran.ok() ? nullptr : &ran.error());
    if (recording.is_paused) {
      Say(absl::StrCat(runner_.output().at_line_start() ? "" : "\n",
                       "The recording is full, so the run is paused at ",
                       DescribePlace(ran.error().span),
                       ".\n:continue runs the rest, with no steps.\n"));
    } else if (!ran.ok()) {
      Fail(ran.error());
    }
    return recording;
  }

  // From a pipe, it shows every step.
  void Step(const std::string& text) {
    const std::optional<Recording> recording =
        Record(text, Runner::Shown::kNothing);
    if (!recording || done_) return;
    if (!runner_.output().at_line_start()) Say("\n");
    if (reader_.is_terminal()) Say(Stepper::kKeys);
    for (Stepper stepper(*recording); !stepper.done();) {
      Say(stepper.Show());
      Result<std::optional<std::string>> typed =
          reader_.is_terminal() ? reader_.ReadLine("step> ")
                                : std::optional<std::string>("");
      if (!typed.ok() || !typed->has_value()) return;
      if (!stepper.Obey(Trim(**typed))) Say(Stepper::kKeys);
    }
  }

  void Explore(const std::string& text) {
    const std::optional<Recording> recording = Record(text, kShown);
    if (!recording) return;
    if (!flags_.explore && !flags_.settings.allow_files) {
      return Fail({.message = "Cannot write the page: --no-files is on",
                   .hint = "--explore=PAGE names one that may be written"});
    }
    std::string path = flags_.explore.value_or("run.html");
    for (int number = 2; !flags_.explore && !MayOverwrite(path); ++number) {
      path = absl::StrCat("run-", number, ".html");
    }
    if (Result<> written = WritePage(*recording, path); !written.ok()) {
      return Fail(written.error());
    }
    Say(absl::StrCat(runner_.output().at_line_start() ? "" : "\n", "Wrote ",
                     path, ", with ", FormatCount(recording->steps.size()),
                     " steps. Open it in a browser.\n"));
  }

  void Where() {
    if (const auto where = runner_.Where()) return Say(*where);
    Fail({.message = "No program is paused, and the last one had no error",
          .hint = "Ctrl-C pauses one that is running"});
  }

  void Continue() {
    if (!runner_.is_paused()) {
      return Fail({.message = "No program is paused",
                   .hint = "Ctrl-C pauses one that is running"});
    }
    Result<> ran = runner_.Continue(kShown);
    if (ran.ok() || GoesOnAfter(ran.error())) Conclude(runner_.RunAfterPause());
  }

  bool IsBound(const std::string& word) {
    return runner_.IsBound(language_, word);
  }

  void TakeEntry(const std::string& line) {
    const std::string trimmed = Trim(line);
    const std::string word = trimmed.substr(0, trimmed.find_first_of(" \t\n"));
    const std::string rest = Trim(trimmed.substr(word.size()));
    if (reader_.is_terminal() &&
        (trimmed == "exit" ||
         ((trimmed == "quit" || trimmed == "help") && !IsBound(trimmed)))) {
      return Say(":help lists the commands. :quit or Ctrl-D leaves.\n");
    }
    const bool runs_file =
        word == "run" && !rest.empty() && !IsOpener(rest[0]) &&
        (rest.find('.') != std::string::npos || !IsBound(word));
    if (!runs_file && (!word.starts_with(':') || IsBound(word))) {
      return Evaluate(line);
    }

    command_ = word + " ";
    if (word == ":time") return Time(rest);
    if (word == ":expand") return ShowAtStage(rest, Stage::kExpanded);
    if (word == ":cps") return ShowAtStage(rest, Stage::kBriefCps);
    if (word == ":step") return Step(rest);
    if (word == ":explore") return Explore(rest);
    Remember(rest);
    if (word == ":load" || runs_file) return Load(rest);
    if (word == ":where") return Where();
    if (word == ":continue") return Continue();
    if (word == ":env") return Say(runner_.Definitions(language_, rest));
    if (word == ":help") return Say(Help(runner_, language_, rest));
    if (word != ":quit") {
      return Fail(
          {.message = "Unknown command " + word, .hint = ":help lists them"});
    }
    done_ = true;
  }

  Runner& runner_;
  const Language* language_;
  bool has_begun_ = false;  // Until then, an entry may choose the language.
  const Flags& flags_;
  EntryReader reader_;
  int status_;
  std::string command_;  // That began this entry, for the history.
  bool done_ = false;
};

}  // namespace

int RunRepl(Runner& runner, const Language* language, const Flags& flags,
            int status) {
  return Repl(runner, language, flags, status).Run();
}

}  // namespace funclang
