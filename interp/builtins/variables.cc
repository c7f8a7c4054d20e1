// What compiled code calls to get at variables. Programs never name these.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "gc/heap.h"
#include "interp/builtins/builtins.h"
#include "interp/builtins/row.h"
#include "interp/builtins/services.h"
#include "interp/machine/errors.h"
#include "interp/machine/find_mark.h"
#include "interp/runtime/global.h"

namespace funclang {
namespace {

Value LoadGlobal(Machine& machine, Global* global) {
  const Value value = global->Get();
  return value != Value::Unbound() ? value : FailUnbound(machine, global->name);
}

Value StoreGlobal(Machine& machine, Global* global, Value value) {
  if (LoadGlobal(machine, global) == Value::Failed()) return Value::Failed();
  global->value = value;
  return Value::Unit();
}

Value Define(Global* global, Value value) {
  global->Define(value);
  return Value::Unit();
}

Value Force(Machine& machine, Value value) {
  value = Settled(value);
  if (!value.Is<Deferred>()) return value;
  const Deferred* deferred = value.As<Deferred>();
  if (deferred->thunk.Is<Global>()) {
    return machine.TailCall(PrimitiveFor(Op::kReadGlobal),
                            {&deferred->thunk, 1});
  }
  if (!deferred->remembers) return machine.TailCall(deferred->thunk, {});
  return machine.TailCallLibrary("%force-deferred",
                                 {deferred, deferred->name, deferred->thunk});
}

Value Remember(Deferred* deferred, Value value) {
  if (deferred->remembered == Value::Unbound()) deferred->remembered = value;
  return deferred->remembered;
}

Value ReadGlobal(Machine& machine, Global* global) {
  return Force(machine, LoadGlobal(machine, global));
}

Value Initialized(Machine& machine, Value value, const Symbol* name) {
  if (value != Value::Unbound()) return value;
  return machine.Fail("No binding found for name: " + name->name(),
                      name->name() + " is used before its definition has run");
}

// The stash is Myers' applicative random-access stack: each cell also links to
// one far below, so that a search takes logarithmic time.
enum StashField : uint8_t { kValue, kIndex, kBelow, kFar };

Value& StashPart(Value cell, StashField field) {
  return ToChange(cell.As<Vector>()->items()[field]);
}

Value Stash(Value top, Value value) {
  const Value cell = Vector::New(std::array{value, Value::Number(0), top, top});
  if (top.is_nil()) {
    StashPart(cell, kFar) = cell;
    return cell;
  }
  const auto index = [](Value of) { return StashPart(of, kIndex).number(); };
  const Value far = StashPart(top, kFar);
  const Value farther = StashPart(far, kFar);
  StashPart(cell, kIndex) = Value::Number(index(top) + 1);
  if (index(top) - index(far) == index(far) - index(farther)) {
    StashPart(cell, kFar) = farther;
  }
  return cell;
}

Value Fetch(Value cell, double index) {
  while (StashPart(cell, kIndex).number() != index) {
    const Value far = StashPart(cell, kFar);
    cell = StashPart(far, kIndex).number() >= index ? far
                                                    : StashPart(cell, kBelow);
  }
  return StashPart(cell, kValue);
}

// A dynamic scope is a list of (name . box), with each name once.
Box* FindInScope(Value scope, Value name) {
  for (; scope.is_pair(); scope = scope.pair()->cdr) {
    const Pair* entry = scope.pair()->car.pair();
    if (entry->car == name) return entry->cdr.As<Box>();
  }
  return nullptr;
}

// Dropping what is hidden keeps a loop's scope from growing.
Value ExtendScope(Value outer, Vector* names, Rest<Value> boxes) {
  const std::span<const Value> hiding = names->items();
  Value scope = Value::Nil();
  for (; outer.is_pair(); outer = outer.pair()->cdr) {
    const Value entry = outer.pair()->car;
    if (std::ranges::find(hiding, entry.pair()->car) == hiding.end()) {
      scope = Cons(entry, scope);
    }
  }
  for (size_t i = 0; i < hiding.size(); ++i) {
    scope = Cons(Cons(hiding[i], boxes[i]), scope);
  }
  return scope;
}

Value CurrentScope(Machine& machine) {
  const Mark* mark =
      FindMark(machine.marks, Role::kPrivate, ServicesOf(machine).scope_key());
  return mark != nullptr ? mark->value : Value::Nil();
}

Value CallInScope(Machine& machine, Value scope, Value function,
                  Rest<Value> arguments) {
  if (!function.Is<Primitive>() || function.As<Primitive>()->control) {
    machine.PushMark(Role::kPrivate, ServicesOf(machine).scope_key(), scope);
  }
  return machine.TailCall(function, arguments.values);
}

Value ScopeRef(Machine& machine, Value scope, Global* global) {
  const Box* box = FindInScope(scope, global->name);
  if (box == nullptr) return ReadGlobal(machine, global);
  return Force(machine, Initialized(machine, box->value, global->name));
}

Value ScopeSet(Machine& machine, Value scope, Global* global, Value value) {
  Box* box = FindInScope(scope, global->name);
  if (box == nullptr) return StoreGlobal(machine, global, value);
  if (machine.observer != nullptr) machine.observer->OnChange(box);
  box->value = value;
  return Value::Unit();
}

constexpr std::array kVariables = {
    Row<LoadGlobal>("%load-global", Op::kLoadGlobal),
    Row<StoreGlobal>("%store-global", Op::kStoreGlobal),
    ControlRow<ReadGlobal>("%read-global", Op::kReadGlobal),
    ControlRow<Define>("%define", Op::kDefine),
    Row<+[](Global* global) { return global->Get() != Value::Unbound(); }>(
        "%bound?", Op::kIsBound),
    Row<Initialized>("%initialized", Op::kInitialized),
    Row<+[](Machine& machine, Symbol* name) {
      return FailUnbound(machine, name);
    }>("%unbound"),

    Row<+[](Symbol* name, Value thunk) {
      return gc::New<Deferred>(name, thunk, /*remember=*/true);
    }>("%defer", Op::kDefer),
    Row<+[](Symbol* name, Value thunk) {
      return gc::New<Deferred>(name, thunk, /*remember=*/false);
    }>("%computed"),
    ControlRow<Force>("%force", Op::kForce),
    ChangingRow<Remember>("%remember"),

    Row<+[](Value closure, uint32_t slot) {
      return closure.closure()->captured()[slot];
    }>("%captured", Op::kCaptured),
    Row<+[](Value closure, uint32_t slot, Value value) {
      return ToChange(closure.closure()->captured()[slot]) = value;
    }>("%set-captured", Op::kSetCaptured),
    Row<Stash>("%stash", Op::kStash),
    Row<Fetch>("%fetch", Op::kFetch),

    Row<ExtendScope>("%extend-scope", Op::kExtendScope),
    Row<CurrentScope>("%current-scope", Op::kCurrentScope),
    ControlRow<CallInScope>("%call-in-scope", Op::kCallInScope),
    ControlRow<ScopeRef>("%scope-ref", Op::kScopeRef),
    Row<ScopeSet>("%scope-set", Op::kScopeSet),
};

}  // namespace

std::span<const Primitive> VariablePrimitives() { return kVariables; }

}  // namespace funclang
