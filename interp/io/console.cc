#include "interp/io/console.h"

#include <algorithm>
#include <cstdio>
#include <string>

#include "gc/safepoint.h"
#include "interp/print/printer.h"
#include "interp/runtime/objects.h"
#include "interp/system/system.h"
#include "interp/text/number_text.h"

namespace funclang {

Console::Console(Sink sink, uint64_t most_bytes)
    : input_(sys::kStandardInput, "standard input"),
      output_(std::move(sink)),
      most_bytes_(most_bytes) {}

std::string_view Console::Allowed(std::string_view text) {
  auto room = static_cast<size_t>(std::min<uint64_t>(
      text.size(), is_full() ? 0 : most_bytes_ - printed_bytes_));
  printed_bytes_ += text.size();
  while (room > 0 && room < text.size() && (text[room] & 0xC0) == 0x80) --room;
  return text.substr(0, room);
}

Diagnostic Console::Full() const {
  return {.fault = Fault::kOutputFull,
          .message = "Too much output: the limit of " +
                     FormatCount(most_bytes_) + " bytes is reached",
          .hint = "--max-output sets the limit"};
}

bool Console::Emit(std::string_view text) {
  EraseStatusLine();
  text = Allowed(text);
  if (copy_) copy_(text);
  return output_.Write(text) && !is_full();
}

Result<> Console::WriteText(std::string_view text) {
  if (Emit(text)) return output_.Show();
  return is_full() ? Full() : output_.Flush();
}

Result<> Console::Write(Value value, PrintStyle style) {
  const bool whole =
      Print(value, style, [this](std::string_view text) { return Emit(text); });
  if (is_full()) return Full();
  if (Result<> shown = output_.Show();
      (whole && !gc::Pending(gc::kGaveUp)) || !shown.ok()) {
    return shown;
  }
  return Diagnostic{.fault = Fault::kStopped};
}

Result<> Console::PrintValue(Value value, PrintStyle style) {
  const bool several = style.scheme && value.Is<Record>() &&
                       value.As<Record>()->type == ValuesName();
  for (Value rest = several ? value.As<Record>()->contents
                            : Cons(value, Value::Nil());
       rest.is_pair(); rest = rest.pair()->cdr) {
    if (rest.pair()->car == Value::Unit()) continue;
    Result<> written = Write(rest.pair()->car, style);
    if (written.ok()) written = WriteText("\n");
    if (!written.ok()) return written;
  }
  return {};
}

Result<> Console::WriteError(std::string_view text) {
  WriteAside(Allowed(text));
  return is_full() ? Full() : Result<>();
}

void Console::WriteAside(std::string_view text) {
  EraseStatusLine();
  // A failure to write is reported when the program next prints.
  static_cast<void>(output_.Flush());
  std::fwrite(text.data(), 1, text.size(), stderr);
}

Result<Input*> Console::StandardInput() {
  EraseStatusLine();
  if (!input_.HasLineReady()) {
    if (Result<> flushed = output_.Flush(); !flushed.ok()) {
      return flushed.error();
    }
  }
  return &input_;
}

void Console::EraseStatusLine() {
  if (erase_status_line_) std::exchange(erase_status_line_, nullptr)();
}

}  // namespace funclang
