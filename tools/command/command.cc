#include "tools/command/command.h"

#include <chrono>
#include <cstdio>
#include <memory>
#include <string>
#include <variant>

#include "absl/strings/str_format.h"
#include "gc/heap.h"
#include "interp/session/session.h"
#include "interp/session/stages.h"
#include "interp/text/decoder.h"
#include "interp/text/number_text.h"
#include "tools/command/flags.h"
#include "tools/command/repl.h"
#include "tools/command/terminal.h"

namespace funclang {
namespace {

Result<> Load(Session& session, const Flags& flags) {
  if (flags.prelude) {
    if (Result<> loaded = session.LoadPrelude(*flags.prelude); !loaded.ok()) {
      return loaded;
    }
  }
  for (const std::string& name : flags.preloads) {
    if (Result<> loaded = session.Preload(name); !loaded.ok()) return loaded;
  }
  return {};
}

Result<const Source*> OpenProgram(Session& session, const Flags& flags) {
  if (flags.file) return session.OpenFile(*flags.file, flags.language);
  Result<std::string> text =
      flags.text ? Decode(*flags.text) : session.input().ReadAll();
  if (!text.ok()) return session.Explain(text.error());
  return NewSource({.name = flags.text ? "<text>" : "<stdin>",
                    .text = *text,
                    .language = flags.language.value_or(Language::kFunclang)});
}

Result<> RunProgram(Session& session, const Flags& flags) {
  Result<const Source*> source = OpenProgram(session, flags);
  if (!source.ok()) return source.error();
  if (flags.emit) {
    Result<std::string> text = ShowStage(session, *source, *flags.emit);
    if (!text.ok()) return text.error();
    session.output().Write(*text);
    return {};
  }
  Result<Value> value = session.Run(*source, /*print_values=*/true);
  return value.ok() ? Result<>() : value.error();
}

int Execute(Session& session, const Flags& flags) {
  if (Result<> loaded = Load(session, flags); !loaded.ok()) {
    return ReportFailure(session, loaded.error());
  }
  const bool has_program = flags.file || flags.text || flags.emit;
  int status = 0;
  if (has_program) {
    if (Result<> ran = RunProgram(session, flags); !ran.ok()) {
      status = ReportFailure(session, ran.error());
      if (ran.error().fault == Fault::kExit ||
          ran.error().fault == Fault::kUnreadable) {
        return status;
      }
    }
    if (!flags.enter_repl) return status;
  }
  const Language language =
      flags.language.value_or(LanguageOfFile(flags.file.value_or("")));
  return RunRepl(session, language, flags.timeout, status);
}

void PrintStatistics(double seconds) {
  const gc::Statistics heap = gc::GetStatistics();
  absl::FPrintF(stderr,
                "time:         %.3f s\n"
                "collections:  %d, taking %.3f s\n"
                "peak heap:    %s\n"
                "allocated:    %s\n",
                seconds, heap.collections, heap.collection_seconds,
                FormatSize(heap.peak_bytes), FormatSize(heap.allocated_bytes));
}

}  // namespace

int RunCommand(int argc, char** argv, bool optimize) {
  const auto start = std::chrono::steady_clock::now();
  std::variant<Flags, int> parsed = ParseFlags(argc, argv);
  if (const int* status = std::get_if<int>(&parsed)) return *status;
  Flags& flags = std::get<Flags>(parsed);
  flags.settings.optimize = optimize;

  InstallSignalHandlers();
  if (flags.timeout > 0) StartTimer(flags.timeout);
  const auto session = std::make_unique<Session>(flags.settings);
  int status = Execute(*session, flags);
  if (Result<> flushed = session->output().Flush();
      !flushed.ok() && status == 0) {
    status = ReportFailure(session->Explain(flushed.error()));
  }
  if (flags.stats) {
    PrintStatistics(
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start)
            .count());
  }
  return status;
}

}  // namespace funclang
