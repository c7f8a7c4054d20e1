#include "tests/differential/reference_control.h"

#include <algorithm>

#include "interp/text/number_text.h"

namespace funclang::differential {
namespace {

Stack Below(const Stack& stack, size_t index) {
  return {stack.begin(), stack.begin() + static_cast<ptrdiff_t>(index)};
}

bool Same(Ref a, Ref b) {
  return a == b || (a->number && a->number == b->number);
}

}  // namespace

std::string Show(Ref datum) {
  return datum->car == nullptr
             ? datum->text
             : "(" + Show(datum->car) + " . " + Show(datum->cdr) + ")";
}

Ref ReferenceControl::Number(double n) {
  return New({.text = FormatNumber(n), .number = n});
}

void ReferenceControl::Return(Ref value) {
  next_ = [=, this] {
    if (stack_.empty()) {
      transcript_ += "=> " + Show(value) + "\n";
      return;
    }
    const Frame top = stack_.back();
    stack_.pop_back();
    top.then ? top.then(value) : Return(value);
  };
}

void ReferenceControl::Apply(Ref function, const Refs& arguments) {
  next_ = [=, this] {
    function->call ? function->call(arguments)
                   : Fail("Operator not a function in call");
  };
}

void ReferenceControl::ApplyThen(Ref function,
                                 const std::function<void()>& then) {
  Push([=](Ref) { then(); });
  Apply(function, {});
}

Frame ReferenceControl::Pop() {
  Frame top = stack_.back();
  stack_.pop_back();
  return top;
}

Ref ReferenceControl::ClauseFor(Ref clauses, Ref operation) {
  for (; clauses != nullptr; clauses = clauses->cdr) {
    if (clauses->car->car == operation) return clauses->car->cdr;
  }
  return nullptr;
}

std::optional<size_t> ReferenceControl::Find(Kind kind, Ref key,
                                             size_t end) const {
  for (size_t i = std::min(end, stack_.size()); i-- > 0;) {
    const Frame& frame = stack_[i];
    if (frame.kind != kind) continue;
    if (key == nullptr || frame.key == key) return i;
    if (kind == Kind::kHandle && ClauseFor(frame.value, key) != nullptr) {
      return i;
    }
    if ((kind == Kind::kPrompt || kind == Kind::kMark) &&
        Same(frame.key, key)) {
      return i;
    }
  }
  return std::nullopt;
}

void ReferenceControl::Jump(const Stack& target,
                            const std::function<void()>& arrive) {
  const auto winds = [](const Stack& stack) {
    std::vector<size_t> found;
    for (size_t i = 0; i < stack.size(); ++i) {
      if (stack[i].kind == Kind::kWind) found.push_back(i);
    }
    return found;
  };
  const std::vector<size_t> from = winds(stack_);
  const std::vector<size_t> to = winds(target);
  size_t same = 0;
  while (same < from.size() && same < to.size() &&
         stack_[from[same]].key == target[to[same]].key) {
    ++same;
  }
  std::function<void()> rest = [=, this] {
    stack_ = target;
    arrive();
  };
  const auto first_run = [&](const Stack& outside, Ref thunk) {
    rest = [=, this] {
      stack_ = outside;
      ApplyThen(thunk, rest);
    };
  };
  for (size_t i = to.size(); i-- > same;) {
    first_run(Below(target, to[i]), target[to[i]].key->car);
  }
  for (size_t i = same; i < from.size(); ++i) {
    first_run(Below(stack_, from[i]), stack_[from[i]].key->cdr);
  }
  rest();
}

void ReferenceControl::Compose(const Stack& frames, size_t at, Ref value) {
  for (; at < frames.size() && frames[at].kind != Kind::kWind; ++at) {
    if (frames[at].kind == Kind::kMark) {
      SetMark(frames[at].key, frames[at].value);
    } else {
      stack_.push_back(frames[at]);
    }
  }
  if (at == frames.size()) return Return(value);
  ApplyThen(frames[at].key->car, [=, this] {
    stack_.push_back(frames[at]);
    Compose(frames, at + 1, value);
  });
}

void ReferenceControl::UnwindTo(Kind kind, Ref key,
                                const std::function<void()>& arrive) {
  const std::optional<size_t> target = Find(kind, key);
  if (!target) return Fail("abort-to-prompt");
  const size_t last = std::max(*target, Find(Kind::kWind, nullptr).value_or(0));
  stack_.resize(last + 1);
  if (last == target) return arrive();
  ApplyThen(Pop().key->cdr, [=, this] { UnwindTo(kind, key, arrive); });
}

Ref ReferenceControl::Capture(size_t from, const Stack& first) {
  Stack frames = first;
  frames.insert(frames.end(), stack_.begin() + static_cast<ptrdiff_t>(from),
                stack_.end());
  return Continuation([=, this](Ref value) { Compose(frames, 0, value); });
}

// The generator passes no continuation more than one value.
Ref ReferenceControl::Continuation(const Then& resume) {
  return Function([=, this](const Refs& values) {
    resume(values.empty() ? unit_ : values[0]);
  });
}

void ReferenceControl::Fail(const std::string& kind) {
  Raise(New({.text = "error " + kind}), false, stack_.size());
}

void ReferenceControl::Raise(Ref raised, bool continuable, size_t end) {
  while (end-- > 0) {
    const Frame frame = stack_[end];
    if (frame.kind == Kind::kRunning) {
      end = Find(Kind::kHandler, frame.key, end).value_or(end);
    } else if (frame.kind == Kind::kHandler) {
      stack_.push_back({.kind = Kind::kRunning, .key = frame.key});
      Push([=, this](Ref result) {
        continuable ? Return(result) : Fail("raise");
      });
      return Apply(frame.value, {raised});
    } else if (frame.kind == Kind::kGuard) {
      const Ref decline = Function([=, this, here = stack_](const Refs&) {
        Jump(here, [=, this] { Raise(raised, continuable, end); });
      });
      return Jump(Below(stack_, end),
                  [=, this] { Apply(frame.value, {raised, decline}); });
    }
  }
  transcript_ += "!! " + Show(raised) + "\n";
}

void ReferenceControl::SetMark(Ref key, Ref value) {
  for (size_t i = stack_.size(); i-- > 0;) {
    if (stack_[i].kind == Kind::kEvaluation) continue;
    if (stack_[i].kind != Kind::kMark && stack_[i].kind != Kind::kBinding) {
      break;
    }
    if (stack_[i].kind == Kind::kMark && Same(stack_[i].key, key)) {
      stack_.erase(stack_.begin() + static_cast<ptrdiff_t>(i));
      break;
    }
  }
  stack_.push_back({Kind::kMark, key, value});
}

Ref ReferenceControl::Engine(const Timers& inner, Ref resume) {
  return Function([=, this](const Refs& a) {
    if (a.size() != 3) return Fail("Argument mismatch in call");
    const Ref ticks = New({});
    stack_.push_back({Kind::kEngine, ticks, New({.car = a[1], .cdr = a[2]})});
    for (const auto& [timer, left] : inner) timer->number.reset();
    Apply(resume, {Function([=, this](const Refs&) {
            ticks->number = a[0]->number;
            for (const auto& [timer, left] : inner) timer->number = left;
            Return(unit_);
          })});
  });
}

void ReferenceControl::Tick(const std::function<void()>& go_on) {
  for (const Frame& frame : stack_) {
    if (frame.kind == Kind::kEngine && frame.key->number == 0) {
      return Suspend(frame.key, [=, this] { Tick(go_on); });
    }
  }
  for (const Frame& frame : stack_) {
    if (frame.kind == Kind::kEngine && frame.key->number > 0) {
      --*frame.key->number;
    }
  }
  go_on();
}

void ReferenceControl::LeaveEngine(Ref ticks, Ref value) {
  const size_t place = *Find(Kind::kEngine, ticks);
  const double left = std::exchange(ticks->number, {}).value_or(0);
  Timers inner;
  for (size_t i = place + 1; i < stack_.size(); ++i) {
    if (stack_[i].kind != Kind::kEngine) continue;
    inner.emplace_back(stack_[i].key, stack_[i].key->number);
  }
  for (const auto& [timer, unused] : inner) timer->number.reset();
  const Ref rest = Engine(inner, Capture(place + 1));
  UnwindTo(Kind::kEngine, ticks, [=, this] {
    ticks->number = left;
    for (const auto& [timer, its_left] : inner) timer->number = its_left;
    const Ref ends = Pop().value;
    value != nullptr ? Apply(ends->car, {Number(left), value})
                     : Apply(ends->cdr, {rest});
  });
}

void ReferenceControl::Suspend(Ref ticks, const std::function<void()>& go_on) {
  Push([=, this](Ref refuel) { ApplyThen(refuel, go_on); });
  LeaveEngine(ticks, nullptr);
}

}  // namespace funclang::differential
