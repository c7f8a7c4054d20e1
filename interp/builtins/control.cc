// The native operations on the continuation, and the views of it. Winds,
// handlers and the delimited operators are built on these in stdlib/base/.

#include <array>
#include <cstddef>
#include <optional>
#include <string>

#include "absl/strings/str_cat.h"
#include "gc/containers.h"
#include "gc/heap.h"
#include "interp/builtins/builtins.h"
#include "interp/builtins/row.h"
#include "interp/inspect/dot.h"
#include "interp/inspect/views.h"
#include "interp/machine/aborts.h"
#include "interp/machine/find_mark.h"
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

Value Tick(Machine& machine) {
  const Mark* timer = machine.TakeTick();
  if (timer == nullptr) return Value::Unit();
  return machine.TailCall(
      timer->value,
      std::array{machine.host().LibraryFunction("%tick"), Value::Nil()});
}

// The head of a loop calls this, but only if a request is pending.
Value Poll(Machine& machine) {
  return gc::Pending(gc::kTick) && machine.site->span.in_user_code()
             ? Tick(machine)
             : Value::Unit();
}

Value PassContinuation(Machine& machine, Value k, Procedure receiver,
                       const Mark* prompt) {
  if (machine.observer != nullptr) {
    machine.observer->OnCapture(machine, k, receiver.value, prompt,
                                /*stays=*/true);
  }
  return machine.TailCall(receiver.value, {&k, 1});
}

Value CallWithContinuation(Machine& machine, Procedure receiver) {
  return PassContinuation(machine, machine.Capture(), receiver, nullptr);
}

Value CallWithDelimited(Machine& machine, Procedure receiver,
                        std::optional<Value> tag) {
  // The library knows what a tag is.
  if (tag) {
    return machine.TailCallLibrary("%call/cc-at", {receiver.value, *tag});
  }
  Continuation* k = machine.Capture();
  k->reach = Continuation::kToReset;
  return PassContinuation(
      machine, k, receiver,
      machine.observer != nullptr
          ? FindMark(machine.marks, Role::kPrompt, machine.TagOf(k))
          : nullptr);
}

Value CallWithDelimitedAt(Machine& machine, Procedure receiver, Mark* prompt) {
  Continuation* k = machine.Capture();
  k->reach = prompt->key;
  return PassContinuation(machine, k, receiver, prompt);
}

Value CallWithComposable(Machine& machine, Procedure receiver, Mark* prompt) {
  return PassContinuation(machine, machine.CaptureUpTo(prompt), receiver,
                          prompt);
}

// Gives `receiver` the mark that a new one for this key would replace, or #f.
Value CallWithImmediateMark(Machine& machine, const Symbol* role, Value key,
                            Value receiver) {
  const Mark* found =
      FindMark(machine.marks, machine.RoleNamed(role), Label::AsKey(key));
  if (!machine.frames.empty()) found = nullptr;
  for (const Mark* mark = machine.marks; found != nullptr && mark != found;
       mark = mark->next) {
    if (mark->role < Role::kBinding || !mark->frames.empty()) found = nullptr;
  }
  return machine.TailCall(receiver, std::array{OrFalse(found)});
}

Value CallWithEscape(Machine& machine, Procedure receiver) {
  const Value k =
      gc::New<Continuation>(Frames::Empty(), nullptr, Continuation::kEscape);
  machine.PushMark(Role::kEscape, k, {});
  return machine.TailCall(receiver.value, {&k, 1});
}

Value CallWithMark(Machine& machine, const Symbol* role, Value key, Value value,
                   Value thunk) {
  machine.PushMark(machine.RoleNamed(role), key, value);
  return machine.TailCall(thunk, {});
}

Value CallWithPrompt(Machine& machine, Value tag, Procedure thunk,
                     Procedure handler) {
  machine.PushMark(Role::kPrompt, tag, handler.value);
  return machine.TailCall(thunk.value, {});
}

Value CallOutside(Machine& machine, Mark* mark, Value function,
                  Rest<Value> arguments) {
  machine.ArriveAt(mark, Abort::kEscape);
  return machine.TailCall(function, arguments.values);
}

Value CallInside(Machine& machine, Continuation* k, Value thunk) {
  machine.Reinstate(k->frames, k->marks);
  return machine.TailCall(thunk, {});
}

// One of the library's tags carries the words for its own absence.
std::optional<std::string> OwnWords(Value tag) {
  if (tag.Is<Record>() && tag.As<Record>()->type->text() == "prompt-tag") {
    const Value name = tag.As<Record>()->contents;
    if (name.Is<Box>()) return ToText(name.As<Box>()->value, {.display = true});
  }
  return std::nullopt;
}

// By the name that it was made with, if it has one.
Value ShownAs(Value tag) {
  const bool named = tag.Is<Record>() &&
                     tag.As<Record>()->type->text() == "prompt-tag" &&
                     tag.As<Record>()->contents != Value::Unit();
  if (!named) return tag;
  const std::optional<std::string> words = OwnWords(tag);
  return words ? Symbol::Intern(words->substr(0, words->find(':')))
               : tag.As<Record>()->contents;
}

Value FailNoPrompt(Machine& machine, const std::string& who, Value tag) {
  if (const std::optional<std::string> words = OwnWords(tag)) {
    return machine.Fail(*words);
  }
  const bool nameless = ShownAs(tag).Is<Record>();
  return machine.Fail(who + ": no prompt with this tag" +
                      (nameless ? "" : " (" + Describe(ShownAs(tag)) + ")") +
                      " encloses the call");
}

Value AbortToPrompt(Machine& machine, Value tag, Rest<Value> values) {
  const Mark* prompt =
      FindMark(machine.marks, Role::kPrompt, Label::AsKey(tag));
  if (prompt == nullptr) return FailNoPrompt(machine, "abort-to-prompt", tag);
  if (prompt->role != Role::kPrompt) {
    return machine.Fail(
        "abort-to-prompt: the nearest prompt with this tag has no handler",
        "shift-at and control-at leave for the prompt of a reset-at");
  }
  if (machine.observer != nullptr) {
    machine.observer->OnAbort(machine, Abort::kToHandler, ShownAs(tag),
                              values.values);
  }
  return machine.AbortTo(prompt, Abort::kToHandler, {}, values.size());
}

Value Shift(Machine& machine, const Symbol* name, Value tag, Value body) {
  const Mark* prompt =
      FindMark(machine.marks, Role::kPrompt, Label::AsKey(tag));
  if (prompt == nullptr || machine.observer != nullptr) {
    const bool tagged = tag != machine.host().LibraryFunction("%reset-tag");
    if (prompt == nullptr) {
      return tagged ? FailNoPrompt(machine, name->name() + "-at", tag)
                    : machine.Fail(
                          "shift or control: no prompt encloses the call; it "
                          "needs a reset or prompt");
    }
    machine.observer->OnAbort(
        machine, machine.AbortNamed(name),
        tagged ? std::optional(ShownAs(tag)) : std::nullopt, {});
  }
  return machine.AbortTo(prompt, machine.AbortNamed(name), body, 0);
}

Value FailClause(Machine& machine, Value operation, const Mark* prompt,
                 size_t count) {
  const size_t wanted =
      prompt->value.closure()->function->arity.parameters() - 1;
  const Site* handle = prompt->origin;
  return machine.Fail(absl::StrCat("Argument mismatch in call: the clause for ",
                                   Describe(operation), " takes ", wanted,
                                   wanted == 1 ? " argument" : " arguments",
                                   " before its continuation, got ", count),
                      handle != nullptr
                          ? "its handle is at " + DescribePlace(handle->span)
                          : "");
}

Value AbortToEffect(Machine& machine, Value operation, Rest<Value> arguments) {
  const Mark* prompt = FindMark(machine.marks, Role::kEffect, operation);
  if (prompt == nullptr) {
    return machine.TailCallLibrary("%unhandled", {operation});
  }
  const size_t count = arguments.size();
  if (prompt->value.is_closure() &&
      !prompt->value.closure()->function->arity.Accepts(count + 1)) {
    return FailClause(machine, operation, prompt, count);
  }
  if (machine.observer != nullptr) {
    machine.observer->OnAbort(machine, Abort::kPerform, operation,
                              arguments.values);
  }
  return machine.AbortTo(prompt, Abort::kPerform, {}, count);
}

Value Arrive(Machine& machine, Mark* prompt, const Symbol* name, Value body,
             List arguments) {
  const Abort how = machine.AbortNamed(name);
  machine.ArriveAt(prompt, how);
  if (machine.observer != nullptr) {
    machine.observer->OnArrival(machine, how, arguments.value.pair()->car);
  }
  return machine.TailApply(body.is_procedure() ? body : prompt->value, {},
                           arguments.value, arguments.length);
}

// Beneath `above`, if that is given.
Value Find(Machine& machine, const Symbol* role, Value key,
           std::optional<Mark*> above) {
  return OrFalse(FindMark(above ? (*above)->next : machine.marks,
                          FamilyOf(machine.RoleNamed(role)),
                          Label::AsKey(key)));
}

Value Uncaught(Machine& machine, Value raised, Place* place) {
  return machine.Halt(Fault::kError, raised, place->site);
}

// An escape stands for what lies beneath its mark, while that is in place, and
// one from Racket's call/cc for what lies above its prompt.
AnyContinuation Viewed(Machine& machine, AnyContinuation k) {
  if (k.value.Is<Continuation>() &&
      k.value.As<Continuation>()->is_delimited()) {
    const auto* whole = k.value.As<Continuation>();
    if (const Mark* prompt =
            FindMark(whole->marks, Role::kPrompt, machine.TagOf(whole))) {
      return {machine.CopyUpTo(whole->frames, whole->marks, Abort::kControl,
                               prompt)};
    }
  }
  const Mark* mark = FindMark(machine.marks, Role::kEscape, k.value);
  if (mark == nullptr) return k;
  return {gc::New<Continuation>(mark->frames, mark->next)};
}

Value ToDot(Machine& machine, Rest<AnyContinuation> continuations) {
  gc::Vector<Value> viewed;
  for (const Value k : continuations.values) {
    viewed.push_back(Viewed(machine, {k}).value);
  }
  return TextOrFailed(ContinuationsToDot(viewed));
}

constexpr std::array kControl = {
    ControlRow<Apply>("apply", Op::kApply),
    ControlRow<ApplyReversed>("%apply-reversed", Op::kApplyReversed),
    ControlRow<Poll>("%poll", Op::kPoll),
    ControlRow<Tick>("%tick"),
    ControlRow<CallWithContinuation>("call/cc", Op::kCallWithContinuation),
    ControlRow<CallWithDelimited>("%call-with-current-continuation",
                                  Op::kCallWithDelimited),
    ControlRow<CallWithDelimitedAt>("%call-with-delimited"),
    ControlRow<CallWithComposable>("%call-with-composable"),
    ControlRow<CallWithImmediateMark>("%call-with-immediate-mark"),
    ControlRow<CallWithEscape>("call/ec"),
    ControlRow<CallWithPrompt>("call-with-prompt"),
    ControlRow<AbortToPrompt>("abort-to-prompt"),
    ControlRow<Shift>("%shift"),
    ControlRow<AbortToEffect>("%abort-to-effect", Op::kPerform),
    ControlRow<Arrive>("%arrive"),
    ControlRow<CallWithMark>("%call-with-mark"),
    ControlRow<CallOutside>("%call-outside"),
    ControlRow<CallInside>("%call-inside"),
    ControlRow<+[](Machine& machine, Composable* k, Value value) {
      return machine.Compose(k, value, /*entered=*/true);
    }>("%compose-entered"),
    ControlRow<Uncaught>("%uncaught"),
    Row<+[](Machine& machine) { return gc::New<Place>(machine.Blame()); }>(
        "%here"),

    Row<Find>("%find-mark"),
    Row<+[](Machine& machine, const Symbol* role, std::optional<Mark*> above) {
      return Find(machine, role, kAnyKey, above);
    }>("%find-any-mark"),
    Row<+[](Machine& machine, const Symbol* role, Value key, Value marks) {
      return OrFalse(FindMark(MarkOrNull(marks), machine.RoleNamed(role),
                              Label::AsKey(key)));
    }>("%find-among"),
    Row<+[](Machine& machine, Mark* mark) {
      return machine.Spelling(mark->role);
    }>("%mark-role"),
    Row<+[](Mark* mark) { return mark->key; }>("%mark-key"),
    Row<+[](Machine& machine) { return OrFalse(machine.marks); }>("%marks"),
    Row<+[](Machine& machine) { return OrFalse(MarkSetOf(machine.marks)); }>(
        "%mark-set"),
    Row<+[](Continuation* k) { return OrFalse(k->marks); }>("%marks-of"),
    Row<+[](Mark* mark) { return mark->value; }>("%mark-value"),
    Row<+[](Mark* mark) {
      return gc::New<Continuation>(mark->frames, mark->next);
    }>("%continuation-outside"),
    Row<+[](Value marks) { return OrFalse(Mark::WindOf(MarkOrNull(marks))); }>(
        "%wind"),
    Row<+[](Mark* wind) { return OrFalse(Mark::WindOf(wind->next)); }>(
        "%outer-wind"),
    Row<+[](Value mark) {
      return mark.Is<Mark>() ? mark.As<Mark>()->depth : 0;
    }>("%mark-depth"),

    Row<+[](Value value, Value converter) {
      return gc::New<Parameter>(value, converter);
    }>("%make-parameter"),
    Row<Param<Parameter*>::Is>("%parameter?"),
    Row<+[](Parameter* parameter) { return parameter->converter; }>(
        "%converter"),

    Row<+[](Machine& machine, Continuation* k) -> Value {
      const Continuation* whole = k->is_delimited() ? machine.Grafted(k) : k;
      return whole != nullptr ? whole : Value::Failed();
    }>("%grafted"),
    Row<AnyContinuation::Is>("continuation?"),
    Row<+[](Value k) {
      return Symbol::Intern(!k.Is<Continuation>()               ? "composable"
                            : k.As<Continuation>()->is_escape() ? "escape"
                                                                : "full");
    }>("%continuation-kind"),
    Row<+[](Machine& machine, AnyContinuation k) {
      return ContinuationDepth(Viewed(machine, k));
    }>("continuation-depth"),
    Row<+[](Machine& machine, AnyContinuation k) {
      return TextOrFailed(ContinuationToString(Viewed(machine, k)));
    }>("continuation->string"),
    Row<ToDot>("continuation->dot"),
};

}  // namespace

std::span<const Primitive> ControlPrimitives() { return kControl; }

}  // namespace funclang
