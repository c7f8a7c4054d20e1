// One of Scheme's ports. It holds bytes: those still to be read, or those
// written so far. A file is read whole when it is opened, and standard input as
// it arrives, but no more than a line at a time, since the REPL reads it too.

#ifndef INTERP_BUILTINS_PORT_H_
#define INTERP_BUILTINS_PORT_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <string_view>

#include "gc/heap.h"
#include "interp/builtins/row.h"
#include "interp/runtime/objects.h"

namespace funclang {

struct Port : ObjectOf<ObjectKind::kPort> {
  enum class Device : uint8_t { kMemory, kFile, kStandard, kStandardError };

  Port(Device kind, bool input, bool textual)
      : device(kind), is_input(input), is_textual(textual) {}

  // Value::Failed() if the heap has no room.
  static Value Reading(std::string_view bytes, bool textual) {
    auto* port = gc::New<Port>(Device::kMemory, /*input=*/true, textual);
    return port->Append(bytes) ? port : Value::Failed();
  }

  std::string_view held() const {
    return buffer->text().substr(start, end - start);
  }

  // May collect. False if the heap has no room.
  [[nodiscard]] bool Append(std::string_view bytes) {
    if (end + bytes.size() > buffer->size) {
      const gc::Bytes size = (gc::Bytes{2} * held().size()) + bytes.size();
      if (!gc::Reserve(size)) return false;
      Bytevector* larger = Bytevector::New(static_cast<size_t>(size));
      std::ranges::copy(held(), larger->items().begin());
      buffer = larger;
      end -= start;
      start = 0;
    }
    std::ranges::copy(bytes, buffer->items().subspan(end).begin());
    end += bytes.size();
    return true;
  }

  Device device;
  bool is_input;
  bool is_textual;
  bool is_open = true;
  bool folds_case = false;
  // Whether the end of the input has been seen, and not yet read. A terminal
  // gives it only once.
  bool is_at_end = false;
  Bytevector* buffer = Bytevector::New(0);
  size_t start = 0;
  size_t end = 0;
  std::FILE* file = nullptr;  // Of one that writes to a file.
};

// As the parameter of a primitive: see row.h.
template <bool kIsInput, bool kIsTextual>
struct OpenPort {
  Port* port;
};
using TextIn = OpenPort<true, true>;
using TextOut = OpenPort<false, true>;
using BytesIn = OpenPort<true, false>;
using BytesOut = OpenPort<false, false>;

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

}  // namespace funclang

#endif  // INTERP_BUILTINS_PORT_H_
