// The reference evaluator's values, its continuation, and all that it does with
// that. Every search is a plain loop, and every capture is a whole copy.

#ifndef TESTS_DIFFERENTIAL_REFERENCE_CONTROL_H_
#define TESTS_DIFFERENTIAL_REFERENCE_CONTROL_H_

#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace funclang::differential {

struct Datum;
using Ref = const Datum*;
using Refs = std::vector<Ref>;
using Then = std::function<void(Ref)>;

// `text` is how it prints, except for a pair.
struct Datum {
  std::string text;
  mutable std::optional<double> number;  // An engine's ticks do change.
  Ref car = nullptr;
  Ref cdr = nullptr;
  std::function<void(const Refs&)> call;
};

std::string Show(Ref datum);

enum class Kind : uint8_t {
  kWork,
  kPart,        // Work that waits for a part of its own form.
  kEvaluation,  // It only notes a form's value, as that goes by.
  kPrompt,  // With a handler as its value, or else what kind of reset it is.
  kHandle,  // Its value is a list of (operation . clause).
  kEscape,
  kEngine,  // Its key holds the ticks, and its value is (complete . expire).
  kWind,    // Its key is (before . after).
  kBinding,
  kMark,
  kHandler,
  kGuard,
  kRunning,
};

// One evaluation of a form. A continuation may finish it more than once.
struct Evaluation {
  size_t serial = 0;
  uint32_t begin = 0;  // Of the form, in the source.
  uint32_t end = 0;
};

struct Frame {
  Kind kind;
  Ref key = nullptr;
  Ref value = nullptr;
  Then then;
  Evaluation evaluation = {};
};
using Stack = std::vector<Frame>;

class ReferenceControl {
 protected:
  Ref New(Datum datum) { return &data_.emplace_back(std::move(datum)); }
  Ref Number(double n);
  Ref Function(std::function<void(const Refs&)> call) {
    return New({.text = "function", .call = std::move(call)});
  }
  Ref Continuation(const Then& resume);

  void Push(Then then) {
    stack_.push_back({.kind = Kind::kWork, .then = std::move(then)});
  }
  void Return(Ref value);
  void Apply(Ref function, const Refs& arguments);
  void ApplyThen(Ref function, const std::function<void()>& then);
  void Fail(const std::string& kind);
  void Raise(Ref raised, bool continuable, size_t end);

  // The index of the innermost such frame below `end`. A null key matches any.
  std::optional<size_t> Find(Kind kind, Ref key, size_t end = SIZE_MAX) const;
  // Leaves the winds that `target` lacks, and enters those that it adds.
  void Jump(const Stack& target, const std::function<void()>& arrive);
  // Leaves the winds above such a frame, and arrives with it on top.
  void UnwindTo(Kind kind, Ref key, const std::function<void()>& arrive);
  // A function that puts back the frames from this index up, over `first`.
  Ref Capture(size_t from, const Stack& first = {});
  Frame Pop();

  void SetMark(Ref key, Ref value);
  static Ref ClauseFor(Ref clauses, Ref operation);

  // The engines inside one, with the ticks that each had left.
  using Timers = std::vector<std::pair<Ref, std::optional<double>>>;
  // `resume` takes a function to call once it is inside its winds.
  Ref Engine(const Timers& inner, Ref resume);
  void Tick(const std::function<void()>& go_on);
  void Suspend(Ref ticks, const std::function<void()>& go_on);
  // It expires if `value` is null.
  void LeaveEngine(Ref ticks, Ref value);

  std::deque<Datum> data_;
  Stack stack_;
  std::function<void()> next_;
  std::string transcript_;
  const Ref unit_ = New({.text = "unit"});

 private:
  void Compose(const Stack& frames, size_t at, Ref value);
};

}  // namespace funclang::differential

#endif  // TESTS_DIFFERENTIAL_REFERENCE_CONTROL_H_
