// The steps that the machine reports: captures, aborts, resumings and raises.

#include <string>

#include "absl/strings/str_cat.h"
#include "gc/safepoint.h"
#include "interp/print/printer.h"
#include "interp/record/recorder.h"
#include "interp/text/unicode.h"

namespace funclang {
namespace {

// Such as k₁₂, by the parameter that receives it.
std::string NameFor(Value receiver, size_t number) {
  std::string name = "k";
  if (receiver.is_closure()) {
    const core::Lambda* lambda = receiver.closure()->function->lambda;
    if (lambda->expr->span.in_user_code() && !lambda->parameters.empty()) {
      name = lambda->parameters[0]->name->name();
    }
  }
  for (const char digit : std::to_string(number)) {
    name += EncodeUtf8(U'₀' + (digit - '0'));
  }
  return name;
}

Span PlaceOf(const Machine& machine, const Span& otherwise) {
  const Site* site = machine.Blame();
  return site != nullptr ? site->span : otherwise;
}

}  // namespace

void Recorder::OnEvent(Machine& machine, std::string_view what,
                       Arguments values) {
  if (full()) return;
  const gc::StopsPostponed whole;
  if (what != "raise") {
    lately_.event = what;
    lately_.values = ShowAll(values);
  } else if (const Value raised = values[0]; raised.Is<Error>()) {
    const Error* error = raised.As<Error>();
    std::string message = Describe(error->message, 200, /*display=*/true);
    if (error->irritants.is_pair()) {
      message += " " + Show(error->irritants.pair()->car);
    }
    AddStep({Event::kRaise, "An error is raised: " + AsCode(message)},
            error->span.source != nullptr ? error->span : in_hand_, machine);
  } else {
    AddStep({Event::kRaise,
             ShowAll(values) + " is raised, for the nearest handler."},
            PlaceOf(machine, in_hand_), machine);
  }
}

void Recorder::OnCapture(Machine& machine, Value k, Value receiver,
                         const Mark* prompt) {
  if (full()) return;
  const gc::StopsPostponed whole;
  const std::string name = NameFor(receiver, recording_.captures.size() + 1);
  const std::string what =
      prompt == nullptr ? "The whole continuation"
      : lately_.event == "perform"
          ? lately_.values + " is performed. The continuation up to its handler"
          : "The continuation up to the prompt";
  const std::string sentence =
      what + " is captured as " + AsCode(name) +
      (prompt == nullptr ? ". It also stays in place." : ".");
  const Span place = lately_.call.expr != nullptr ? lately_.call.expr->span
                                                  : PlaceOf(machine, in_hand_);
  Recording::Step& step = AddStep({Event::kCapture, sentence}, place, machine);
  step.capture = last_capture_ = captures_[k.object()] =
      static_cast<int32_t>(recording_.captures.size());
  recording_.captures.push_back(
      {static_cast<uint32_t>(recording_.steps.size() - 1), texts_.Add(name),
       step.node,
       prompt != nullptr
           ? static_cast<int32_t>(tree_.NodeOfPrompt(step.node, prompt))
           : Recording::kNone});
}

void Recorder::OnArrival(Machine& machine) {
  if (full()) return;
  const gc::StopsPostponed whole;
  if (lately_.event == "escape with") {
    AddStep({Event::kAbort, "It escapes with " + lately_.values +
                                ". What was waiting inside is dropped."},
            in_hand_, machine);
  } else if (last_capture_ != Recording::kNone) {
    const std::string name =
        recording_.texts[recording_.captures[last_capture_].name];
    AddStep({Event::kAbort, "Those frames are taken off, and now only " +
                                AsCode(name) + " has them."},
            in_hand_, machine)
        .capture = last_capture_;
  }
}

void Recorder::OnResume(Machine& machine, Value k, Value value) {
  int32_t index = CaptureOf(k);
  // One that has passed through a wind arrives as only its last part.
  if (index == Recording::kNone && k.Is<Composable>()) index = last_capture_;
  // One that was captured before the recording began is known only by its call.
  if (full() ||
      (index == Recording::kNone && lately_.call.continuation.empty())) {
    return;
  }
  const gc::StopsPostponed whole;
  if (IsMacrosThunk(value)) value = Value::Unit();
  const std::string name =
      index == Recording::kNone
          ? lately_.call.continuation
          : recording_.texts[recording_.captures[index].name];
  const std::string sentence = absl::StrCat(
      AsCode(name), " is resumed: its frames ",
      k.Is<Composable>() ? "go on top of what is waiting"
                         : "take the place of all that was waiting",
      value == Value::Unit()
          ? "."
          : ", and " + ShowAll({&value, 1}) + " fills the hole.");
  scope_ = 0;
  Recording::Step& step =
      AddStep({Event::kResume, sentence, ShowResult(value)}, {}, machine);
  if (index == Recording::kNone) return;
  const Recording::Step& made =
      recording_.steps[recording_.captures[index].step];
  step.capture = index;
  step.file = made.file;
  step.begin = made.begin;
  step.end = made.end;
}

}  // namespace funclang
