#include "tools/command/command.h"

#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <memory>
#include <new>
#include <string>
#include <variant>

#include "absl/strings/str_format.h"
#include "gc/heap.h"
#include "interp/io/files.h"
#include "interp/session/session.h"
#include "interp/session/stages.h"
#include "interp/text/decoder.h"
#include "interp/text/number_text.h"
#include "tools/command/check_all.h"
#include "tools/command/flags.h"
#include "tools/command/preloads.h"
#include "tools/command/repl.h"
#include "tools/command/status_line.h"
#include "tools/command/terminal.h"
#include "tools/explore/page.h"

namespace funclang {
namespace {

bool HasProgram(const Flags& flags) {
  return flags.file || flags.text || flags.emit ||
         (flags.explore && isatty(STDIN_FILENO) == 0);
}

Result<const Source*> OpenProgram(Session& session, const Flags& flags) {
  if (flags.file) return session.OpenFile(*flags.file, flags.language);
  Result<std::string> text =
      flags.text ? DecodeSource(*flags.text) : session.input().ReadSource();
  if (!text.ok()) return session.Explain(text.error());
  return Session::InChosenLanguage(
      NewSource({.name = flags.text ? "<text>" : "<stdin>",
                 .text = *text,
                 .language = flags.language}));
}

Result<> RunProgram(Session& session, const Flags& flags,
                    Result<const Source*> source) {
  if (!source.ok()) return source.error();
  if (flags.emit) {
    Result<std::string> text = ShowStage(session, *source, *flags.emit);
    if (!text.ok()) return text.error();
    session.output().Write(*text);
    return {};
  }
  Result<Value> value =
      session.Run(*source, !flags.file || (*source)->language->prints_values);
  return value.ok() ? Result<>() : value.error();
}

// The page is written however the run ends. Gives the exit status.
int RunAndReport(Session& session, const Flags& flags,
                 Result<const Source*> source, bool& may_go_on) {
  const bool records = flags.explore && source.ok();
  if (source.ok()) session.BeginProgram(*source);
  if (records) {
    session.StartRecording(flags.most_steps,
                           session.ModuleFor((*source)->language));
  }
  Result<> ran = RunProgram(session, flags, source);
  const int status = ran.ok() ? 0 : ReportFailure(session, ran.error());
  may_go_on = ran.ok() || (ran.error().fault != Fault::kExit &&
                           ran.error().fault != Fault::kUnreadable);
  if (!records) return status;
  if (!flags.enter_repl) StartTimer(0);
  Result<> written =
      WritePage(session.FinishRecording(ran.ok() ? nullptr : &ran.error()),
                *flags.explore);
  return written.ok()
             ? status
             : std::max(status, ReportFailure(session, written.error()));
}

int Execute(Session& session, const Flags& flags) {
  // The program's text may choose the language of what is loaded before it.
  const bool has_program = HasProgram(flags);
  Result<const Source*> program =
      has_program ? OpenProgram(session, flags) : nullptr;
  const Language* language =
      has_program && program.ok() ? (*program)->language : flags.language;
  if (Result<> loaded = LoadPreloads(session, flags, language); !loaded.ok()) {
    return ReportFailure(session, loaded.error());
  }
  int status = 0;
  // The frames to come stay for the whole run. In a slot that they never use,
  // what is left of an earlier frame could pass for a pointer.
  gc::WipeDeadStack();
  if (has_program) {
    bool may_go_on = false;
    status = RunAndReport(session, flags, program, may_go_on);
    if (!flags.enter_repl || !may_go_on) return status;
    gc::WipeDeadStack();
  }
  return RunRepl(session, language, flags, status);
}

void PrintStatistics(double seconds, const Tiers::Statistics& code) {
  const gc::Statistics heap = gc::GetStatistics();
  absl::FPrintF(
      stderr,
      "time:         %.3f s\n"
      "compiled:     %d, of which %d hot and %d native, taking %.3f s\n"
      "collections:  %d, taking %.3f s; %d were full\n"
      "peak heap:    %s\n"
      "allocated:    %s\n",
      seconds, code.compiled, code.hot, code.native, code.time.count(),
      heap.collections, heap.collection_seconds, heap.full_collections,
      FormatSize(heap.peak_bytes), FormatSize(heap.allocated_bytes));
}

}  // namespace

int RunCommand(int argc, char** argv, void (*adjust)(Settings&)) {
  const auto start = std::chrono::steady_clock::now();
  std::variant<Flags, int> parsed = ParseFlags(argc, argv);
  if (const int* status = std::get_if<int>(&parsed)) return *status;
  Flags& flags = std::get<Flags>(parsed);
  if (adjust != nullptr) adjust(flags.settings);
  if (flags.sheet) return CheckAll(flags);

  if (flags.explore && flags.file && SameFile(*flags.explore, *flags.file)) {
    return ReportFailure(
        {.fault = Fault::kUnreadable,
         .message = "--explore: the page would be written over the program"});
  }
  flags.settings.shows_variables = flags.enter_repl || !HasProgram(flags);
  OfferStatusLine(flags.settings);
  InstallSignalHandlers();
  if (flags.timeout > 0) StartTimer(flags.timeout);
  const auto session = std::make_unique<Session>(flags.settings);
  const gc::Limit limit(session->settings().max_heap);
  int status = 0;
  try {
    gc::WipeDeadStack();
    status = Execute(*session, flags);
  } catch (const std::bad_alloc&) {
    status = ReportFailure(*session, RefusedBySystem());
  }
  if (Result<> flushed = session->output().Flush();
      !flushed.ok() && status == 0) {
    status = ReportFailure(session->Explain(flushed.error()));
  }
  if (flags.stats) {
    PrintStatistics(
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start)
            .count(),
        session->tiers().statistics());
  }
  EndBySignalIfInterrupted(status);
  return status;
}

}  // namespace funclang
