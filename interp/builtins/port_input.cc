// Reading from Scheme's ports. Only standard input has more to come than the
// port holds, and none of these waits for more of it than it needs.

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

#include "gc/safepoint.h"
#include "interp/builtins/builtins.h"
#include "interp/builtins/port.h"
#include "interp/builtins/row.h"
#include "interp/builtins/services.h"
#include "interp/syntax/datum.h"
#include "interp/syntax/scheme_reader.h"
#include "interp/text/lexical.h"
#include "interp/text/unicode.h"

namespace funclang {
namespace {

bool HasMoreToCome(const Port* port) {
  return port->device == Port::Device::kStandard && !port->is_at_end;
}

// Adds to what the port holds, or finds its end. False, having failed, if it
// can do neither.
bool ReadMore(Machine& machine, Port* port) {
  Result<Input*> input = ConsoleOf(machine).StandardInput();
  Result<std::string> text = input.ok() ? (*input)->ReadSome() : input.error();
  if (!text.ok()) {
    FailWith(machine, text.error());
    return false;
  }
  port->is_at_end = text->empty();
  if (port->Append(*text)) return true;
  gc::ForbidSecondTry();  // The text has been taken.
  return false;
}

Value TakeEnd(Port* port) {
  port->is_at_end = false;
  return Value::Eof();
}

// Whether ReadMore would not wait.
Result<bool> HasMoreArrived(Machine& machine) {
  Result<Input*> input = ConsoleOf(machine).StandardInput();
  return input.ok() ? (*input)->IsReady() : input.error();
}

Value IsCharacterReady(Machine& machine, TextIn from) {
  Result<bool> ready = from.port->held().empty() && HasMoreToCome(from.port)
                           ? HasMoreArrived(machine)
                           : true;
  return ready.ok() ? Value::Boolean(*ready) : FailWith(machine, ready.error());
}

template <bool kTakes>
Value NextCharacter(Machine& machine, TextIn from) {
  Port* port = from.port;
  if (port->held().empty() && HasMoreToCome(port) && !ReadMore(machine, port)) {
    return Value::Failed();
  }
  if (port->held().empty()) return kTakes ? TakeEnd(port) : Value::Eof();
  const CodePoint next = DecodeUtf8(port->held());
  if (kTakes) port->start += next.bytes;
  return Value::Character(next.value);
}

template <bool kTakes>
Value NextByte(BytesIn from) {
  if (from.port->held().empty()) return Value::Eof();
  return Value::Integer(from.port->buffer->items()[kTakes ? from.port->start++
                                                          : from.port->start]);
}

Value ReadPortLine(Machine& machine, TextIn from) {
  Port* port = from.port;
  size_t end = 0;
  while ((end = FindLineEnd(port->held(), end)) == port->held().size() &&
         HasMoreToCome(port)) {
    if (!ReadMore(machine, port)) return Value::Failed();
  }
  if (port->held().empty()) return TakeEnd(port);
  const Value line = TextOrFailed(port->held().substr(0, end));
  if (line == Value::Failed()) return line;
  if (port->held().substr(end) == "\r" && HasMoreToCome(port)) {
    Result<Input*> input = ConsoleOf(machine).StandardInput();
    if (!input.ok()) return FailWith(machine, input.error());
    (*input)->SkipLineFeed();
  }
  port->start += end + LineEndSize(port->held(), end);
  return line;
}

// Whether more text could change what was made of this much.
bool MayGoOn(std::string_view text, Result<const Syntax*>& datum, size_t end) {
  if (datum.ok() ? *datum == nullptr
                 : datum.error().fault == Fault::kIncomplete) {
    return true;
  }
  return end == text.size() && !IsCloser(text.back()) && text.back() != '"' &&
         !IsLineEnd(text.back());
}

// Reads on until it is worth trying again to find a whole datum.
bool ReadUntilClosed(Machine& machine, Port* port, BracketCounter& brackets) {
  while (ReadMore(machine, port)) {
    const std::string_view text = port->held();
    if (!HasMoreToCome(port)) return true;
    if (IsLineEnd(text.back())) {
      if (!brackets.IsOpenAfter(text)) return true;
      continue;
    }
    // The count can be kept only for whole lines, so this one is on a copy.
    Result<bool> arrived = HasMoreArrived(machine);
    if (arrived.ok() && !*arrived &&
        !BracketCounter(brackets).IsOpenAfter(text)) {
      return true;
    }
  }
  return false;
}

Value ReadDatum(Machine& machine, TextIn from) {
  Port* port = from.port;
  BracketCounter brackets(&kScheme);
  while (true) {
    const Source source = {
        .name = "the port", .text = port->held(), .language = &kScheme};
    ReadingPlace place = {.folds_case = port->folds_case};
    Result<const Syntax*> datum = ReadSchemeDatum(&source, place);
    if (!datum.ok() && datum.error().fault == Fault::kStopped) {
      return Value::Failed();
    }
    if (HasMoreToCome(port) && MayGoOn(source.text, datum, place.offset)) {
      if (!ReadUntilClosed(machine, port, brackets)) return Value::Failed();
      continue;
    }
    Value value;
    if (!datum.ok()) {
      value = FailWith(machine, {.message = "read: " + datum.error().message,
                                 .cause = Cause::kBadDatum});
    } else {
      value = *datum != nullptr ? ToDatum(*datum) : TakeEnd(port);
      if (value == Value::Unit()) return Value::Failed();  // It was stopped.
    }
    port->start += place.offset;
    port->folds_case = place.folds_case;
    return value;
  }
}

constexpr std::array kPortInput = {
    Row<Value::Eof>("eof-object"),
    Row<+[](Value x) { return x == Value::Eof(); }>("%eof-object?"),
    Row<NextCharacter<true>>("%read-char"),
    Row<NextCharacter<false>>("%peek-char"),
    Row<NextByte<true>>("%read-u8"),
    Row<NextByte<false>>("%peek-u8"),
    Row<ReadPortLine>("%read-line"),
    Row<ReadDatum>("%read"),
    Row<IsCharacterReady>("%char-ready?"),
};

}  // namespace

std::span<const Primitive> PortInputPrimitives() { return kPortInput; }

}  // namespace funclang
