// What the machine and the primitives ask of a session.

#include <cstdio>
#include <string>

#include "gc/heap.h"
#include "gc/safepoint.h"
#include "interp/print/printer.h"
#include "interp/session/session.h"

namespace funclang {

Value Session::LibraryFunction(std::string_view name) {
  return library().ValueOf(name);
}

double Session::Random() {
  if (!random_) random_.emplace(std::random_device()());
  return static_cast<double>((*random_)() >> 11) * 0x1p-53;
}

bool Session::Emit(std::string_view text) {
  HideProgress();
  if (recorder_ != nullptr) recorder_->NoteOutput(text);
  return output_.Write(text);
}

Result<> Session::WriteText(std::string_view text) {
  return Emit(text) ? output_.Show() : output_.Flush();
}

Result<> Session::Write(Value value, PrintStyle style) {
  const bool whole =
      Print(value, style, [this](std::string_view text) { return Emit(text); });
  if (Result<> shown = output_.Show();
      (whole && !gc::Pending(gc::kGaveUp)) || !shown.ok()) {
    return shown;
  }
  return Diagnostic{.fault = Fault::kStopped};
}

void Session::WriteError(std::string_view text) {
  HideProgress();
  // A failure to write is reported when the program next prints.
  static_cast<void>(output_.Flush());
  std::fwrite(text.data(), 1, text.size(), stderr);
}

Result<std::optional<std::string>> Session::ReadLine() {
  HideProgress();
  if (!input_.HasLineReady()) {
    if (Result<> flushed = output_.Flush(); !flushed.ok()) {
      return flushed.error();
    }
  }
  return input_.ReadLine();
}

Result<Value> Session::Rescoped(Closure* function, core::Rescoping how) {
  return compiler_.Rescoped(function, how, ModuleFor(language_));
}

}  // namespace funclang
