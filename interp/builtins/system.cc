// Input, output, files, and code made at run time.

#include <array>
#include <chrono>
#include <optional>
#include <ranges>
#include <string>

#include "gc/containers.h"
#include "interp/builtins/builtins.h"
#include "interp/builtins/row.h"
#include "interp/builtins/services.h"
#include "interp/print/printer.h"

namespace funclang {
namespace {

// Errors can be caught. Limits and lost output end the run.
Value FailWith(Machine& machine, const Diagnostic& diagnostic) {
  if (diagnostic.fault == Fault::kStopped) return Value::Failed();
  Error* error = machine.NewError(String::New(diagnostic.message));
  error->hint = gc::CopyText(diagnostic.hint);
  if (diagnostic.span.source != nullptr) error->span = diagnostic.span;
  if (diagnostic.fault <= Fault::kUnreadable) return machine.Fail(error);
  return machine.Halt(diagnostic.fault, error);
}

Value OrFail(Machine& machine, Result<Value> result) {
  return result.ok() ? *result : FailWith(machine, result.error());
}

Span Caller(const Machine& machine) {
  const Site* site = machine.Blame();
  return site != nullptr ? site->span : Span{};
}

template <bool kDisplay>
Value Write(Machine& machine, Value value) {
  Result<> written = ServicesOf(machine).Write(value, kDisplay);
  return written.ok() ? Value::Unit() : FailWith(machine, written.error());
}

Value ReadLine(Machine& machine) {
  Result<std::optional<std::string>> line = ServicesOf(machine).ReadLine();
  if (!line.ok()) return FailWith(machine, line.error());
  const std::optional<std::string>& text = *line;
  return text ? TextOrFailed(*text) : Value::Boolean(false);
}

Value ReadFile(Machine& machine, String* name) {
  Result<std::string> text =
      ServicesOf(machine).ReadFile(std::string(name->text()), Caller(machine));
  return text.ok() ? TextOrFailed(*text) : FailWith(machine, text.error());
}

Value OpenForRequire(Machine& machine, String* name, Value loading) {
  return OrFail(machine,
                ServicesOf(machine).OpenForRequire(std::string(name->text()),
                                                   loading, Caller(machine)));
}

Value RunCompiled(Machine& machine, Result<Value> thunk) {
  return thunk.ok() ? machine.TailCall(*thunk, {})
                    : FailWith(machine, thunk.error());
}

Value Eval(Machine& machine, Value datum) {
  return RunCompiled(machine,
                     ServicesOf(machine).CompileDatum(datum, Caller(machine)));
}

Value RunForm(Machine& machine, Value form) {
  return RunCompiled(machine, ServicesOf(machine).CompileForm(form));
}

Value DynamicVersion(Machine& machine, Value function) {
  if (!function.is_closure()) {
    return machine.Fail(
        "dynamic: expected a function with a body, got " + Describe(function),
        function.is_procedure() ? "a primitive has no free names to look up"
                                : "");
  }
  return OrFail(
      machine, ServicesOf(machine).Rescoped(function.closure(),
                                            core::Rescoping::kDynamicFunction));
}

Value SubstitutingVersion(Machine& machine, Value function) {
  if (!function.is_closure()) return function;
  return OrFail(machine,
                ServicesOf(machine).Rescoped(function.closure(),
                                             core::Rescoping::kSubstitution));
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

Value TraceCall(Machine& machine, Rest<Value> name_and_arguments) {
  machine.observer->OnCall(machine, name_and_arguments.values);
  return Value::Unit();
}

Value TraceReturn(Machine& machine, Value value) {
  machine.observer->OnReturn(machine, value);
  return Value::Unit();
}

constexpr std::array kSystem = {
    Row<Write<true>>("display"),
    Row<Write<false>>("write"),
    Row<ReadLine>("%read-line"),
    Row<ReadFile>("read"),
    Row<CommandLine>("command-line"),
    Row<CurrentSeconds>("current-seconds"),
    ControlRow<+[](Machine& machine, Value status) {
      return machine.Halt(Fault::kExit, status);
    }>("%exit"),
    ControlRow<Eval>("eval"),
    ControlRow<OpenForRequire>("%open-for-require"),
    ControlRow<RunForm>("%run-form"),
    ControlRow<DynamicVersion>("%dynamic-version"),
    ControlRow<SubstitutingVersion>("%substituting"),
    Row<TraceCall>("%trace-call", Op::kTraceCall),
    Row<TraceReturn>("%trace-return", Op::kTraceReturn),
};

}  // namespace

std::span<const Primitive> SystemPrimitives() { return kSystem; }

}  // namespace funclang
