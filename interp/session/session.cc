// Running forms. The services that primitives call are in services.cc.

#include "interp/session/session.h"

#include <unistd.h>

#include <cstdio>
#include <utility>

#include "gc/heap.h"
#include "gc/safepoint.h"
#include "gc/system_memory.h"
#include "interp/session/files.h"
#include "interp/session/report.h"

namespace funclang {
namespace {

Settings WithDefaults(Settings settings) {
  if (settings.max_heap == 0) settings.max_heap = gc::DefaultHeapLimit();
  return settings;
}

}  // namespace

Session::Session(Settings settings)
    : settings_(WithDefaults(std::move(settings))),
      library_(settings_.lenient),
      compiler_(settings_, library_.expand_options()),
      machine_(this),
      tracer_([this](std::string_view line) {
        // A failure to write is reported when the program next prints.
        static_cast<void>(output_.Flush());
        std::fwrite(line.data(), 1, line.size(), stderr);
      }),
      input_(STDIN_FILENO, "standard input"),
      output_(settings_.output),
      module_(gc::New<Module>(/*is_users=*/true)),
      sister_module_(gc::New<Module>(/*is_users=*/true)),
      scope_key_(gc::New<Parameter>(Value::Nil(), Value())) {
  gc::SetLimit(settings_.max_heap);
  module_->Import(library_.base());
  if (settings_.default_prelude) module_->Import(library_.prelude());
  if (settings_.trace) machine_.observer = &tracer_;
}

Module* Session::ModuleFor(Language language) const {
  return language == Language::kFunclang ? module_ : sister_module_;
}

Result<const Source*> Session::OpenFile(const std::string& path,
                                        std::optional<Language> language) {
  Result<std::string> text = ReadTextFile(path);
  if (!text.ok()) return Explain(text.error());
  return NewSource({.name = path,
                    .text = *text,
                    .language = language.value_or(LanguageOfFile(path)),
                    .is_file = true});
}

Result<Forms> Session::Read(const Source* source) {
  gc::SetLimit(settings_.max_heap);
  Result<Forms> forms = Compiler::Read(source, ModuleFor(source->language));
  if (!forms.ok()) return Explain(forms.error());
  return forms;
}

Result<Value> Session::Run(Form* form) {
  Result<Value> thunk = compiler_.ToThunk(form);
  if (!thunk.ok()) return Explain(thunk.error());
  current_form_ = form;
  return Call(*thunk, {});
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
  gc::SetLimit(settings_.max_heap);
  gc::WipeDeadStack();
  running_ = true;
  return Finish(machine_.Run(function, arguments));
}

Result<Value> Session::Continue() {
  running_ = true;
  return Finish(machine_.Continue(*std::exchange(paused_, nullptr)));
}

Result<Value> Session::Finish(std::optional<Value> result) {
  running_ = false;
  if (result) {
    current_form_ = nullptr;
    return *result;
  }
  Diagnostic report = [this]() __attribute__((noinline)) {
    return ReportStop(*machine_.TakeStop());
  }();
  current_form_ = nullptr;
  if (report.fault == Fault::kHeapFull || gc::Pending(gc::kHeapFull)) {
    gc::Withdraw(gc::kHeapFull);
    gc::WipeDeadStack();
    gc::CollectAndShrink();
  }
  return report;
}

Diagnostic Session::ReportStop(const Stop& stop) {
  const bool has_form = current_form_ != nullptr;
  Diagnostic report =
      Report(stop, {.form = has_form ? current_form_->span() : Span{},
                    .module = has_form ? current_form_->module : module_,
                    .library = &library_,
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
  if (heap_full) {
    gc::Withdraw(gc::kHeapFull);
    gc::CollectAndShrink();
  }
  return diagnostic;
}

Result<> Session::PrintValue(Value value) {
  if (value == Value::Unit()) return {};
  Result<> written = Write(value, /*display=*/false);
  if (written.ok()) {
    output_.Write("\n");
    written = output_.Show();
  }
  return written.ok() ? written : Explain(written.error());
}

Result<> Session::LoadPrelude(const std::string& path) {
  Result<const Source*> source = OpenFile(path, Language::kFunclang);
  if (!source.ok()) return source.error();
  Result<Value> loaded = Run(*source, /*print_values=*/false);
  // The module so far becomes the prelude's, and the user gets a new one.
  Module* prelude = std::exchange(module_, gc::New<Module>(/*is_users=*/true));
  module_->Import(prelude);
  return loaded.ok() ? Result<>() : loaded.error();
}

Result<> Session::Preload(const std::string& name) {
  if (Provider* built_in = library_.Find(name)) {
    module_->Import(built_in);
    return {};
  }
  Result<std::string> path = FindFile(name, {}, settings_.path);
  if (!path.ok()) return path.error();
  Result<const Source*> source = OpenFile(*path);
  if (!source.ok()) return source.error();
  Result<Value> loaded = Run(*source, /*print_values=*/false);
  return loaded.ok() ? Result<>() : loaded.error();
}

}  // namespace funclang
