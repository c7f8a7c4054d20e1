#include "tools/command/repl.h"

#include <array>
#include <optional>
#include <tuple>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "gc/duration.h"
#include "tools/command/help.h"

namespace funclang {
namespace {

constexpr auto kCommands = std::to_array<std::string_view>(
    {":help", ":load", ":time", ":expand", ":cps", ":step", ":explore", ":env",
     ":where", ":continue", ":quit"});

constexpr const char* kStartOfHelp =
    R"(Type an expression, such as (+ 1 2). It may run over several lines.

  :help NAME     what a name means, as in :help foldr
  :load FILE     run a file and print its values (so does: run FILE)
  :time EXPR     run it, and say how long it took
  :expand EXPR   show it with its macros expanded
  :cps EXPR      show it, or a function by name, in continuation-passing style
  :env           list your definitions
  :where         show what was waiting at the last error, or at the pause
  :continue      resume the paused program
  :step EXPR     go through it a step at a time
)";

constexpr Runner::Shown kShown = Runner::Shown::kValueAndContinuation;

std::string Trim(const std::string& text) {
  return std::string(absl::StripAsciiWhitespace(text));
}

}  // namespace

Repl::Repl(Runner& runner, const Language* language, const Flags& flags,
           const Wording& wording)
    : runner_(runner), language_(language), flags_(flags), wording_(wording) {}

std::vector<std::string> Repl::Completions() {
  std::vector<std::string> words = runner_.Names(language_);
  words.insert(words.end(), kCommands.begin(), kCommands.end());
  return words;
}

// Reads lines until the text is whole. Null if it is dropped or wrong.
const Source* Repl::ReadSource(std::string text, Program& program) {
  const auto first_line = static_cast<uint32_t>(line_number());
  BracketCounter brackets(language_);
  text += '\n';
  for (More more = More::kAdded; more != More::kDropped;
       more = ReadMore(text, first_line, brackets)) {
    const bool is_all = more == More::kNoMore || is_over();
    if (!is_all && brackets.IsOpenAfter(text)) continue;
    Result<const Source*> source =
        NewSource({.name = is_interactive() ? "<repl>" : "<stdin>",
                   .text = text,
                   .language = language_,
                   .first_line = first_line});
    if (!has_begun_) source = Runner::InChosenLanguage(*source);
    if (source.ok()) language_ = (*source)->language;
    Result<Program> read = source.ok() ? runner_.Read(*source) : source.error();
    if (read.ok() || is_all || read.error().fault != Fault::kIncomplete) {
      NoteEntry(std::exchange(command_, "") + text);
      if (!read.ok()) Fail(read.error());
      if (read.ok()) program = *read;
      has_begun_ = has_begun_ || !program.empty();
      return read.ok() ? *source : nullptr;
    }
  }
  return nullptr;
}

bool Repl::HasPaused(const Diagnostic& failure) const {
  return failure.fault == Fault::kInterrupted && is_interactive() &&
         runner_.is_paused();
}

Result<> Repl::Conclude(Result<> ran) {
  return runner_.Then(std::move(ran), [this](Result<> ended) {
    if (!ended.ok()) {
      HasPaused(ended.error()) ? TellOfPause(ended.error().span)
                               : Fail(ended.error());
    }
    return Result<>();
  });
}

// Tells of the failure. The forms after it are to run too, unless it met a
// limit that they share.
bool Repl::GoesOnAfter(const Diagnostic& failure) {
  std::ignore = Conclude(failure);
  return !is_over() && !HasPaused(failure) && failure.fault != Fault::kExit &&
         failure.fault != Fault::kTimeout &&
         failure.fault != Fault::kOutputFull;
}

Result<> Repl::Evaluate(const std::string& text) {
  Program program;
  if (ReadSource(text, program) == nullptr) return {};
  return runner_.Then(runner_.Run(program, kShown,
                                  [this](const Diagnostic& failure) {
                                    return GoesOnAfter(failure);
                                  }),
                      [](const Result<>& /*told*/) { return Result<>(); });
}

Result<> Repl::Load(std::string name) {
  if (name.size() > 1 && name.starts_with('"') && name.ends_with('"')) {
    name = name.substr(1, name.size() - 2);
  }
  const Language* by_ending = LanguageOfFile(name);
  Result<const Source*> source =
      runner_.OpenToLoad(name, by_ending == &kFunclang ? language_ : by_ending);
  if (source.ok()) return Conclude(runner_.Run(*source, kShown));
  Fail(source.error());
  return {};
}

// Out of line, so that no count of bytes stays on the stack during the run.
[[gnu::noinline]] size_t Repl::Collections() const {
  return runner_.statistics().collections;
}

Result<> Repl::Time(const std::string& text) {
  Program program;
  if (ReadSource(text, program) == nullptr) return {};
  const auto start = gc::Duration::Now();
  const size_t before = Collections();
  return runner_.Then(
      Conclude(runner_.Run(program, kShown)),
      [this, start, before](Result<> ran) {
        Say(absl::StrFormat("time: %.3f s, collections: %d\n",
                            gc::Duration::Since(start).InSeconds(),
                            Collections() - before));
        return ran;
      });
}

Result<> Repl::ShowAtStage(const std::string& text, Stage stage) {
  Program program;
  const Source* source = ReadSource(text, program);
  if (source == nullptr) return {};
  Result<std::string> shown = runner_.ShowStage(source, stage);
  shown.ok() ? Say(*shown) : Fail(shown.error());
  return {};
}

Result<> Repl::RecordEntry(const std::string& text, Viewer viewer) {
  Program program;
  if (ReadSource(text, program) == nullptr) return {};
  if (program.empty()) {
    Fail({.message = "There is nothing to run",
          .hint = "give an expression, as in :step (+ 1 (* 2 3))"});
    return {};
  }
  return Record(program,
                viewer == Viewer::kStep ? Runner::Shown::kNothing : kShown,
                viewer);
}

Result<> Repl::Record(Program program, Runner::Shown shown, Viewer viewer) {
  runner_.StartRecording(flags_.most_steps, WhenFull::kPause, language_);
  const auto finish = [this, viewer](Result<> ran) {
    const Recording recording =
        runner_.FinishRecording(ran.ok() ? nullptr : &ran.error());
    if (recording.is_paused) {
      Say(absl::StrCat(runner_.output().at_line_start() ? "" : "\n",
                       "The recording is full, so the run is paused at ",
                       DescribePlace(ran.error().span),
                       ".\n:continue runs the rest, with no steps.\n"));
    } else if (!ran.ok()) {
      Fail(ran.error());
    }
    Show(recording, viewer);
    return Result<>();
  };
  return runner_.Then(
      runner_.Guard([&] { return runner_.Run(program, shown); }), finish);
}

void Repl::FailForWantOfPause(const std::string& message) {
  Fail({.message = message,
        .hint =
            std::string(wording_.pause_key) + " pauses one that is running"});
}

Result<> Repl::Continue() {
  if (!runner_.is_paused()) {
    FailForWantOfPause("No program is paused");
    return {};
  }
  return runner_.Then(runner_.Continue(kShown), [this](Result<> ran) {
    return ran.ok() || GoesOnAfter(ran.error())
               ? Conclude(runner_.RunAfterPause())
               : Result<>();
  });
}

// For the commands that run nothing.
void Repl::Answer(const std::string& command, const std::string& operand) {
  if (command == ":where") {
    const std::optional<std::string> where = runner_.Where();
    where ? Say(*where)
          : FailForWantOfPause(
                "No program is paused, and the last one had no error");
  } else if (command == ":env") {
    Say(runner_.Definitions(language_, operand));
  } else if (command == ":help") {
    Say(operand.empty() || operand.starts_with(':')
            ? kStartOfHelp + std::string(wording_.end_of_help)
            : Help(runner_, language_, operand));
  } else if (command == ":quit") {
    Quit();
  } else {
    Fail({.message = "Unknown command " + command, .hint = ":help lists them"});
  }
}

bool Repl::IsBound(const std::string& word) {
  return runner_.IsBound(language_, word);
}

Result<> Repl::TakeEntry(const std::string& line) {
  const std::string trimmed = Trim(line);
  const std::string word = trimmed.substr(0, trimmed.find_first_of(" \t\n"));
  const std::string rest = Trim(trimmed.substr(word.size()));
  if (is_interactive() &&
      (trimmed == "exit" ||
       ((trimmed == "quit" || trimmed == "help") && !IsBound(trimmed)))) {
    Say(":help lists the commands. " + std::string(wording_.how_to_leave) +
        "\n");
    return {};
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
  if (word == ":step") return RecordEntry(rest, Viewer::kStep);
  if (word == ":explore") return RecordEntry(rest, Viewer::kExplore);
  NoteEntry(std::exchange(command_, "") + rest);
  if (word == ":load" || runs_file) return Load(rest);
  if (word == ":continue") return Continue();
  Answer(word, rest);
  return {};
}

}  // namespace funclang
