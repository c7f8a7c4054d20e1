#include "tools/command/repl.h"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdint>
#include <memory>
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
#include "gc/safepoint.h"
#include "interp/inspect/views.h"
#include "interp/session/stages.h"
#include "interp/text/lexical.h"
#include "tools/command/flags.h"
#include "tools/command/help.h"
#include "tools/command/line_editor.h"
#include "tools/command/terminal.h"

namespace funclang {
namespace {

constexpr size_t kMostFramesShown = 20;

constexpr std::array<std::string_view, 8> kCommands = {
    ":help", ":load",  ":time",     ":expand",
    ":cps",  ":where", ":continue", ":quit"};

std::string Trim(const std::string& text) {
  return std::string(absl::StripAsciiWhitespace(text));
}

// Lives on the stack, where the collector sees its forms.
class Repl {
 public:
  Repl(Session& session, const Language* language, double timeout, int status)
      : session_(session),
        language_(language),
        timeout_(timeout),
        status_(status) {
    if (isatty(STDIN_FILENO) == 0) return;
    editor_ = std::make_unique<LineEditor>([this] { return Completions(); });
    status_ = 0;
  }

  int Run() {
    if (editor_ != nullptr) {
      Say(absl::StrCat("Funclang ", kVersion,
                       ". Type :help for help, and Ctrl-D to leave.\n"));
    }
    while (!done_) {
      const std::optional<std::string> line = ReadLine("$ ");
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
    const bool from_outside =
        fault == Fault::kTimeout || fault == Fault::kInterrupted;
    if (fault == Fault::kExit || fault == Fault::kOutputFailed ||
        (from_outside && editor_ == nullptr)) {
      done_ = true;
      status_ = status;
    } else if (editor_ == nullptr) {
      status_ = std::max(status_, fault == Fault::kUnreadable ? 1 : status);
    }
  }

  // Nothing if the entry is dropped, or at the end, which sets `done_`.
  std::optional<std::string> ReadLine(const char* prompt) {
    Output& output = session_.output();
    if (editor_ != nullptr && !output.at_line_start()) Say("\n");
    if (editor_ != nullptr || !session_.input().HasLineReady()) {
      if (Result<> flushed = output.Flush(); !flushed.ok()) {
        Fail(session_.Explain(flushed.error()));
        return std::nullopt;
      }
    }
    if (editor_ != nullptr) {
      StartTimer(0);
      LineEditor::Line line = editor_->Read(prompt);
      gc::Withdraw(gc::kInterrupt | gc::kTimeout);
      done_ = line.at_end;
      if (line.text) ++line_number_;
      return std::move(line.text);
    }
    Result<std::optional<std::string>> line = session_.input().ReadLine();
    line_number_ = session_.input().lines_read();
    if (line.ok()) {
      done_ = !line->has_value();
      return std::move(*line);
    }
    status_ = ReportFailure(session_, session_.Explain(line.error()));
    done_ = true;
    return std::nullopt;
  }

  // Reads lines until the text is whole. Null if it is dropped or wrong.
  const Source* ReadSource(std::string text, Forms& forms) {
    const auto first_line = static_cast<uint32_t>(line_number_);
    BracketCounter brackets(language_);
    for (text += '\n';;) {
      if (done_ || !brackets.IsOpenAfter(text)) {
        Result<const Source*> source =
            NewSource({.name = editor_ != nullptr ? "<repl>" : "<stdin>",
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
      const std::optional<std::string> line = ReadLine("  ");
      if (line) text += *line + "\n";
      if (!line && !done_) return nullptr;
    }
  }

  void Remember(const std::string& text) {
    if (editor_ == nullptr) return;
    editor_->Remember(
        Trim(OnOneLine(std::exchange(command_, "") + text, language_)));
    StartTimer(timeout_);
  }

  void Show(Value value) {
    Result<> printed = session_.PrintValue(value);
    if (!printed.ok()) return Fail(printed.error());
    if (AnyContinuation::Is(value)) {
      Say(ContinuationLines({value}, kMostFramesShown) + "\n");
    }
  }

  // False if the rest of the entry should not run.
  bool Conclude(Result<Value> value) {
    if (value.ok()) {
      Show(*value);
    } else if (value.error().fault == Fault::kInterrupted &&
               editor_ != nullptr && session_.paused() != nullptr) {
      Say(absl::StrCat(
          "\nPaused at ", DescribePlace(value.error().span),
          ". :where shows the continuation, and :continue resumes it.\n"));
      return false;
    } else {
      Fail(value.error());
      if (value.error().fault == Fault::kTimeout) return false;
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

  void AboutPause(std::string_view command) {
    if (session_.paused() == nullptr) {
      Fail({.message = "No program is paused",
            .hint = "Ctrl-C pauses one that is running"});
    } else if (command == ":where") {
      Say(ContinuationLines({session_.paused()}, kMostFramesShown) + "\n");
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
    const std::string word = trimmed.substr(0, trimmed.find_first_of(" \t"));
    const std::string rest = Trim(trimmed.substr(word.size()));
    if (editor_ != nullptr &&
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
    Remember(rest);
    if (word == ":load" || runs_file) return Load(rest);
    if (word == ":where" || word == ":continue") return AboutPause(word);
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
  const double timeout_;
  int status_;
  std::unique_ptr<LineEditor> editor_;  // Null for a pipe.
  size_t line_number_ = 0;
  std::string command_;  // That began this entry, for the history.
  Forms after_pause_;
  bool done_ = false;
};

}  // namespace

int RunRepl(Session& session, const Language* language, double timeout,
            int status) {
  return Repl(session, language, timeout, status).Run();
}

}  // namespace funclang
