#include "tools/command/check_file.h"

#include <fcntl.h>
#include <unistd.h>

#include <cstddef>
#include <memory>
#include <new>
#include <string_view>
#include <utility>

#include "absl/functional/function_ref.h"
#include "absl/strings/str_cat.h"
#include "gc/heap.h"
#include "gc/safepoint.h"
#include "interp/io/files.h"
#include "interp/session/session.h"
#include "interp/text/unicode.h"
#include "tools/check/judge.h"
#include "tools/check/outcome.h"
#include "tools/command/preloads.h"
#include "tools/command/terminal.h"

namespace funclang {
namespace {

constexpr size_t kMostPrintedShown = 500;
constexpr size_t kMostNotes = 5;
constexpr double kSecondsOfGrace = 5;

// The report may quote the sheet, so it is hidden too.
void Confine(const Sheet& sheet) {
  HideFile(sys::FactsOf(sheet.name));
  HideFile(sys::FactsOf(sys::kStandardOutput));
  const int nothing = open("/dev/null", O_RDWR | O_CLOEXEC);
  for (const int file : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    dup2(nothing, file);
  }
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
              const ChildProcess::Send& send)
      : flags_(flags),
        sheet_(sheet),
        send_(send),
        session_(NewSession()),
        limit_(session_->settings().max_heap) {}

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
  std::unique_ptr<Session> NewSession() {
    Settings settings = flags_.settings;
    settings.output = [this](std::string_view text) { printed_ += text; };
    return std::make_unique<Session>(std::move(settings));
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
    session_->RenewOutputLimit();
    const Deadline deadline(2 * flags_.timeout + kSecondsOfGrace);
    StartTimer(flags_.timeout);
    Result<> result;
    try {
      result = run();
    } catch (const std::bad_alloc&) {
      result = session_->RecoverFromRefusal();
    }
    StartTimer(0);
    gc::Withdraw(gc::kTimeout);
    return result;
  }

  // As from a pipe, a form that fails does not stop the rest.
  Result<> Load(const std::string& file) {
    Result<const Source*> source = session_->OpenFile(
        file, flags_.language_is_named ? flags_.language : nullptr);
    if (!source.ok()) return source.error();
    language_ = (*source)->language;
    if (Result<> loaded = LoadPreloads(*session_, flags_, language_);
        !loaded.ok()) {
      return loaded;
    }
    Result<Forms> forms = session_->Read(*source);
    if (!forms.ok()) return forms.error();
    has_been_read_ = true;
    for (Form*& form : *forms) {
      Result<Value> value = session_->Run(std::exchange(form, nullptr));
      if (value.ok()) continue;
      const Fault fault = value.error().fault;
      if (!IsProgramsError(fault) && fault != Fault::kHeapFull &&
          fault != Fault::kNesting) {
        return value.error();
      }
      Note(Render(value.error()));
    }
    return {};
  }

  Result<> Run(const Sheet::Entry& entry) {
    return Limited([&]() -> Result<> {
      const Source* source = NewSource({.name = sheet_.name,
                                        .text = entry.text,
                                        .language = language_,
                                        .first_line = entry.line,
                                        .is_file = true});
      Result<Value> value =
          session_->Run(source, /*print_values=*/entry.is_test());
      return value.ok() ? Result<>() : value.error();
    });
  }

  Verdict Test(const Sheet::Entry& test) {
    Result<> ran = Run(test);
    const Diagnostic* failure = ran.ok() ? nullptr : &ran.error();
    if (Passes(test, printed_, failure, session_->language().exact())) {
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
    ChildProcess child([&](const ChildProcess::Send& send) {
      send(EncodeVerdict(Test(test)));
    });
    while (child.running()) {
      for (const std::string& verdict : child.Read()) return send_(verdict);
    }
    send_(EncodeVerdict({.got = "No result: " + child.accident()}));
  }

  const Flags& flags_;
  const Sheet& sheet_;
  const ChildProcess::Send& send_;
  std::string printed_;
  const std::unique_ptr<Session> session_;
  const gc::Limit limit_;
  const Language* language_ = nullptr;
  bool has_been_read_ = false;
  size_t notes_ = 0;
};

}  // namespace

void CheckFile(const Flags& flags, const Sheet& sheet, const std::string& file,
               const ChildProcess::Send& send) {
  Confine(sheet);
  InstallSignalHandlers();
  FileChecker(flags, sheet, send).Check(file);
}

}  // namespace funclang
