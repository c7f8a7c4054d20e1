#include "tools/command/check_file.h"

#include <cstddef>
#include <memory>
#include <string_view>

#include "absl/functional/function_ref.h"
#include "absl/strings/str_cat.h"
#include "interp/io/files.h"
#include "interp/runner/runner.h"
#include "interp/system/system.h"
#include "interp/text/unicode.h"
#include "tools/check/judge.h"
#include "tools/check/outcome.h"
#include "tools/system/process.h"

namespace funclang {
namespace {

constexpr size_t kMostPrintedShown = 500;
constexpr size_t kMostNotes = 5;
constexpr double kSecondsOfGrace = 5;

// The report may quote the sheet, so it is hidden too.
void Confine(const Sheet& sheet) {
  HideFile(sys::FactsOf(sheet.name));
  HideFile(sys::FactsOf(sys::kStandardOutput));
  sys::DisconnectStandardFiles();
}

std::string Ending(const Diagnostic& failure) {
  if (failure.fault != Fault::kExit) return Render(failure);
  return absl::StrCat("It called exit, with the status ", failure.exit_status,
                      ".\n");
}

// Lives on the stack, where the collector sees its language.
class FileChecker {
 public:
  FileChecker(const Flags& flags, const Sheet& sheet,
              const sys::ChildProcess::Send& send)
      : flags_(flags),
        sheet_(sheet),
        send_(send),
        runner_(*PrintingHere(flags.settings)) {}

  void Check(const std::string& file) {
    if (Result<> loaded = Limited([&] { return Load(file); }); !loaded.ok()) {
      Note(Ending(loaded.error()) +
           (has_been_read_ ? "The rest of the file was not loaded." : ""));
      if (!has_been_read_) return FailAll(loaded.error());
    }
    for (const Sheet::Entry& entry : sheet_.entries) {
      if (entry.is_test()) {
        TestApart(entry);
      } else if (Result<> ran = Run(entry); !ran.ok()) {
        Note(absl::StrCat("The set-up at line ", entry.line, " failed:\n",
                          Ending(ran.error())));
      }
    }
  }

 private:
  std::unique_ptr<Settings> PrintingHere(const Settings& given) {
    auto settings = std::make_unique<Settings>(given);
    settings->output = [this](std::string_view text) { printed_ += text; };
    return settings;
  }

  void Note(const std::string& note) {
    if (++notes_ <= kMostNotes) send_(EncodeNote(note));
  }

  void FailAll(const Diagnostic& reason) {
    for (size_t left = sheet_.Tests().size(); left > 0; --left) {
      send_(
          EncodeVerdict({.got = "The file was not loaded: " + reason.message}));
    }
  }

  // With the whole of each limit.
  Result<> Limited(absl::FunctionRef<Result<>()> run) {
    printed_.clear();
    runner_.RenewOutputLimit();
    Result<> result;
    sys::RunWithDeadline((2 * flags_.timeout) + kSecondsOfGrace, [&] {
      sys::StartTimer(flags_.timeout);
      result = runner_.Guard(run);
      sys::StartTimer(0);
    });
    Runner::ForgetStops();
    return result;
  }

  // As from a pipe, a form that fails does not stop the rest.
  Result<> Load(const std::string& file) {
    Result<const Source*> source = runner_.OpenFile(
        file, flags_.language_is_named ? flags_.language : nullptr);
    if (!source.ok()) return source.error();
    language_ = (*source)->language;
    if (Result<> loaded = runner_.Preload(language_); !loaded.ok()) {
      return loaded;
    }
    Result<Program> program = runner_.Read(*source);
    if (!program.ok()) return program.error();
    has_been_read_ = true;
    return runner_.Run(
        *program, Runner::Shown::kNothing, [this](const Diagnostic& failure) {
          const bool goes_on = IsProgramsError(failure.fault) ||
                               failure.fault == Fault::kHeapFull ||
                               failure.fault == Fault::kNesting;
          if (goes_on) Note(Render(failure));
          return goes_on;
        });
  }

  Result<> Run(const Sheet::Entry& entry) {
    return Limited([&]() -> Result<> {
      const Source* source = NewSource({.name = sheet_.name,
                                        .text = entry.text,
                                        .language = language_,
                                        .first_line = entry.line,
                                        .is_file = true});
      return runner_.Run(source, entry.is_test() ? Runner::Shown::kValue
                                                 : Runner::Shown::kNothing);
    });
  }

  Verdict Test(const Sheet::Entry& test) {
    Result<> ran = Run(test);
    const Diagnostic* failure = ran.ok() ? nullptr : &ran.error();
    if (Passes(test, printed_, failure,
               flags_.settings.Adjust(*language_).exact())) {
      return {.passed = true};
    }
    std::string got =
        Abbreviate(printed_, kMostPrintedShown + test.output.size());
    if (failure == nullptr) return {.got = got};
    return {.got = absl::StrCat(got,
                                got.empty() || got.ends_with('\n') ? "" : "\n",
                                Ending(*failure))};
  }

  void TestApart(const Sheet::Entry& test) {
    sys::ChildProcess child([&](const sys::ChildProcess::Send& send) {
      send(EncodeVerdict(Test(test)));
    });
    while (child.running()) {
      for (const std::string& verdict : child.Read()) return send_(verdict);
    }
    send_(EncodeVerdict({.got = "No result: " + child.accident()}));
  }

  const Flags& flags_;
  const Sheet& sheet_;
  const sys::ChildProcess::Send& send_;
  std::string printed_;
  Runner runner_;
  const Language* language_ = nullptr;
  bool has_been_read_ = false;
  size_t notes_ = 0;
};

}  // namespace

void CheckFile(const Flags& flags, const Sheet& sheet, const std::string& file,
               const sys::ChildProcess::Send& send) {
  Confine(sheet);
  sys::CatchStops();
  FileChecker(flags, sheet, send).Check(file);
}

}  // namespace funclang
