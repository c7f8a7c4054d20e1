// Input, output, clocks, and functions with other rules of scope.

#include "interp/system/system.h"

#include <array>
#include <chrono>
#include <cstring>
#include <optional>
#include <ranges>
#include <string>
#include <string_view>

#include "absl/strings/str_format.h"
#include "gc/duration.h"
#include "gc/heap.h"
#include "gc/safepoint.h"
#include "interp/builtins/builtins.h"
#include "interp/builtins/row.h"
#include "interp/builtins/services.h"
#include "interp/print/printer.h"
#include "interp/text/number_text.h"

namespace funclang {
namespace {

template <bool kDisplay>
Value Write(Machine& machine, Value value) {
  PrintStyle style = StyleOf(ServicesOf(machine).language());
  style.display = kDisplay;
  return OrFail(machine, ConsoleOf(machine).Write(value, style));
}

Value ReadLine(Machine& machine) {
  Result<Input*> input = ConsoleOf(machine).StandardInput();
  if (!input.ok()) return FailWith(machine, input.error());
  Result<std::optional<std::string>> line = (*input)->ReadLine();
  if (!line.ok()) return FailWith(machine, line.error());
  const std::optional<std::string>& text = *line;
  const Value result = text ? TextOrFailed(*text) : Value::Boolean(false);
  gc::ForbidSecondTry();  // The line has been taken.
  return result;
}

Value ReadFile(Machine& machine, String* name) {
  Result<std::string> path =
      ServicesOf(machine).files().Find(FileName(name), Caller(machine));
  Result<std::string> text = path.ok() ? ReadSourceFile(*path) : path;
  return text.ok() ? TextOrFailed(*text) : FailWith(machine, text.error());
}

Value Rescoped(Machine& machine, Value function, core::Rescoping how) {
  Services& services = ServicesOf(machine);
  Module* module =
      services.modules().ProgramModule(services.language().builtins);
  return OrFail(machine,
                services.compiler().Rescoped(function.closure(), how, module));
}

Value DynamicVersion(Machine& machine, Value function) {
  if (!function.is_closure()) {
    return machine.Fail(
        "dynamic: expected a function with a body, got " + Describe(function),
        function.is_procedure() ? "a primitive has no free names to look up"
                                : "");
  }
  return Rescoped(machine, function, core::Rescoping::kDynamicFunction);
}

Value SubstitutingVersion(Machine& machine, Value function) {
  if (!function.is_closure()) return function;
  return Rescoped(machine, function, core::Rescoping::kSubstitution);
}

Value CommandLine(Machine& machine) {
  Value list = Value::Nil();
  for (const std::string& word :
       std::views::reverse(ServicesOf(machine).command_line())) {
    list = Cons(String::New(word), list);
  }
  return list;
}

double CurrentSeconds() {
  return std::chrono::duration<double>(
             std::chrono::system_clock::now().time_since_epoch())
      .count();
}

double CollectorSeconds() {
  return gc::GetStatistics().collection_time.InSeconds();
}

// What `time` subtracts. It waits in a bytevector, which is not scanned.
struct Meters {
  gc::Duration time;
  gc::Statistics heap;
};

Value StartTiming() {
  const Meters start = {gc::Duration::Now(), gc::GetStatistics()};
  return Bytevector::New(
      std::string_view(reinterpret_cast<const char*>(&start), sizeof(start)));
}

Value ReportTiming(Machine& machine, Bytevector* started, Value result) {
  const gc::Statistics now = gc::GetStatistics();
  Meters start;
  std::memcpy(&start, started->text().data(), sizeof(start));
  Result<> written = ConsoleOf(machine).WriteError(absl::StrFormat(
      "time: %.3f s, allocated: %s, collections: %d\n",
      gc::Duration::Since(start.time).InSeconds(),
      FormatSize(now.allocated_bytes - start.heap.allocated_bytes),
      now.collections - start.heap.collections));
  return written.ok() ? result : FailWith(machine, written.error());
}

constexpr std::array kSystem = {
    Row<Write<true>>("display"),
    Row<Write<false>>("write"),
    Row<ReadLine>("%read-line"),
    Row<ReadFile>("read"),
    Row<CommandLine>("command-line"),
    Row<CurrentSeconds>("current-seconds"),
    Row<sys::ProcessorSeconds>("%processor-seconds"),
    Row<CollectorSeconds>("%collector-seconds"),
    Row<StartTiming>("%start-timing"),
    Row<ReportTiming>("%report-timing"),
    ControlRow<+[](Machine& machine, Value status) {
      return machine.Halt(Fault::kExit, status);
    }>("%exit"),
    ControlRow<DynamicVersion>("%dynamic-version"),
    ControlRow<SubstitutingVersion>("%substituting"),
};

}  // namespace

std::span<const Primitive> SystemPrimitives() { return kSystem; }

}  // namespace funclang
