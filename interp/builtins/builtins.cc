#include "interp/builtins/builtins.h"

#include <array>
#include <cstddef>

namespace funclang {

std::vector<const Primitive*> NamedPrimitives() {
  std::vector<const Primitive*> all;
  for (const std::span<const Primitive> family :
       {NumberPrimitives(), DataPrimitives(), StringPrimitives(),
        VectorPrimitives(), ControlPrimitives(), VariablePrimitives(),
        SystemPrimitives()}) {
    for (const Primitive& primitive : family) all.push_back(&primitive);
  }
  return all;
}

const Primitive* PrimitiveFor(Op op) {
  static const auto by_op = [] {
    std::array<const Primitive*, static_cast<size_t>(Op::kEnd)> table{};
    for (const Primitive* primitive : NamedPrimitives()) {
      table[static_cast<size_t>(primitive->op)] = primitive;
    }
    for (const Primitive& primitive : DialectPrimitives()) {
      table[static_cast<size_t>(primitive.op)] = &primitive;
    }
    return table;
  }();
  return by_op[static_cast<size_t>(op)];
}

}  // namespace funclang
