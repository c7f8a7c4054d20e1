// What the machine and the primitives ask of a session.

#include <cstdio>
#include <string>

#include "gc/heap.h"
#include "gc/safepoint.h"
#include "interp/print/printer.h"
#include "interp/session/session.h"
#include "interp/text/number_text.h"

namespace funclang {

Value Session::LibraryFunction(std::string_view name) {
  return library().ValueOf(name);
}

double Session::Random() {
  if (!random_) random_.emplace(std::random_device()());
  return static_cast<double>((*random_)() >> 11) * 0x1p-53;
}

std::string_view Session::Allowed(std::string_view text) {
  size_t room = output_full() ? 0 : settings_.max_output - printed_bytes_;
  printed_bytes_ += text.size();
  while (room > 0 && room < text.size() && (text[room] & 0xC0) == 0x80) --room;
  return text.substr(0, room);
}

Diagnostic Session::OutputFull() const {
  return {.fault = Fault::kOutputFull,
          .message = "Too much output: the limit of " +
                     FormatCount(settings_.max_output) + " bytes is reached",
          .hint = "--max-output sets the limit"};
}

bool Session::Emit(std::string_view text) {
  HideProgress();
  text = Allowed(text);
  if (recorder_ != nullptr) recorder_->NoteOutput(text);
  return output_.Write(text) && !output_full();
}

Result<> Session::WriteText(std::string_view text) {
  if (Emit(text)) return output_.Show();
  return output_full() ? OutputFull() : output_.Flush();
}

Result<> Session::Write(Value value, PrintStyle style) {
  const bool whole =
      Print(value, style, [this](std::string_view text) { return Emit(text); });
  if (output_full()) return OutputFull();
  if (Result<> shown = output_.Show();
      (whole && !gc::Pending(gc::kGaveUp)) || !shown.ok()) {
    return shown;
  }
  return Diagnostic{.fault = Fault::kStopped};
}

Result<> Session::WriteError(std::string_view text) {
  EmitError(Allowed(text));
  return output_full() ? OutputFull() : Result<>();
}

void Session::EmitError(std::string_view text) {
  HideProgress();
  // A failure to write is reported when the program next prints.
  static_cast<void>(output_.Flush());
  std::fwrite(text.data(), 1, text.size(), stderr);
}

Result<Input*> Session::StandardInput() {
  HideProgress();
  if (!input_.HasLineReady()) {
    if (Result<> flushed = output_.Flush(); !flushed.ok()) {
      return flushed.error();
    }
  }
  return &input_;
}

Result<Value> Session::Rescoped(Closure* function, core::Rescoping how) {
  return compiler_.Rescoped(function, how, ModuleFor(language_));
}

}  // namespace funclang
