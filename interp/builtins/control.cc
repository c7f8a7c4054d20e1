// The native operations on the continuation, and the views of it. Winds,
// handlers and the delimited operators are built on these in stdlib/base/.

#include <array>
#include <cstddef>
#include <optional>
#include <string>

#include "gc/heap.h"
#include "interp/builtins/builtins.h"
#include "interp/builtins/row.h"
#include "interp/inspect/views.h"
#include "interp/print/printer.h"

namespace funclang {

template <>
struct Param<AnyContinuation> {
  static constexpr std::string_view kExpected = "a continuation";
  static bool Is(Value value) { return AnyContinuation::Is(value); }
  static AnyContinuation Get(Value value) { return {value}; }
};

namespace {

// Where a value was raised.
struct Place : ObjectOf<ObjectKind::kPlace> {
  explicit Place(const Site* where) : site(where) {}
  const Site* site;
};

struct PromptTag {
  Value value;
};

}  // namespace

template <>
struct Param<PromptTag> {
  static constexpr std::string_view kExpected = "a prompt tag";
  static bool Is(Value value) {
    return value.Is<Record>() &&
           value.As<Record>()->type->text() == "prompt-tag";
  }
  static PromptTag Get(Value value) { return {value}; }
};

namespace {

Value OrFalse(const Mark* mark) {
  return mark != nullptr ? Value(mark) : Value::Boolean(false);
}

const Mark* MarkOrNull(Value value) {
  return value.Is<Mark>() ? value.As<Mark>() : nullptr;
}

Value Apply(Machine& machine, Value function, Value first, Rest<Value> rest) {
  const Value list = rest.size() == 0 ? first : rest.values.back();
  const std::optional<size_t> length = ListLength(list);
  if (!length) return machine.FailType("a list as the last argument", list);
  // `first` stands just before the rest.
  return machine.TailApply(function, {rest.values.data() - 1, rest.size()},
                           list, *length);
}

Value ApplyReversed(Machine& machine, Value function, List reversed) {
  Value list = Value::Nil();
  for (Value rest = reversed.value; rest.is_pair(); rest = rest.pair()->cdr) {
    list = Cons(rest.pair()->car, list);
  }
  return machine.TailApply(function, {}, list, reversed.length);
}

Value CallWithContinuation(Machine& machine, Procedure receiver) {
  const Value k = machine.Capture();
  return machine.TailCall(receiver.value, {&k, 1});
}

Value CallWithMark(Machine& machine, Value key, Value value, Value thunk) {
  machine.PushMark(key, value);
  return machine.TailCall(thunk, {});
}

Value CallWithPrompt(Machine& machine, PromptTag tag, Procedure thunk,
                     Procedure handler) {
  return CallWithMark(machine, tag.value, handler.value, thunk.value);
}

Value CallWithWind(Machine& machine, Value thunks, Value thunk) {
  machine.PushMark(Value::Unit(), thunks, /*is_wind=*/true);
  return machine.TailCall(thunk, {});
}

Value CallWithBinding(Machine& machine, Parameter* parameter, Value value,
                      Value function, Rest<Value> arguments) {
  machine.Bind(parameter, value);
  return machine.TailCall(function, arguments.values);
}

Value CallOutside(Machine& machine, Mark* mark, Value thunk) {
  machine.ReturnOutside(mark);
  return machine.TailCall(thunk, {});
}

Value CallInside(Machine& machine, Continuation* k, Value thunk) {
  machine.Reinstate(k->frames, k->marks);
  return machine.TailCall(thunk, {});
}

// A tag may carry the words for its own absence.
Value FailNoPrompt(Machine& machine, Value tag) {
  const Value note = tag.As<Record>()->contents;
  if (note.Is<Box>()) {
    return machine.Fail(ToText(note.As<Box>()->value, {.display = true}));
  }
  const std::string name =
      note == Value::Unit() ? "" : " (" + Describe(note) + ")";
  return machine.Fail("abort-to-prompt: no prompt with this tag" + name +
                      " encloses the call");
}

Value AbortToPrompt(Machine& machine, PromptTag tag, Rest<Value> values) {
  const Mark* prompt = FindMark(machine.marks, tag.value);
  if (prompt == nullptr) return FailNoPrompt(machine, tag.value);
  const Value k = machine.CaptureUpTo(prompt);
  if (prompt->wind != machine.marks->wind) {
    return machine.TailCallLibrary(
        "%unwind-to-prompt",
        {tag.value, prompt, Cons(k, MakeList(values.values))});
  }
  machine.ReturnOutside(prompt);
  // `k` takes the place of the tag, just before the values.
  Value* arguments = const_cast<Value*>(values.values.data()) - 1;
  arguments[0] = k;
  return machine.TailCall(prompt->value, {arguments, values.size() + 1});
}

Value UnderPrompt(Composable* k, Value tag, Value handler) {
  auto* wrapped = gc::New<Composable>(*k);
  wrapped->key = tag;
  wrapped->value = handler;
  return wrapped;
}

Value FindMarkBelow(Machine& machine, Value key, std::optional<Mark*> above) {
  return OrFalse(FindMark(above ? (*above)->next : machine.marks, key));
}

Value Uncaught(Machine& machine, Value raised, Place* place) {
  return machine.Halt(Fault::kError, raised, place->site);
}

Value ToDot(Rest<AnyContinuation> continuations) {
  return TextOrFailed(ContinuationsToDot(continuations.values));
}

constexpr std::array kControl = {
    ControlRow<Apply>("apply"),
    ControlRow<ApplyReversed>("%apply-reversed", Op::kApplyReversed),
    ControlRow<+[] { return Value::Unit(); }>("%poll", Op::kPoll),
    ControlRow<CallWithContinuation>("call/cc"),
    ControlRow<CallWithPrompt>("call-with-prompt"),
    ControlRow<AbortToPrompt>("abort-to-prompt"),
    ControlRow<CallWithMark>("%call-with-mark"),
    ControlRow<CallWithWind>("%call-with-wind"),
    ControlRow<CallWithBinding>("%call-with-binding"),
    ControlRow<CallOutside>("%call-outside"),
    ControlRow<CallInside>("%call-inside"),
    ControlRow<+[](Machine& machine, Composable* k, Value value) {
      return machine.Compose(k, value, /*entered=*/true);
    }>("%compose-entered"),
    ControlRow<Uncaught>("%uncaught"),
    Row<UnderPrompt>("%under-prompt"),
    Row<+[](Machine& machine) { return gc::New<Place>(machine.Blame()); }>(
        "%here"),

    Row<FindMarkBelow>("%find-mark"),
    Row<+[](Machine& machine) { return OrFalse(machine.marks); }>("%marks"),
    Row<+[](Continuation* k) { return OrFalse(k->marks); }>("%marks-of"),
    Row<+[](Mark* mark) { return mark->value; }>("%mark-value"),
    Row<+[](Mark* mark) {
      return gc::New<Continuation>(mark->frames, mark->next);
    }>("%continuation-outside"),
    Row<+[](Value marks) { return OrFalse(WindOf(MarkOrNull(marks))); }>(
        "%wind"),
    Row<+[](Mark* wind) { return OrFalse(WindOf(wind->next)); }>("%outer-wind"),
    Row<+[](Value wind) {
      return wind.Is<Mark>() ? wind.As<Mark>()->wind_depth : 0;
    }>("%wind-depth"),

    Row<+[](Value value, Value converter) {
      return gc::New<Parameter>(value, converter);
    }>("%make-parameter"),
    Row<Param<Parameter*>::Is>("%parameter?"),
    Row<+[](Parameter* parameter) { return parameter->converter; }>(
        "%converter"),

    Row<AnyContinuation::Is>("continuation?"),
    Row<ContinuationDepth>("continuation-depth"),
    Row<+[](AnyContinuation k) {
      return TextOrFailed(ContinuationToString(k));
    }>("continuation->string"),
    Row<ToDot>("continuation->dot"),
};

}  // namespace

std::span<const Primitive> ControlPrimitives() { return kControl; }

}  // namespace funclang
