#include "tools/command/repl.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdint>
#include <new>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "gc/heap.h"
#include "interp/inspect/views.h"
#include "interp/session/stages.h"
#include "interp/text/lexical.h"
#include "interp/text/number_text.h"
#include "tools/command/entry_reader.h"
#include "tools/command/flags.h"
#include "tools/command/help.h"
#include "tools/command/state_views.h"
#include "tools/command/stepper.h"
#include "tools/command/terminal.h"
#include "tools/explore/page.h"

namespace funclang {
namespace {

constexpr auto kCommands = std::to_array<std::string_view>(
    {":help", ":load", ":time", ":expand", ":cps", ":step", ":explore", ":env",
     ":where", ":continue", ":quit"});

std::string Trim(const std::string& text) {
  return std::string(absl::StripAsciiWhitespace(text));
}

// Lives on the stack, where the collector sees its forms.
class Repl {
 public:
  Repl(Session& session, const Language* language, const Flags& flags,
       int status)
      : session_(session),
        language_(language),
        flags_(flags),
        reader_(session, [this] { return Completions(); }),
        status_(reader_.is_terminal() ? 0 : status) {}

  int Run() {
    if (reader_.is_terminal()) {
      Say(absl::StrCat("Funclang ", kVersion,
                       ". Type :help for help, and Ctrl-D to leave.\n"));
    }
    while (!done_) {
      const std::optional<std::string> line = Taken(reader_.ReadLine("$ "));
      try {
        if (line) TakeEntry(*line);
      } catch (const std::bad_alloc&) {
        Fail(session_.RecoverFromRefusal());
      }
    }
    return status_;
  }

 private:
  std::vector<std::string> Completions() {
    std::vector<std::string> words(kCommands.begin(), kCommands.end());
    for (const Symbol* name : session_.ModuleFor(language_)->Names()) {
      words.push_back(name->name());
    }
    return words;
  }

  void Say(const std::string& text) { session_.output().Write(text); }

  void Fail(const Diagnostic& diagnostic) {
    const int status = ReportFailure(session_, diagnostic);
    const Fault fault = diagnostic.fault;
    const bool ends_a_pipe = fault == Fault::kTimeout ||
                             fault == Fault::kInterrupted ||
                             fault == Fault::kOutputFull;
    if (fault == Fault::kExit || fault == Fault::kOutputFailed ||
        (ends_a_pipe && !reader_.is_terminal())) {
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
      status_ = ReportFailure(session_, session_.Explain(line.error()));
    } else {
      Fail(session_.Explain(line.error()));
    }
    return std::nullopt;
  }

  // Reads lines until the text is whole. Null if it is dropped or wrong.
  const Source* ReadSource(std::string text, Forms& forms) {
    const auto first_line = static_cast<uint32_t>(reader_.line_number());
    BracketCounter brackets(language_);
    for (text += '\n';;) {
      if (done_ || !brackets.IsOpenAfter(text)) {
        Result<const Source*> source =
            NewSource({.name = reader_.is_terminal() ? "<repl>" : "<stdin>",
                       .text = text,
                       .language = language_,
                       .first_line = first_line});
        if (!has_begun_) source = Session::InChosenLanguage(*source);
        if (source.ok()) language_ = (*source)->language;
        Result<Forms> read =
            source.ok() ? session_.Read(*source) : source.error();
        if (read.ok() || done_ || read.error().fault != Fault::kIncomplete) {
          Remember(text);
          if (!read.ok()) Fail(read.error());
          if (read.ok()) forms = std::move(*read);
          has_begun_ = has_begun_ || !forms.empty();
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
    StartTimer(flags_.timeout);
    session_.RenewOutputLimit();
  }

  void Show(Value value) {
    Result<> printed = session_.PrintValue(value);
    if (!printed.ok()) return Fail(printed.error());
    if (AnyContinuation::Is(value)) {
      Say(ShowContinuation(value));
    }
  }

  // False if the rest of the entry should not run.
  bool Conclude(Result<Value> value) {
    if (value.ok()) {
      Show(*value);
    } else if (value.error().fault == Fault::kInterrupted &&
               reader_.is_terminal() && session_.paused() != nullptr) {
      Say(absl::StrCat(
          "\nPaused at ", DescribePlace(value.error().span),
          ". :where shows the continuation, and :continue resumes it.\n"));
      return false;
    } else {
      Fail(value.error());
      const Fault fault = value.error().fault;
      if (fault == Fault::kTimeout || fault == Fault::kOutputFull) return false;
    }
    return !done_;
  }

  // The last of the forms is the next to run.
  void RunReversed(Forms forms, bool stop_at_error) {
    while (!forms.empty()) {
      Form* form = std::exchange(forms.back(), nullptr);
      forms.pop_back();
      const Continuation* before = session_.paused();
      Result<Value> value = session_.Run(form);
      const bool failed = !value.ok();
      if (Conclude(std::move(value)) && !(failed && stop_at_error)) continue;
      if (session_.paused() != before) after_pause_ = std::move(forms);
      return;
    }
  }

  void Evaluate(const std::string& text) {
    Forms forms;
    if (ReadSource(text, forms) == nullptr) return;
    std::ranges::reverse(forms);
    RunReversed(std::move(forms), /*stop_at_error=*/false);
  }

  void Load(std::string name) {
    if (name.size() > 1 && name.starts_with('"') && name.ends_with('"')) {
      name = name.substr(1, name.size() - 2);
    }
    const Language* by_ending = LanguageOfFile(name);
    Result<const Source*> source = session_.OpenForProgram(
        name, {}, by_ending == &kFunclang ? language_ : by_ending);
    Result<Forms> forms = source.ok() ? session_.Read(*source) : source.error();
    if (!forms.ok()) return Fail(forms.error());
    std::ranges::reverse(*forms);
    RunReversed(std::move(*forms), /*stop_at_error=*/true);
  }

  void Time(const std::string& text) {
    Forms forms;
    if (ReadSource(text, forms) == nullptr) return;
    std::ranges::reverse(forms);
    const auto start = std::chrono::steady_clock::now();
    const gc::Statistics before = gc::GetStatistics();
    RunReversed(std::move(forms), /*stop_at_error=*/true);
    const std::chrono::duration<double> taken =
        std::chrono::steady_clock::now() - start;
    Say(absl::StrFormat("time: %.3f s, collections: %d\n", taken.count(),
                        gc::GetStatistics().collections - before.collections));
  }

  void ShowAtStage(const std::string& text, Stage stage) {
    Forms forms;
    const Source* source = ReadSource(text, forms);
    if (source == nullptr) return;
    Result<std::string> shown = ShowStage(session_, source, stage);
    shown.ok() ? Say(*shown) : Fail(shown.error());
  }

  // Nothing if the entry is dropped or wrong. It ends at the first error.
  std::optional<Recording> Record(const std::string& text, bool show_values) {
    Forms forms;
    if (ReadSource(text, forms) == nullptr) return std::nullopt;
    if (forms.empty()) {
      Fail({.message = "There is nothing to run",
            .hint = "give an expression, as in :step (+ 1 (* 2 3))"});
      return std::nullopt;
    }
    session_.StartRecording(flags_.most_steps, session_.ModuleFor(language_));
    std::optional<Diagnostic> failure;
    try {
      for (auto form = forms.begin(); form != forms.end() && !failure; ++form) {
        Result<Value> value = session_.Run(*form);
        if (!value.ok()) failure = value.error();
        if (value.ok() && show_values) Show(*value);
      }
    } catch (const std::bad_alloc&) {
      failure = session_.RecoverFromRefusal();
    }
    Recording recording =
        session_.FinishRecording(failure ? &*failure : nullptr);
    if (failure) Fail(*failure);
    return recording;
  }

  // From a pipe, it shows every step.
  void Step(const std::string& text) {
    const std::optional<Recording> recording =
        Record(text, /*show_values=*/false);
    if (!recording || done_) return;
    if (!session_.output().at_line_start()) Say("\n");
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
    const std::optional<Recording> recording =
        Record(text, /*show_values=*/true);
    if (!recording) return;
    if (!flags_.explore && !session_.settings().allow_files) {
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
    Say(absl::StrCat(session_.output().at_line_start() ? "" : "\n", "Wrote ",
                     path, ", with ", FormatCount(recording->steps.size()),
                     " steps. Open it in a browser.\n"));
  }

  void Where() {
    if (session_.failure() != nullptr) {
      return Say(ShowFailure(*session_.failure()));
    }
    if (session_.paused() != nullptr) {
      return Say(ShowContinuation(session_.paused()));
    }
    Fail({.message = "No program is paused, and the last one had no error",
          .hint = "Ctrl-C pauses one that is running"});
  }

  void Continue() {
    if (session_.paused() == nullptr) {
      Fail({.message = "No program is paused",
            .hint = "Ctrl-C pauses one that is running"});
    } else if (Conclude(session_.Continue())) {
      RunReversed(std::exchange(after_pause_, {}), /*stop_at_error=*/true);
    }
  }

  bool IsBound(const std::string& word) {
    return session_.ModuleFor(language_)->Provide(Symbol::Intern(word)) !=
           nullptr;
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
    if (word == ":env") {
      return Say(ShowDefinitions(session_.ModuleFor(language_), rest));
    }
    if (word == ":help") {
      return Say(
          Help(session_.ModuleFor(language_->builtins == Builtins::kScheme
                                      ? language_
                                      : &kFunclang),
               rest));
    }
    if (word != ":quit") {
      return Fail(
          {.message = "Unknown command " + word, .hint = ":help lists them"});
    }
    done_ = true;
  }

  Session& session_;
  const Language* language_;
  bool has_begun_ = false;  // Until then, an entry may choose the language.
  const Flags& flags_;
  EntryReader reader_;
  int status_;
  std::string command_;  // That began this entry, for the history.
  Forms after_pause_;
  bool done_ = false;
};

}  // namespace

int RunRepl(Session& session, const Language* language, const Flags& flags,
            int status) {
  return Repl(session, language, flags, status).Run();
}

}  // namespace funclang
