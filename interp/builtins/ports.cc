// Reading and writing through Scheme's ports. stdlib/scheme/ adds the current
// ports, and all that calls a function.

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "absl/strings/str_cat.h"
#include "gc/heap.h"
#include "interp/builtins/builtins.h"
#include "interp/builtins/port.h"
#include "interp/builtins/range.h"
#include "interp/builtins/row.h"
#include "interp/builtins/services.h"
#include "interp/print/printer.h"
#include "interp/syntax/datum.h"
#include "interp/syntax/scheme_reader.h"
#include "interp/text/lexical.h"
#include "interp/text/unicode.h"

namespace funclang {
namespace {

template <bool kIsInput, bool kIsTextual>
struct OpenPort {
  Port* port;
};
using TextIn = OpenPort<true, true>;
using TextOut = OpenPort<false, true>;
using BytesIn = OpenPort<true, false>;
using BytesOut = OpenPort<false, false>;

}  // namespace

template <bool kIsInput, bool kIsTextual>
struct Param<OpenPort<kIsInput, kIsTextual>> {
  static constexpr std::string_view kExpected = std::array{
      "an open binary output port", "an open textual output port",
      "an open binary input port",
      "an open textual input port"}[(2 * int{kIsInput}) + int{kIsTextual}];
  static bool Is(Value value) {
    return value.Is<Port>() && value.As<Port>()->is_open &&
           value.As<Port>()->is_input == kIsInput &&
           value.As<Port>()->is_textual == kIsTextual;
  }
  static OpenPort<kIsInput, kIsTextual> Get(Value value) {
    return {value.As<Port>()};
  }
};

namespace {

using Device = Port::Device;

Value CheckWritten(Machine& machine, bool written) {
  return written
             ? Value::Unit()
             : FailWith(machine,
                        {.message = absl::StrCat("Cannot write to the file: ",
                                                 std::strerror(errno)),
                         .cause = Cause::kFile});
}

Value Close(Machine& machine, Port* port) {
  port->is_open = false;
  return CheckWritten(machine,
                      port->file == nullptr ||
                          std::fclose(std::exchange(port->file, nullptr)) == 0);
}

Value Flush(Machine& machine, Port* port) {
  if (port->device == Device::kStandard) {
    return OrFail(machine, ServicesOf(machine).Flush());
  }
  return CheckWritten(machine,
                      port->file == nullptr || std::fflush(port->file) == 0);
}

Value Put(Machine& machine, Port* port, std::string_view bytes) {
  switch (port->device) {
    case Device::kMemory:
      return port->Append(bytes) ? Value::Unit() : Value::Failed();
    case Device::kFile:
      return CheckWritten(machine, std::fwrite(bytes.data(), 1, bytes.size(),
                                               port->file) == bytes.size());
    case Device::kStandard:
      return OrFail(machine, ServicesOf(machine).WriteText(bytes));
    case Device::kStandardError:
      return OrFail(machine, ServicesOf(machine).WriteError(bytes));
  }
  return Value::Unit();
}

template <bool kDisplay, Labels kLabels>
Value WriteToPort(Machine& machine, Value value, TextOut to) {
  PrintStyle style = StyleOf(kScheme);
  style.display = kDisplay;
  style.labels = kLabels;
  const bool whole = Print(value, style, [&](std::string_view text) {
    return Put(machine, to.port, text) != Value::Failed();
  });
  return whole ? UnlessGaveUp(Value::Unit()) : Value::Failed();
}

Value WriteBytes(Machine& machine, Bytevector* bytes, BytesOut to, Bound start,
                 Bound end) {
  const std::optional<Range> range =
      CheckRange(machine, start, end, bytes->size);
  return range ? Put(machine, to.port,
                     bytes->text().substr(range->start, range->size()))
               : Value::Failed();
}

template <bool kTextual>
Value Written(Machine& machine, Port* port) {
  if (port->device != Device::kMemory || port->is_input ||
      port->is_textual != kTextual) {
    return machine.FailType(kTextual ? "a port from open-output-string"
                                     : "a port from open-output-bytevector",
                            port);
  }
  if (!gc::Reserve(port->held().size())) return Value::Failed();
  return kTextual ? Value(String::New(port->held()))
                  : Bytevector::New(port->held());
}

// Gives unit if it has added a line, and otherwise the end of file or a
// failure.
Value ReadMore(Machine& machine, Port* port) {
  if (port->device != Device::kStandard) return Value::Eof();
  Result<std::optional<std::string>> line = ServicesOf(machine).ReadLine();
  if (!line.ok()) return FailWith(machine, line.error());
  const std::optional<std::string>& text = *line;
  if (!text) return Value::Eof();
  return port->Append(*text + "\n") ? Value::Unit() : Value::Failed();
}

// The same, but only if nothing is left to read.
Value Refill(Machine& machine, Port* port) {
  return port->held().empty() ? ReadMore(machine, port) : Value::Unit();
}

template <bool kTakes>
Value NextCharacter(Machine& machine, TextIn from) {
  if (const Value state = Refill(machine, from.port); state != Value::Unit()) {
    return state;
  }
  const CodePoint next = DecodeUtf8(from.port->held());
  if (kTakes) from.port->start += next.bytes;
  return Value::Character(next.value);
}

template <bool kTakes>
Value NextByte(BytesIn from) {
  if (from.port->held().empty()) return Value::Eof();
  return Value::Integer(from.port->buffer->items()[kTakes ? from.port->start++
                                                          : from.port->start]);
}

Value ReadPortLine(Machine& machine, TextIn from) {
  if (const Value state = Refill(machine, from.port); state != Value::Unit()) {
    return state;
  }
  const std::string_view text = from.port->held();
  const size_t end = std::min(text.find_first_of("\r\n"), text.size());
  from.port->start += std::min(
      end + (text.substr(end).starts_with("\r\n") ? 2 : 1), text.size());
  return TextOrFailed(text.substr(0, end));
}

Value Read(Machine& machine, TextIn from) {
  Port* port = from.port;
  BracketCounter brackets(&kScheme);
  for (Value more = Value::Unit();; more = ReadMore(machine, port)) {
    if (more == Value::Failed()) return more;
    const bool is_all =
        more == Value::Eof() || port->device != Device::kStandard;
    if (!is_all && brackets.IsOpenAfter(port->held())) continue;
    const Source source = {
        .name = "the port", .text = port->held(), .language = &kScheme};
    ReadingPlace place = {.folds_case = port->folds_case};
    Result<const Syntax*> datum = ReadSchemeDatum(&source, place);
    if (!is_all && (datum.ok() ? *datum == nullptr
                               : datum.error().fault == Fault::kIncomplete)) {
      continue;
    }
    port->start += place.offset;
    port->folds_case = place.folds_case;
    if (datum.ok()) {
      const Value value = *datum != nullptr ? ToDatum(*datum) : Value::Eof();
      return value != Value::Unit() ? value : Value::Failed();
    }
    if (datum.error().fault == Fault::kStopped) return Value::Failed();
    return FailWith(machine, {.message = "read: " + datum.error().message,
                              .cause = Cause::kBadDatum});
  }
}

template <Device kDevice, bool kIsInput, bool kIsTextual = true>
Port* NewPort() {
  return gc::New<Port>(kDevice, kIsInput, kIsTextual);
}

template <bool Port::* kField, bool kWanted>
bool IsPort(Value value) {
  return value.Is<Port>() && value.As<Port>()->*kField == kWanted;
}

constexpr std::array kPorts = {
    Row<NewPort<Device::kStandard, true>>("%standard-input"),
    Row<NewPort<Device::kStandard, false>>("%standard-output"),
    Row<NewPort<Device::kStandardError, false>>("%standard-error"),
    Row<NewPort<Device::kMemory, false>>("open-output-string"),
    Row<NewPort<Device::kMemory, false, false>>("open-output-bytevector"),
    Row<Written<true>>("get-output-string"),
    Row<Written<false>>("get-output-bytevector"),
    Row<+[](String* text) { return Port::Reading(text->text(), true); }>(
        "open-input-string"),
    Row<+[](Bytevector* bytes) { return Port::Reading(bytes->text(), false); }>(
        "open-input-bytevector"),

    Row<Param<Port*>::Is>("port?"),
    Row<IsPort<&Port::is_input, true>>("input-port?"),
    Row<IsPort<&Port::is_input, false>>("output-port?"),
    Row<IsPort<&Port::is_textual, true>>("textual-port?"),
    Row<IsPort<&Port::is_textual, false>>("binary-port?"),
    Row<+[](Port* port) { return port->is_open && port->is_input; }>(
        "input-port-open?"),
    Row<+[](Port* port) { return port->is_open && !port->is_input; }>(
        "output-port-open?"),
    Row<Close>("close-port"),
    Row<Flush>("%flush-output-port"),

    Row<WriteToPort<true, Labels::kForCycles>>("%display"),
    Row<WriteToPort<false, Labels::kForCycles>>("%write"),
    Row<WriteToPort<false, Labels::kForShared>>("%write-shared"),
    Row<WriteToPort<false, Labels::kNone>>("%write-simple"),
    Row<+[](Machine& machine, char32_t c, TextOut to) {
      return Put(machine, to.port, EncodeUtf8(c));
    }>("%write-char"),
    Row<+[](Machine& machine, String* text, TextOut to) {
      return Put(machine, to.port, text->text());
    }>("%write-string"),
    Row<WriteBytes>("%write-bytevector"),

    Row<Value::Eof>("eof-object"),
    Row<+[](Value x) { return x == Value::Eof(); }>("%eof-object?"),
    Row<NextCharacter<true>>("%read-char"),
    Row<NextCharacter<false>>("%peek-char"),
    Row<NextByte<true>>("%read-u8"),
    Row<NextByte<false>>("%peek-u8"),
    Row<ReadPortLine>("%read-line"),
    Row<Read>("%read"),
    Row<+[](Machine& machine, TextIn from) {
      return from.port->device != Device::kStandard ||
             !from.port->held().empty() || ServicesOf(machine).HasLineReady();
    }>("%char-ready?"),
};

}  // namespace

std::span<const Primitive> PortPrimitives() { return kPorts; }

}  // namespace funclang
