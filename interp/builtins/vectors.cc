// Vectors. Those functions that call a function are in the prelude.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>
#include <span>

#include "gc/heap.h"
#include "interp/builtins/builtins.h"
#include "interp/builtins/range.h"
#include "interp/builtins/row.h"

namespace funclang {
namespace {

Value MakeVector(uint64_t wanted, std::optional<Value> fill) {
  const std::optional<size_t> size = ReserveItems(wanted, sizeof(Value));
  return size ? Vector::New(*size, fill.value_or(Value::Number(0)))
              : Value::Failed();
}

Value Ref(Machine& machine, Vector* vector, uint64_t index) {
  const std::optional<size_t> at = CheckIndex(machine, index, vector->size);
  return at ? vector->items()[*at] : Value::Failed();
}

Value Set(Machine& machine, Vector* vector, uint64_t index, Value value) {
  const std::optional<size_t> at = CheckIndex(machine, index, vector->size);
  if (!at) return Value::Failed();
  ToChange(vector->items()[*at]) = value;
  return Value::Unit();
}

// Nothing, having failed, if the range is bad or `bytes_each` more will not
// fit.
std::optional<std::span<const Value>> Slice(Machine& machine, Vector* vector,
                                            Bound start, Bound end,
                                            size_t bytes_each) {
  const std::optional<Range> range =
      CheckRange(machine, start, end, vector->size);
  if (!range || !ReserveItems(range->size(), bytes_each)) return std::nullopt;
  return vector->items().subspan(range->start, range->size());
}

Value ToList(Machine& machine, Vector* vector, Bound start, Bound end) {
  const auto items = Slice(machine, vector, start, end, sizeof(Pair));
  return items ? MakeList(*items) : Value::Failed();
}

Value Copy(Machine& machine, Vector* vector, Bound start, Bound end) {
  const auto items = Slice(machine, vector, start, end, sizeof(Value));
  return items ? Vector::New(*items) : Value::Failed();
}

Value Fill(Machine& machine, Vector* vector, Value fill, Bound start,
           Bound end) {
  const auto items = Slice(machine, vector, start, end, 0);
  if (!items) return Value::Failed();
  std::ranges::fill(ToChange(*items), fill);
  return Value::Unit();
}

Value CopyInto(Machine& machine, Vector* to, uint64_t at, Vector* from,
               Bound start, Bound end) {
  const auto source = Slice(machine, from, start, end, 0);
  if (!source) return Value::Failed();
  const auto target = Slice(machine, to, at, at + source->size(), 0);
  if (!target) return Value::Failed();
  std::memmove(ToChange(*target).data(), source->data(), source->size_bytes());
  return Value::Unit();
}

Value FromList(List list) {
  const Value vector = MakeVector(list.length, {});
  if (vector == Value::Failed()) return vector;
  for (Value& item : ToChange(vector.As<Vector>()->items())) {
    item = list.value.pair()->car;
    list.value = list.value.pair()->cdr;
  }
  return vector;
}

Value AppendVectors(Rest<Vector*> parts) {
  uint64_t size = 0;
  for (size_t i = 0; i < parts.size(); ++i) size += parts[i]->size;
  const Value whole = MakeVector(size, {});
  if (whole == Value::Failed()) return whole;
  auto end = ToChange(whole.As<Vector>()->items()).begin();
  for (size_t i = 0; i < parts.size(); ++i) {
    end = std::ranges::copy(parts[i]->items(), end).out;
  }
  return whole;
}

constexpr std::array kVectors = {
    Row<Param<Vector*>::Is>("vector?", Op::kIsVector),
    Row<MakeVector>("make-vector"),
    Row<+[](Rest<Value> items) { return Vector::New(items.values); }>(
        "vector", Op::kVector),
    Row<+[](Vector* vector) { return vector->size; }>("vector-length",
                                                      Op::kVectorLength),
    Row<Ref>("vector-ref", Op::kVectorRef),
    ChangingRow<Set>("vector-set!", Op::kVectorSet),
    Row<ToList>("vector->list"),
    Row<FromList>("list->vector"),
    Row<Copy>("vector-copy"),
    ChangingRow<CopyInto>("vector-copy!"),
    ChangingRow<Fill>("vector-fill!"),
    Row<AppendVectors>("vector-append"),
};

}  // namespace

std::span<const Primitive> VectorPrimitives() { return kVectors; }

}  // namespace funclang
