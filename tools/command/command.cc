#include "tools/command/command.h"

#include <algorithm>
#include <cstdio>
#include <string>
#include <variant>

#include "absl/strings/str_format.h"
#include "gc/duration.h"
#include "interp/io/files.h"
#include "interp/system/system.h"
#include "interp/text/decoder.h"
#include "interp/text/number_text.h"
#include "tools/command/check_all.h"
#include "tools/command/failure.h"
#include "tools/command/flags.h"
#include "tools/command/status_line.h"
#include "tools/command/terminal_repl.h"
#include "tools/explore/page.h"
#include "tools/system/process.h"

namespace funclang {
namespace {

bool HasProgram(const Flags& flags) {
  return flags.file || flags.text || flags.emit ||
         (flags.explore && !sys::IsTerminal(sys::kStandardInput));
}

Result<const Source*> OpenProgram(Runner& runner, const Flags& flags) {
  if (flags.file) return runner.OpenFile(*flags.file, flags.language);
  if (!flags.text) return runner.OpenStandardInput(flags.language);
  return Runner::InChosenLanguage(NewSource({.name = "<text>",
                                             .text = DecodeSource(*flags.text),
                                             .language = flags.language}));
}

// As the REPL would, it goes on after a mistake. That sets `status`.
Result<> RunPiped(Runner& runner, const Source* source, int& status) {
  Result<Program> program = runner.Read(source);
  if (!program.ok()) return program.error();
  return runner.Run(*program, Runner::Shown::kValueAndContinuation,
                    [&](const Diagnostic& failure) {
                      if (EndsPipe(failure.fault)) return false;
                      status = std::max(status, ReportFailure(runner, failure));
                      return true;
                    });
}

Result<> RunProgram(Runner& runner, const Flags& flags,
                    Result<const Source*> source, int& status) {
  if (!source.ok()) return source.error();
  if (flags.emit) {
    Result<std::string> text = runner.ShowStage(*source, *flags.emit);
    if (!text.ok()) return text.error();
    runner.output().Write(*text);
    return {};
  }
  if (!flags.file && !flags.text) return RunPiped(runner, *source, status);
  return runner.Run(*source, flags.file ? Runner::ShownOfFile(*source)
                                        : Runner::Shown::kValue);
}

// The page is written however the run ends. Gives the exit status.
int RunAndReport(Runner& runner, const Flags& flags,
                 Result<const Source*> source, bool& may_go_on) {
  const bool records = flags.explore && source.ok();
  if (source.ok()) runner.Begin(*source);
  if (records) {
    runner.StartRecording(flags.most_steps, WhenFull::kGoOn,
                          (*source)->language);
  }
  int status = 0;
  Result<> ran =
      runner.Guard([&] { return RunProgram(runner, flags, source, status); });
  if (!ran.ok()) status = ReportFailure(runner, ran.error());
  may_go_on = ran.ok() || (ran.error().fault != Fault::kExit &&
                           ran.error().fault != Fault::kUnreadable);
  if (!records) return status;
  if (!flags.enter_repl) sys::StartTimer(0);
  Result<> written =
      WritePage(runner.FinishRecording(ran.ok() ? nullptr : &ran.error()),
                *flags.explore);
  return written.ok()
             ? status
             : std::max(status, ReportFailure(runner, written.error()));
}

int Execute(Runner& runner, const Flags& flags) {
  // The program's text may choose the language of what is loaded before it.
  const bool has_program = HasProgram(flags);
  Result<const Source*> program =
      has_program ? OpenProgram(runner, flags) : nullptr;
  const Language* language =
      has_program && program.ok() ? (*program)->language : flags.language;
  if (Result<> loaded = runner.Preload(language); !loaded.ok()) {
    return ReportFailure(runner, loaded.error());
  }
  int status = 0;
  if (has_program) {
    bool may_go_on = false;
    status = RunAndReport(runner, flags, program, may_go_on);
    if (!flags.enter_repl || !may_go_on) return status;
  }
  return RunRepl(runner, language, flags, status);
}

void PrintStatistics(gc::Duration time, const Runner::Statistics& all) {
  absl::FPrintF(
      stderr,
      "time:         %.3f s\n"
      "compiled:     %d, of which %d hot and %d native, taking %.3f s\n"
      "collections:  %d, taking %.3f s; %d were full\n"
      "peak heap:    %s\n"
      "allocated:    %s\n",
      time.InSeconds(), all.compiled, all.hot, all.native,
      all.compiling_time.InSeconds(), all.collections,
      all.collection_time.InSeconds(), all.full_collections,
      FormatSize(all.peak_bytes), FormatSize(all.allocated_bytes));
}

}  // namespace

int RunCommand(int argc, char** argv, void (*adjust)(Settings&)) {
  const auto start = gc::Duration::Now();
  const auto parsed = ParseFlags(argc, argv);
  if (const int* status = std::get_if<int>(&parsed)) return *status;
  Flags& flags = *std::get<0>(parsed);
  if (adjust != nullptr) adjust(flags.settings);
  if (flags.sheet) return CheckAll(flags);

  if (flags.explore && flags.file && SameFile(*flags.explore, *flags.file)) {
    return ReportFailure(
        {.fault = Fault::kUnreadable,
         .message = "--explore: the page would be written over the program"});
  }
  flags.settings.shows_variables = flags.enter_repl || !HasProgram(flags);
  OfferStatusLine(flags.settings);
  sys::CatchStops();
  if (flags.timeout > 0) sys::StartTimer(flags.timeout);
  Runner runner(flags.settings);
  int status = 0;
  if (Result<> ran = runner.Guard([&] {
        status = Execute(runner, flags);
        return Result<>();
      });
      !ran.ok()) {
    status = ReportFailure(runner, ran.error());
  }
  if (Result<> flushed = runner.output().Flush();
      !flushed.ok() && status == 0) {
    status = ReportFailure(runner.Explain(flushed.error()));
  }
  if (flags.stats) {
    PrintStatistics(gc::Duration::Since(start), runner.statistics());
  }
  if (IsForInterrupt(status)) sys::EndByInterrupt();
  return status;
}

}  // namespace funclang
