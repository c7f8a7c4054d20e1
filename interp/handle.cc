#include <algorithm>
#include <cstdint>
#include <new>
#include <utility>

#include "gc/heap.h"
#include "gc/system.h"
#include "interp/cell.h"
#include "interp/interpreter.h"
#include "interp/print/printer.h"
#include "interp/runtime/objects.h"
#include "interp/system/hosting.h"

namespace funclang {
namespace {

// Whether the value can neither change nor lead to an interpreter's code.
bool IsInert(Value value) {
  return value.is_object() ? value.Is<String>() || value.Is<Symbol>()
                           : !value.is_pair() && !value.is_closure();
}

// A host may make any number of values and never run a program. Gives nothing
// if the system refuses the memory.
std::optional<Value> MakeOnHeap(auto make) {
  gc::Initialize();
  try {
    if (gc::OnHomeThread()) gc::CollectIfDue(SIZE_MAX);
    return make();
  } catch (const std::bad_alloc&) {
    return std::nullopt;
  }
}

}  // namespace

Handle Handle::Cell::Hold(Value value, Owner maker) {
  const sys::HeapLock lock;
  const bool anyones = IsInert(value) && maker != kNeverMade;
  return Handle(std::shared_ptr<const Cell>(
      new Cell{{}, value, anyones ? kAnyone : maker}, [](const Cell* cell) {
        const sys::HeapLock freeing;
        delete cell;
      }));
}

Handle::Handle() : Handle(Cell::Hold(Value::Unit())) {}
Handle::Handle(std::shared_ptr<const Cell> cell) : cell_(std::move(cell)) {}

Handle Handle::Number(double number) {
  return Cell::Hold(Value::Number(number));
}
Handle Handle::Boolean(bool truth) { return Cell::Hold(Value::Boolean(truth)); }

Handle Handle::String(std::string_view utf8) {
  const sys::HeapLock lock;
  const std::optional<Value> string =
      MakeOnHeap([utf8] { return funclang::String::New(utf8); });
  return Cell::Hold(string.value_or(Value()), string ? kAnyone : kNeverMade);
}

Handle Handle::List(const std::vector<Handle>& items) {
  const sys::HeapLock lock;
  Owner owner = kAnyone;
  const std::optional<Value> list = MakeOnHeap([&] {
    std::vector<Value> values;
    for (const Handle& item : items) {
      values.push_back(item.cell_->value);
      const Owner other = item.cell_->owner;
      if (other == kAnyone || other == owner) continue;
      owner = owner == kAnyone ? other : std::max({owner, other, kNobody});
    }
    return MakeList(values);
  });
  return Cell::Hold(list.value_or(Value()), list ? owner : kNeverMade);
}

std::optional<double> Handle::AsNumber() const {
  if (!cell_->value.is_number()) return std::nullopt;
  return cell_->value.number();
}

std::optional<bool> Handle::AsBoolean() const {
  if (!cell_->value.is_boolean()) return std::nullopt;
  return cell_->value.is_true();
}

std::optional<std::string> Handle::AsString() const {
  if (!cell_->value.Is<funclang::String>()) return std::nullopt;
  return std::string(cell_->value.As<funclang::String>()->text());
}

std::optional<std::vector<Handle>> Handle::AsList() const {
  if (!ListLength(cell_->value)) return std::nullopt;
  std::vector<Handle> items;
  for (Value rest = cell_->value; rest.is_pair(); rest = rest.pair()->cdr) {
    items.push_back(Cell::Hold(rest.pair()->car, cell_->owner));
  }
  return items;
}

std::string Handle::ToString() const {
  const sys::HeapLock lock;
  return ToText(cell_->value);
}

}  // namespace funclang
