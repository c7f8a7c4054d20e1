// Booleans, pairs, boxes, records, tables and errors.

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "gc/heap.h"
#include "interp/builtins/builtins.h"
#include "interp/builtins/row.h"
#include "interp/builtins/services.h"
#include "interp/machine/errors.h"
#include "interp/print/printer.h"
#include "interp/runtime/equality.h"
#include "interp/runtime/table.h"

namespace funclang {
namespace {

template <bool kIfTrue>
Value Condition(Machine& machine, Value value) {
  if (!value.is_boolean()) return FailCondition(machine, value);
  return Value::Boolean(value.is_false() != kIfTrue);
}

// The primitive's name spells the path: cadr is the car of the cdr.
Value Descend(Machine& machine, Value start) {
  const std::string_view name = machine.primitive->name;
  Value value = start;
  for (size_t i = name.size() - 2; i > 0; --i) {
    if (!value.is_pair()) {
      machine.FailType("a pair", value);
      return value == start
                 ? Value::Failed()
                 : machine.AddHint("the argument was " + Describe(start));
    }
    value = name[i] == 'a' ? value.pair()->car : value.pair()->cdr;
  }
  return value;
}

Value SetBox(Box* box, Value value) {
  box->value = value;
  return Value::Unit();
}

bool IsRecord(const Symbol* type, Value value) {
  return value.Is<Record>() && value.As<Record>()->type == type;
}

Value MakeInstance(RecordType* type, Rest<Value> fields) {
  auto* instance =
      new (gc::Allocate(sizeof(Instance) + fields.values.size_bytes(),
                        gc::Contents::kWatched)) Instance;
  instance->type = type;
  std::ranges::copy(fields.values, ItemsAfter<Value>(instance));
  return instance;
}

bool IsInstance(Value value, RecordType* type) {
  return value.Is<Instance>() && value.As<Instance>()->type == type;
}

// The library checks the type first, since it knows the accessor's name.
Value Field(Instance* instance, RecordType* /*type*/, uint32_t index) {
  return instance->fields()[index];
}

Value SetField(Instance* instance, uint32_t index, Value value) {
  ToChange(instance->fields()[index]) = value;
  return Value::Unit();
}

Value Gensym(Machine& machine, std::optional<Value> stem) {
  constexpr size_t kLongestStem = 1000;
  return Symbol::Uninterned(
      (stem ? Describe(*stem, kLongestStem, /*display=*/true) : "g") +
      std::to_string(ServicesOf(machine).NextSerialNumber()));
}

Value TableRef(Machine& machine, Table* table, Value key,
               std::optional<Value> fallback) {
  if (const std::optional<Value> found = table->Find(key)) return *found;
  if (gc::Pending(gc::kGaveUp)) return Value::Failed();
  return fallback ? *fallback
                  : machine.Fail("table-ref: no such key: " + Describe(key));
}

Value TableRemove(Table* table, Value key) {
  table->Remove(key);
  return UnlessGaveUp(Value::Unit());
}

Value MakeError(Machine& machine, Value message, Value irritants) {
  Error* error = machine.NewError(message);
  error->irritants = irritants;
  return error;
}

constexpr std::array kData = {
    Row<Condition<true>>("%condition", Op::kCondition),
    Row<Condition<false>>("not", Op::kNot),
    Row<+[](Value x) { return !x.is_false(); }>("%true?", Op::kIsTrue),
    Row<+[](Value a, Value b) { return a == b; }>("%identical?",
                                                  Op::kIdentical),
    Row<SameFunction>("%same-function?", Op::kSameFunction),
    Row<Eqv>("eq?", Op::kEq),
    Row<Eqv>("eqv?", Op::kEq),
    Row<+[](Value a, Value b) { return UnlessGaveUp(Equal(a, b)); }>(
        "equal?", Op::kEqual),
    Row<+[](Value x) { return x.is_boolean(); }>("boolean?", Op::kIsBoolean),
    Row<+[](Value x) { return x.is_procedure(); }>("procedure?",
                                                   Op::kIsProcedure),
    Row<+[](Value x) { return x == Value::Unit(); }>("unit?"),

    Row<Cons>("cons", Op::kCons),
    Row<+[](Rest<Value> items) { return MakeList(items.values); }>("list",
                                                                   Op::kList),
    Row<+[](Value x) { return x.is_nil(); }>("null?", Op::kIsNull),
    Row<+[](Value x) { return x.is_pair(); }>("pair?", Op::kIsPair),
    Row<Param<List>::Is>("list?"),
    Row<Descend>("car", Op::kCar),
    Row<Descend>("cdr", Op::kCdr),
    Row<Descend>("caar", Op::kCaar),
    Row<Descend>("cadr", Op::kCadr),
    Row<Descend>("cdar", Op::kCdar),
    Row<Descend>("cddr", Op::kCddr),
    Row<Descend>("caaar", Op::kDescend),
    Row<Descend>("caadr", Op::kDescend),
    Row<Descend>("cadar", Op::kDescend),
    Row<Descend>("caddr", Op::kCaddr),
    Row<Descend>("cdaar", Op::kDescend),
    Row<Descend>("cdadr", Op::kDescend),
    Row<Descend>("cddar", Op::kDescend),
    Row<Descend>("cdddr", Op::kDescend),
    Row<Descend>("cadddr", Op::kDescend),

    Row<+[](Value x) { return gc::New<Box>(x); }>("box", Op::kBox),
    Row<+[](Box* box) { return box->value; }>("unbox", Op::kUnbox),
    ChangingRow<SetBox>("set-box!", Op::kSetBox),
    Row<Param<Box*>::Is>("box?"),

    Row<+[](const Symbol* type, Value contents) {
      return gc::New<Record>(type, contents);
    }>("%record", Op::kRecord),
    Row<IsRecord>("%record?", Op::kIsRecord),
    Row<+[](Rest<Value> all) { return BundleValues(all.values); }>("values",
                                                                   Op::kValues),
    Row<+[](Record* record) { return record->contents; }>("%contents",
                                                          Op::kContents),

    Row<+[] { return gc::New<Table>(Sameness::kContents); }>("make-table"),
    Row<Param<Table*>::Is>("table?"),
    ChangingRow<+[](Table* table, Value key, Value value) {
      return table->Set(key, value) ? Value::Unit() : Value::Failed();
    }>("table-set!"),
    Row<TableRef>("table-ref"),
    Row<+[](Table* table, Value key) {
      return UnlessGaveUp(table->Find(key).has_value());
    }>("table-has?"),
    ChangingRow<TableRemove>("table-remove!"),
    Row<+[](Table* table) { return table->size(); }>("table-count"),
    Row<+[](Table* table) {
      return table->ToPairs().value_or(Value::Failed());
    }>("table->list"),

    Row<+[](const Symbol* name, List fields) {
      return gc::New<RecordType>(name, fields.length, fields.value);
    }>("%make-record-type"),
    Row<MakeInstance>("%make-instance", Op::kMakeInstance),
    Row<IsInstance>("%instance?", Op::kIsInstance),
    Row<Field>("%field", Op::kField),
    ChangingRow<SetField>("%set-field!", Op::kSetField),
    Row<Gensym>("gensym"),

    Row<MakeError>("%make-error"),
    Row<Param<Error*>::Is>("error?"),
    Row<+[](Error* error) { return error->message; }>("error-message"),
    Row<+[](Error* error) { return error->irritants; }>("error-irritants"),
};

constexpr std::array kLenient = {
    Row<+[](Value x) { return x.is_false(); }>("not", Op::kIsFalse),
};

}  // namespace

std::span<const Primitive> DataPrimitives() { return kData; }
std::span<const Primitive> LenientPrimitives() { return kLenient; }

}  // namespace funclang
