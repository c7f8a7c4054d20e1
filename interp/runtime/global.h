// Global variables, and what compiled code may assume about them.
//
// Most globals are defined once, so the compiler treats their values as
// constants: that is how `+` becomes one instruction. It records each such
// assumption here, and a change to the global invalidates the code that made
// it, pending calls included.

#ifndef INTERP_RUNTIME_GLOBAL_H_
#define INTERP_RUNTIME_GLOBAL_H_

#include <cstdint>

#include "interp/runtime/objects.h"
#include "interp/runtime/value.h"

namespace funclang {

// Compiled code, as a global sees it. Lives on the collected heap.
class Dependent {
 public:
  // An assumption has failed.
  virtual void Invalidate() = 0;
  // The code is still right, but better can now be made.
  virtual void Retire() = 0;

 protected:
  ~Dependent() = default;
};

// Supplies a library definition when it is first needed.
class LazyValue {
 public:
  virtual Value Load() = 0;

 protected:
  ~LazyValue() = default;
};

// Stands in a variable whose value comes from running `thunk`, or from reading
// it if it is a Global.
struct Deferred : ObjectOf<ObjectKind::kDeferred> {
  Deferred(const Symbol* variable, Value compute, bool remember)
      : remembers(remember), name(variable), thunk(compute) {}

  bool remembers;  // Otherwise every use runs the thunk.
  const Symbol* name;
  Value thunk;
  Value remembered = Value::Unbound();
};

// What a Deferred remembers, if anything; any other value is itself.
inline Value Settled(Value value) {
  return value.Is<Deferred>() &&
                 value.As<Deferred>()->remembered != Value::Unbound()
             ? value.As<Deferred>()->remembered
             : value;
}

// Change a global only while every function is suspended in a frame, except
// for storing to `value` after NoteAssignment.
class Global : public ObjectOf<ObjectKind::kGlobal> {
 public:
  explicit Global(const Symbol* variable) : name(variable) {}

  // Makes `value` current. It may be Unbound or a Deferred.
  Value Get();

  void Define(Value new_value);
  void DefineLazily(LazyValue* source);
  // Some code has a `set!` of this global.
  void NoteAssignment();

  bool assigned() const { return assigned_; }
  // Whether it is worth assuming that the value stays.
  bool stable() const { return !assigned_ && surprises_ < kMostSurprises; }

  // The code takes `value` for a constant.
  void AssumeValue(Dependent* code);
  // The code depends only on whether `value` is a Deferred.
  void Watch(Dependent* code);

  Value value = Value::Unbound();
  const Symbol* const name;

 private:
  static constexpr uint8_t kMostSurprises = 8;

  void InvalidateDependents();

  LazyValue* source_ = nullptr;
  bool assigned_ = false;
  bool value_assumed_ = false;
  uint8_t surprises_ = 0;
};

}  // namespace funclang

#endif  // INTERP_RUNTIME_GLOBAL_H_
