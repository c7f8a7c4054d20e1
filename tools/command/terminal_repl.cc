#include "tools/command/terminal_repl.h"

#include <algorithm>
#include <optional>
#include <string>
#include <tuple>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "interp/text/number_text.h"
#include "tools/command/entry_reader.h"
#include "tools/command/failure.h"
#include "tools/command/repl.h"
#include "tools/command/stepper.h"
#include "tools/explore/page.h"
#include "tools/system/process.h"

namespace funclang {
namespace {

constexpr Repl::Wording kTerminalWording = {
    .pause_key = "Ctrl-C",
    .how_to_leave = ":quit or Ctrl-D leaves.",
    .end_of_help =
        R"(  :explore EXPR  write a web page that does, with drawings of frames and data
  :quit          leave, as Ctrl-D does

Ctrl-C pauses a running program. Tab completes a name, and Up recalls an entry.
)"};

class TerminalRepl final : public Repl {
 public:
  TerminalRepl(Runner& runner, const Language* language, const Flags& flags,
               int status)
      : Repl(runner, language, flags, kTerminalWording),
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
      std::ignore = Conclude(runner().Guard([&] { return TakeEntry(*line); }));
    }
    return status_;
  }

 private:
  bool is_interactive() const override { return reader_.is_terminal(); }
  bool is_over() const override { return done_; }
  size_t line_number() const override { return reader_.line_number(); }
  void Quit() override { done_ = true; }

  // Nothing if the entry is dropped, or at the end, which sets `done_`.
  std::optional<std::string> Taken(Result<std::optional<std::string>> line) {
    done_ = reader_.at_end();
    if (line.ok()) return std::move(*line);
    if (done_) {
      status_ = ReportFailure(runner(), runner().Explain(line.error()));
    } else {
      Fail(runner().Explain(line.error()));
    }
    return std::nullopt;
  }

  More ReadMore(std::string& text, size_t first_line,
                const BracketCounter& brackets) override {
    const std::optional<std::string> line =
        Taken(reader_.ReadMore(text, first_line, brackets));
    if (!line) return done_ ? More::kNoMore : More::kDropped;
    text += *line + "\n";
    return More::kAdded;
  }

  void NoteEntry(const std::string& entry) override {
    reader_.Remember(entry);
    if (!reader_.is_terminal()) return;
    sys::StartTimer(flags().timeout);
    runner().RenewOutputLimit();
  }

  void Fail(const Diagnostic& diagnostic) override {
    const int status = ReportFailure(runner(), diagnostic);
    const Fault fault = diagnostic.fault;
    if (fault == Fault::kExit || fault == Fault::kOutputFailed ||
        (EndsPipe(fault) && !reader_.is_terminal())) {
      done_ = true;
      status_ = status;
    } else if (!reader_.is_terminal()) {
      status_ = std::max(status_, fault == Fault::kUnreadable ? 1 : status);
    }
  }

  void TellOfPause(const Span& place) override {
    Say(absl::StrCat(
        "\nPaused at ", DescribePlace(place),
        ". :where shows the continuation, and :continue resumes it.\n"));
  }

  void Show(const Recording& recording, Viewer viewer) override {
    viewer == Viewer::kStep ? Step(recording) : Explore(recording);
  }

  // From a pipe, it shows every step.
  void Step(const Recording& recording) {
    if (done_) return;
    if (!runner().output().at_line_start()) Say("\n");
    if (reader_.is_terminal()) Say(Stepper::kKeys);
    for (Stepper stepper(recording); !stepper.done();) {
      Say(stepper.Show());
      Result<std::optional<std::string>> typed =
          reader_.is_terminal() ? reader_.ReadLine("step> ")
                                : std::optional<std::string>("");
      if (!typed.ok() || !typed->has_value()) return;
      if (!stepper.Obey(std::string(absl::StripAsciiWhitespace(**typed)))) {
        Say(Stepper::kKeys);
      }
    }
  }

  void Explore(const Recording& recording) {
    const std::optional<std::string>& named = flags().explore;
    if (!named && !flags().settings.allow_files) {
      return Fail({.message = "Cannot write the page: --no-files is on",
                   .hint = "--explore=PAGE names one that may be written"});
    }
    std::string path = named.value_or("run.html");
    for (int number = 2; !named && !MayOverwrite(path); ++number) {
      path = absl::StrCat("run-", number, ".html");
    }
    if (Result<> written = WritePage(recording, path); !written.ok()) {
      return Fail(written.error());
    }
    Say(absl::StrCat(runner().output().at_line_start() ? "" : "\n", "Wrote ",
                     path, ", with ", FormatCount(recording.steps.size()),
                     " steps. Open it in a browser.\n"));
  }

  EntryReader reader_;
  int status_;
  bool done_ = false;
};

}  // namespace

int RunRepl(Runner& runner, const Language* language, const Flags& flags,
            int status) {
  return TerminalRepl(runner, language, flags, status).Run();
}

}  // namespace funclang
