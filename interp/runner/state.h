// What a Runner holds: its session, and what it remembers from one form to the
// next. It is apart so that no terminal sees a value of the program's.

#ifndef INTERP_RUNNER_STATE_H_
#define INTERP_RUNNER_STATE_H_

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "gc/heap.h"
#include "interp/inspect/views.h"
#include "interp/runner/runner.h"
#include "interp/runner/state_views.h"
#include "interp/session/session.h"

namespace funclang {

struct Runner::State : gc::Root {
  explicit State(const Settings& settings)
      : session(settings), limit(session.settings().max_heap) {}

  // It leaves no copy of the value, which may be large, for the next form to
  // find on the stack.
  [[gnu::noinline]] Result<> Show(Result<Value>& result, Shown shown) {
    failure.clear();
    if (!result.ok() && result.error().fault == Fault::kSuspended) {
      shown_after_waking = shown;
      return result.error();
    }
    if (!result.ok()) return Failed(result.error());
    const Value value = std::exchange(*result, Value());
    if (shown == Shown::kNothing) return {};
    Result<> printed = session.PrintValue(value);
    if (printed.ok() && shown == Shown::kValueAndContinuation &&
        AnyContinuation::Is(value)) {
      session.console().output().Write(ShowContinuation(value));
    }
    return printed.ok() ? printed : Failed(printed.error());
  }

  Diagnostic Failed(const Diagnostic& diagnostic) {
    if (diagnostic.fault != Fault::kInterrupted ||
        session.paused() == nullptr) {
      failure = absl::StrCat(
          "; failed",
          diagnostic.span.source != nullptr
              ? " at " + DescribePlace(diagnostic.span)
              : "",
          ", and no continuation was kept: ", diagnostic.message, "\n");
    }
    return diagnostic;
  }

  // After a form of `program`: whether the next is to run.
  bool GoesOnAfter(Result<>& ran, Program program, Shown shown,
                   const GoesOn& goes_on, const Stop* paused_before) {
    if (ran.ok()) return true;
    if (goes_on(ran.error())) {
      session.RecordFailure(ran.error());
      return true;
    }
    if (session.paused() != paused_before) {
      after_pause = program;
      shown_after_pause = shown;
    }
    return false;
  }

  Result<const Source*> Explained(Result<const Source*> source) {
    return source.ok() ? source : session.Explain(source.error());
  }

  Session session;
  const gc::Limit limit;
  std::string failure;  // Of the last form, if it failed.
  Program after_pause;
  Shown shown_after_pause = Shown::kNothing;
  Shown shown_after_waking = Shown::kNothing;
  std::vector<std::unique_ptr<Rest>> postponed;  // The innermost first.
};

}  // namespace funclang

#endif  // INTERP_RUNNER_STATE_H_
