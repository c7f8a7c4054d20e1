// Making Scheme's ports, and writing to them. stdlib/scheme/ adds the current
// ports, and all that calls a function.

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
#include "interp/text/unicode.h"

namespace funclang {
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
    return OrFail(machine, ConsoleOf(machine).Flush());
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
      return OrFail(machine, ConsoleOf(machine).WriteText(bytes));
    case Device::kStandardError:
      return OrFail(machine, ConsoleOf(machine).WriteError(bytes));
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
};

}  // namespace

std::span<const Primitive> PortPrimitives() { return kPorts; }

}  // namespace funclang
