// What the machine and the primitives ask of a session.

#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_join.h"
#include "gc/heap.h"
#include "gc/safepoint.h"
#include "interp/print/printer.h"
#include "interp/session/files.h"
#include "interp/session/session.h"
#include "interp/syntax/datum.h"

namespace funclang {

const Code* Session::Compile(Function* function, bool baseline) {
  auto* code = gc::New<Code>(function);
  codegen::Link(compiler_.Assemble(code, baseline), machine_, code);
  return code;
}

Value Session::LibraryFunction(std::string_view name) {
  return library_.ValueOf(name);
}

double Session::Random() {
  if (!random_) random_.emplace(std::random_device()());
  return static_cast<double>((*random_)() >> 11) * 0x1p-53;
}

Result<> Session::Write(Value value, bool display) {
  const bool whole =
      Print(value, {.classic = settings_.classic, .display = display},
            [this](std::string_view text) { return output_.Write(text); });
  if (Result<> shown = output_.Show();
      (whole && !gc::Pending(gc::kGaveUp)) || !shown.ok()) {
    return shown;
  }
  return Diagnostic{.fault = Fault::kStopped};
}

Result<std::optional<std::string>> Session::ReadLine() {
  if (!input_.HasLineReady()) {
    if (Result<> flushed = output_.Flush(); !flushed.ok()) {
      return flushed.error();
    }
  }
  return input_.ReadLine();
}

Result<std::string> Session::FindForProgram(const std::string& name,
                                            const Span& from) const {
  if (!settings_.allow_files) {
    return CannotRead(name, "--no-files forbids reading files");
  }
  return FindFile(name, from, settings_.path);
}

Result<const Source*> Session::OpenForProgram(
    const std::string& name, const Span& from,
    std::optional<Language> language) {
  Result<std::string> path = FindForProgram(name, from);
  if (!path.ok()) return path.error();
  return OpenFile(*path, language);
}

Result<std::string> Session::ReadFile(const std::string& name,
                                      const Span& from) {
  Result<std::string> path = FindForProgram(name, from);
  return path.ok() ? ReadTextFile(*path) : path;
}

Result<> Session::CheckForCycle(const std::string& path, Value loading) const {
  std::vector<std::string> chain;
  for (; loading.is_pair(); loading = loading.pair()->cdr) {
    chain.emplace_back(loading.pair()->car.As<String>()->text());
  }
  if (current_form_ != nullptr && current_form_->span().source->is_file) {
    chain.emplace_back(current_form_->span().source->name);
  }
  std::string cycle = path;
  for (const std::string& file : chain) {
    cycle.insert(0, file + " -> ");
    if (SameFile(file, path)) {
      return Diagnostic{.message = "require: a cycle of files: " + cycle};
    }
  }
  return {};
}

Result<Value> Session::OpenForRequire(const std::string& name, Value loading,
                                      const Span& from) {
  if (Provider* built_in = library_.Find(name)) {
    module_->Import(built_in);
    return Value::Boolean(false);
  }
  Result<const Source*> source = OpenForProgram(name, from);
  if (!source.ok()) {
    if (name.starts_with("std/")) {
      source.error().hint = "the built-in libraries are " +
                            absl::StrJoin(Library::StdNames(), ", ");
    }
    return source.error();
  }
  const std::string path((*source)->name);
  if (Result<> checked = CheckForCycle(path, loading); !checked.ok()) {
    return checked.error();
  }
  Result<Forms> forms = Read(*source);
  if (!forms.ok()) return forms.error();
  return Cons(String::New(path),
              MakeList(std::vector<Value>(forms->begin(), forms->end())));
}

Result<Value> Session::CompileForm(Value form) {
  return compiler_.ToThunk(form.As<Form>());
}

Result<Value> Session::CompileDatum(Value datum, const Span& from) {
  static constexpr Source kUnknown = {.name = "<eval>", .text = ""};
  const Syntax* syntax =
      ToSyntax(datum, from.source != nullptr ? from : Span{&kUnknown});
  if (syntax == nullptr) return Diagnostic{.fault = Fault::kStopped};
  return compiler_.ToThunk(gc::New<Form>(module_, syntax, nullptr));
}

Result<Value> Session::Rescoped(Closure* function, core::Rescoping how) {
  return compiler_.Rescoped(function, how, module_);
}

}  // namespace funclang
