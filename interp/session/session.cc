// Running forms. The services that primitives call are in services.cc, and
// finding and reading files is in loading.cc.

#include "interp/session/session.h"

#include <utility>

#include "absl/cleanup/cleanup.h"
#include "gc/heap.h"
#include "gc/safepoint.h"
#include "gc/system.h"
#include "interp/print/printer.h"
#include "interp/report/hints.h"
#include "interp/report/report.h"
#include "interp/system/system.h"

namespace funclang {
namespace {

Settings WithDefaults(Settings settings) {
  if (settings.max_heap == 0) settings.max_heap = gc::DefaultHeapLimit();
  return settings;
}

}  // namespace

Session::Session(Settings settings)
    : settings_(WithDefaults(std::move(settings))),
      top_levels_(settings_, this),
      compiler_(settings_, top_levels_),
      machine_(this),
      tiers_(settings_, machine_),
      tracer_(settings_.traced_names,
              [this](std::string_view line) { EmitError(line); }),
      input_(sys::kStandardInput, "standard input"),
      output_(settings_.output),
      language_(gc::New<Language>(settings_.Adjust(kFunclang))),
      scope_key_(gc::New<Parameter>(Value::Nil(), Value())),
      defined_libraries_(gc::New<Table>(Sameness::kContents)) {
  if (settings_.trace) machine_.observer = &tracer_;
}

void Session::Speak(const Language* language) {
  if (const Language adjusted = settings_.Adjust(*language);
      adjusted != *language_) {
    language_ = gc::New<Language>(adjusted);
  }
  machine_.bundles_no_values = language_->builtins == Builtins::kScheme;
  SpeakIn(*language_);
}

Result<Value> Session::Run(Form* form) {
  Speak(form->span().source->language);
  Result<Value> thunk = compiler_.ToThunk(form);
  if (!thunk.ok()) return Explain(thunk.error());
  current_form_ = form;
  if (language_->prompts_forms) {
    return Call(LibraryFunction("%prompted"), {&*thunk, 1});
  }
  const Span place = form->span();
  Result<Value> value = Call(*thunk, {});
  if (recorder_ != nullptr && value.ok()) recorder_->NoteValue(place, *value);
  return value;
}

Result<Value> Session::Run(const Source* source, bool print_values) {
  Result<Forms> forms = Read(source);
  if (!forms.ok()) return forms.error();
  Value last;
  for (Form*& form : *forms) {
    last = Value();  // It may be large, and the next form may need the room.
    Result<Value> value = Run(std::exchange(form, nullptr));
    if (!value.ok()) return value;
    last = std::exchange(*value, Value());
    if (!print_values) continue;
    if (Result<> printed = PrintValue(last); !printed.ok()) {
      return printed.error();
    }
  }
  return last;
}

Result<Value> Session::Call(Value function, Arguments arguments) {
  gc::WipeDeadStack();
  return Drive([&] { return machine_.Run(function, arguments); });
}

Result<Value> Session::Continue() {
  return Drive(
      [this] { return machine_.Continue(*std::exchange(paused_, nullptr)); });
}

Result<Value> Session::Drive(absl::FunctionRef<std::optional<Value>()> run) {
  running_ = true;
  failure_ = nullptr;
  depth_gauge_.Forget();
  run_began_ = std::chrono::steady_clock::now();
  Speak(language_);  // Another interpreter may have run meanwhile.
  absl::Cleanup stopped = [this] {
    running_ = false;
    HideProgress();
  };
  const absl::Cleanup finished = [this] { current_form_ = nullptr; };
  const std::optional<Value> result = run();
  std::move(stopped).Invoke();
  if (result) return *result;
  Diagnostic report = [this]() __attribute__((noinline)) {
    return ReportStop(*machine_.TakeStop());
  }();
  if (report.fault == Fault::kHeapFull || gc::Pending(gc::kHeapFull)) {
    gc::Withdraw(gc::kHeapFull);
    gc::WipeDeadStack();
    gc::CollectAndShrink();
  }
  return report;
}

Diagnostic Session::ReportStop(const Stop& stop) {
  const bool has_form = current_form_ != nullptr;
  if (recorder_ != nullptr) recorder_->NoteStop(stop);
  if (settings_.shows_variables && stop.fault == Fault::kError) {
    failure_ = &stop;
  }
  Diagnostic report = Report(
      stop, {.form = has_form ? current_form_->span() : Span{},
             .module = has_form ? current_form_->module : ModuleFor(language_),
             .library = &library(),
             .max_heap = settings_.max_heap});
  if (report.fault == Fault::kInterrupted) {
    paused_ = stop.registers != nullptr ? &stop : nullptr;
  }
  return report;
}

Diagnostic Session::Explain(Diagnostic diagnostic) {
  // In the middle of a run, the machine takes the request.
  if (running_) return diagnostic;
  const bool heap_full = gc::Pending(gc::kHeapFull);
  if (diagnostic.fault == Fault::kStopped) {
    const Span place = diagnostic.span;
    diagnostic = ReportStop({.fault = Fault::kStopped});
    diagnostic.span = place;
  }
  if (diagnostic.cause != Cause::kOther) {
    diagnostic.hint =
        HintFor(Error::From(diagnostic), ModuleFor(language_), &library());
    diagnostic.cause = Cause::kOther;
  }
  if (heap_full) {
    gc::Withdraw(gc::kHeapFull);
    // The expander may be reading a file to include.
    if (!gc::CollectionsPostponed::Active()) gc::CollectAndShrink();
  }
  return diagnostic;
}

Diagnostic Session::RecoverFromRefusal() {
  gc::Withdraw(gc::kHeapFull | gc::kGaveUp);
  gc::WipeDeadStack();
  gc::CollectAndShrink();
  return RefusedBySystem();
}

Result<> Session::PrintValue(Value value) {
  const PrintStyle style = StyleOf(*language_);
  const bool several = style.scheme && value.Is<Record>() &&
                       value.As<Record>()->type == ValuesName();
  for (Value rest = several ? value.As<Record>()->contents
                            : Cons(value, Value::Nil());
       rest.is_pair(); rest = rest.pair()->cdr) {
    if (rest.pair()->car == Value::Unit()) continue;
    Result<> written = Write(rest.pair()->car, style);
    if (written.ok()) written = WriteText("\n");
    if (!written.ok()) return Explain(written.error());
  }
  return {};
}

}  // namespace funclang
