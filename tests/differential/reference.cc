#include "tests/differential/reference.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <utility>
#include <vector>

#include "interp/text/number_text.h"

namespace funclang::differential {
namespace {

struct Datum;
using Ref = const Datum*;
using Refs = std::vector<Ref>;
using Then = std::function<void(Ref)>;

// `text` is how it prints, except for a pair.
struct Datum {
  std::string text;
  std::optional<double> number;
  Ref car = nullptr;
  Ref cdr = nullptr;
  std::function<void(const Refs&)> call;
};

struct Scope {
  std::string name;
  Ref value;
  Scope* outer;
};

enum class Kind : uint8_t {
  kWork,
  kPrompt,
  kWind,
  kBinding,
  kHandler,
  kGuard,
  kRunning
};

struct Frame {
  Kind kind;
  // A tag and its handler, a wind's (before . after), a parameter and its
  // value, or a handler's identity and its function.
  Ref key = nullptr;
  Ref value = nullptr;
  Then then;
};
using Stack = std::vector<Frame>;

Stack Below(const Stack& stack, size_t index) {
  return {stack.begin(), stack.begin() + static_cast<ptrdiff_t>(index)};
}

std::string Show(Ref datum) {
  return datum->car == nullptr
             ? datum->text
             : "(" + Show(datum->car) + " . " + Show(datum->cdr) + ")";
}

class Reference {
 public:
  Reference() {
    DefineArithmetic();
    DefineData();
    DefineControl();
  }

  std::optional<std::string> Run(const SyntaxList& forms) {
    constexpr size_t kMostSteps = 5000;
    constexpr size_t kDeepest = 200;
    for (const Syntax* form : forms) {
      stack_.clear();
      Eval(form, nullptr);
      for (size_t steps = 0; next_; ++steps) {
        if (steps > kMostSteps || stack_.size() > kDeepest) return std::nullopt;
        std::exchange(next_, nullptr)();
      }
    }
    return transcript_;
  }

 private:
  Ref New(Datum datum) { return &data_.emplace_back(std::move(datum)); }
  Ref Number(double n) { return New({.text = FormatNumber(n), .number = n}); }
  Ref Boolean(bool truth) const { return truth ? true_ : false_; }
  Ref Function(std::function<void(const Refs&)> call) {
    return New({.text = "function", .call = std::move(call)});
  }
  Scope* Bind(const Syntax* name, Ref value, Scope* outer) {
    return &scopes_.emplace_back(name->symbol()->name(), value, outer);
  }

  void Push(Then then) {
    stack_.push_back({.kind = Kind::kWork, .then = std::move(then)});
  }

  void Return(Ref value) {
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

  void Apply(Ref function, const Refs& arguments) {
    next_ = [=, this] {
      function->call ? function->call(arguments)
                     : Fail("Operator not a function in call");
    };
  }

  void ApplyThen(Ref function, const std::function<void()>& then) {
    Push([=](Ref) { then(); });
    Apply(function, {});
  }

  // The index of the innermost such frame below `end`.
  std::optional<size_t> Find(Kind kind, Ref key, size_t end = SIZE_MAX) const {
    for (size_t i = std::min(end, stack_.size()); i-- > 0;) {
      if (stack_[i].kind == kind && (key == nullptr || stack_[i].key == key)) {
        return i;
      }
    }
    return std::nullopt;
  }

  // Leaves the winds that `target` lacks, and enters those that it adds.
  void Jump(const Stack& target, const std::function<void()>& arrive) {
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

  void Compose(const Stack& frames, size_t at, Ref value) {
    for (; at < frames.size() && frames[at].kind != Kind::kWind; ++at) {
      stack_.push_back(frames[at]);
    }
    if (at == frames.size()) return Return(value);
    ApplyThen(frames[at].key->car, [=, this] {
      stack_.push_back(frames[at]);
      Compose(frames, at + 1, value);
    });
  }

  void UnwindTo(Ref tag, const std::function<void(Ref handler)>& arrive) {
    const std::optional<size_t> prompt = Find(Kind::kPrompt, tag);
    if (!prompt) return Fail("abort-to-prompt");
    const size_t last =
        std::max(*prompt, Find(Kind::kWind, nullptr).value_or(0));
    const Frame frame = stack_[last];
    stack_.resize(last);
    if (last == prompt) return arrive(frame.value);
    ApplyThen(frame.key->cdr, [=, this] { UnwindTo(tag, arrive); });
  }

  // With `keep_prompt`, the continuation includes it.
  void Abort(Ref tag, bool keep_prompt,
             const std::function<void(Ref handler, Ref k)>& arrive) {
    const std::optional<size_t> prompt = Find(Kind::kPrompt, tag);
    if (!prompt) {
      return Fail(tag == reset_tag_ ? "shift or control" : "abort-to-prompt");
    }
    const Stack frames(stack_.begin() + static_cast<ptrdiff_t>(*prompt) +
                           (keep_prompt ? 0 : 1),
                       stack_.end());
    const Ref k =
        Continuation([=, this](Ref value) { Compose(frames, 0, value); });
    UnwindTo(tag, [=](Ref handler) { arrive(handler, k); });
  }

  Ref Continuation(const Then& resume) {
    return Function([=, this](const Refs& values) {
      if (values.size() > 1) return Fail("Argument mismatch in call");
      resume(values.empty() ? unit_ : values[0]);
    });
  }

  void Fail(const std::string& kind) {
    Raise(New({.text = "error " + kind}), false, stack_.size());
  }

  void Raise(Ref raised, bool continuable, size_t end) {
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

  // Null, having failed, if it is unbound.
  Ref* Lookup(const Syntax* name, Scope* scope) {
    for (; scope != nullptr; scope = scope->outer) {
      if (name->Spells(scope->name)) break;
    }
    Ref* place =
        scope != nullptr ? &scope->value : &globals_[name->symbol()->name()];
    if (*place != nullptr) return place;
    Fail("No binding found for name");
    return nullptr;
  }

  void EvalThen(const Syntax* form, Scope* scope, Then then) {
    Push(std::move(then));
    Eval(form, scope);
  }

  void EvalAll(const SyntaxList& forms, Scope* scope, const Refs& done,
               const std::function<void(const Refs&)>& then) {
    if (done.size() == forms.size()) return then(done);
    EvalThen(forms[done.size()], scope, [=, this](Ref value) {
      Refs more = done;
      more.push_back(value);
      EvalAll(forms, scope, more, then);
    });
  }

  void Test(const Syntax* form, Scope* scope,
            const std::function<void(bool)>& then) {
    EvalThen(form, scope, [=, this](Ref value) {
      value == true_ || value == false_ ? then(value == true_)
                                        : Fail("Condition not a boolean");
    });
  }

  Ref Lambda(const SyntaxList& names, const Syntax* body, Scope* scope) {
    return Function([=, this](const Refs& arguments) {
      if (arguments.size() != names.size()) {
        return Fail("Argument mismatch in call");
      }
      Scope* inner = scope;
      for (size_t i = 0; i < names.size(); ++i) {
        inner = Bind(names[i], arguments[i], inner);
      }
      Eval(body, inner);
    });
  }

  void Let(const Syntax* form, Scope* scope) {
    const bool named = form->at(1)->is_identifier();
    SyntaxList names;
    SyntaxList values;
    for (const Syntax* binding : form->at(named ? 2 : 1)->Items()) {
      names.push_back(binding->at(0));
      values.push_back(binding->at(1));
    }
    EvalAll(values, scope, {}, [=, this](const Refs& arguments) {
      Scope* inner = named ? Bind(form->at(1), nullptr, scope) : scope;
      const Ref function = Lambda(names, form->at(named ? 3 : 2), inner);
      if (named) inner->value = function;
      Apply(function, arguments);
    });
  }

  void Initialize(const Syntax* bindings, const Syntax* body, Scope* scope) {
    if (bindings->is_nil()) return Eval(body, scope);
    EvalThen(bindings->first()->at(1), scope, [=, this](Ref value) {
      Scope* own = scope;
      while (!bindings->first()->at(0)->Spells(own->name)) own = own->outer;
      own->value = value;
      Initialize(bindings->rest(), body, scope);
    });
  }

  void Eval(const Syntax* form, Scope* scope) {
    next_ = [=, this] {
      if (form->is_constant()) {
        const Value value = form->value();
        Return(value.is_number() ? Number(value.number())
                                 : Boolean(value.is_true()));
      } else if (form->is_identifier()) {
        if (const Ref* place = Lookup(form, scope)) Return(*place);
      } else if (!EvalCore(form, scope) && !EvalControl(form, scope)) {
        EvalAll(form->Items(), scope, {}, [this](const Refs& parts) {
          Apply(parts[0], {parts.begin() + 1, parts.end()});
        });
      }
    };
  }

  bool EvalCore(const Syntax* form, Scope* scope) {
    const Syntax* head = form->first();
    if (head->Spells("lambda")) {
      Return(Lambda(form->at(1)->Items(), form->at(2), scope));
    } else if (head->Spells("if")) {
      Test(form->at(1), scope,
           [=, this](bool truth) { Eval(form->at(truth ? 2 : 3), scope); });
    } else if (head->Spells("and") || head->Spells("or")) {
      Test(form->at(1), scope, [=, this](bool truth) {
        truth == head->Spells("or") ? Return(Boolean(truth))
                                    : Eval(form->at(2), scope);
      });
    } else if (head->Spells("begin")) {
      EvalThen(form->at(1), scope,
               [=, this](Ref) { Eval(form->at(2), scope); });
    } else if (head->Spells("let")) {
      Let(form, scope);
    } else if (head->Spells("letrec")) {
      for (const Syntax* binding : form->at(1)->Items()) {
        scope = Bind(binding->at(0), nullptr, scope);
      }
      Initialize(form->at(1), form->at(2), scope);
    } else if (head->Spells("define") || head->Spells("set!")) {
      EvalThen(form->at(2), scope, [=, this](Ref value) {
        Ref* place = head->Spells("define")
                         ? &globals_[form->at(1)->symbol()->name()]
                         : Lookup(form->at(1), scope);
        if (place == nullptr) return;
        *place = value;
        Return(unit_);
      });
    } else {
      return false;
    }
    return true;
  }

  bool EvalControl(const Syntax* form, Scope* scope) {
    const Syntax* head = form->first();
    if (head->Spells("reset")) {
      stack_.push_back({.kind = Kind::kPrompt, .key = reset_tag_});
      Eval(form->at(1), scope);
    } else if (head->Spells("shift") || head->Spells("control")) {
      Abort(reset_tag_, head->Spells("shift"), [=, this](Ref, Ref k) {
        stack_.push_back({.kind = Kind::kPrompt, .key = reset_tag_});
        Eval(form->at(2), Bind(form->at(1), k, scope));
      });
    } else if (head->Spells("parameterize")) {
      EvalAll(form->at(1)->first()->Items(), scope, {},
              [=, this](const Refs& binding) {
                stack_.push_back({Kind::kBinding, binding[0], binding[1]});
                Eval(form->at(2), scope);
              });
    } else if (head->Spells("guard")) {
      const Ref clause = Function([=, this](const Refs& given) {
        Scope* inner = Bind(form->at(1)->at(0), given[0], scope);
        Test(form->at(1)->at(1)->at(0), inner, [=, this](bool applies) {
          applies ? Eval(form->at(1)->at(1)->at(1), inner)
                  : Apply(given[1], {});
        });
      });
      stack_.push_back({.kind = Kind::kGuard, .value = clause});
      Eval(form->at(2), scope);
    } else {
      return false;
    }
    return true;
  }

  void Define(const std::string& name, size_t count,
              const std::function<void(const Refs&)>& run) {
    globals_[name] = Function([=, this](const Refs& arguments) {
      arguments.size() == count ? run(arguments)
                                : Fail("Argument mismatch in call");
    });
  }

  void DefineArithmetic() {
    const auto define = [this](const std::string& name, auto compute) {
      globals_[name] = Function([=, this](const Refs& n) {
        // The generator calls these with two operands, or three for + and -.
        for (const Ref operand : n) {
          if (!operand->number) return Fail(name);
        }
        Ref result = n[0];
        for (size_t i = 1; i < n.size(); ++i) {
          result = compute(*result->number, *n[i]->number);
        }
        Return(result);
      });
    };
    define("+", [this](double a, double b) { return Number(a + b); });
    define("-", [this](double a, double b) { return Number(a - b); });
    define("*", [this](double a, double b) { return Number(a * b); });
    define("/", [this](double a, double b) { return Number(a / b); });
    define("<", [this](double a, double b) { return Boolean(a < b); });
    define(">=", [this](double a, double b) { return Boolean(a >= b); });
  }

  void DefineData() {
    Define("cons", 2,
           [this](const Refs& a) { Return(New({.car = a[0], .cdr = a[1]})); });
    Define("car", 1, [this](const Refs& a) {
      a[0]->car != nullptr ? Return(a[0]->car) : Fail("car");
    });
    Define("cdr", 1, [this](const Refs& a) {
      a[0]->car != nullptr ? Return(a[0]->cdr) : Fail("cdr");
    });
    Define("pair?", 1,
           [this](const Refs& a) { Return(Boolean(a[0]->car != nullptr)); });
    Define("number?", 1, [this](const Refs& a) {
      Return(Boolean(a[0]->number.has_value()));
    });
    Define("not", 1, [this](const Refs& a) {
      a[0] == true_ || a[0] == false_ ? Return(Boolean(a[0] == false_))
                                      : Fail("Condition not a boolean");
    });
    Define("display", 1, [this](const Refs& a) {
      transcript_ += Show(a[0]);
      Return(unit_);
    });
  }

  void DefineControl() {
    Define("call/cc", 1, [this](const Refs& a) {
      Apply(a[0], {Continuation([this, here = stack_](Ref value) {
              Jump(here, [=, this] { Return(value); });
            })});
    });
    Define("dynamic-wind", 3, [this](const Refs& a) {
      ApplyThen(a[0], [=, this] {
        Push([=, this](Ref result) {
          ApplyThen(a[2], [=, this] { Return(result); });
        });
        stack_.push_back(
            {.kind = Kind::kWind, .key = New({.car = a[0], .cdr = a[2]})});
        Apply(a[1], {});
      });
    });
    Define("make-prompt-tag", 0,
           [this](const Refs&) { Return(New({.text = "tag"})); });
    Define("call-with-prompt", 3, [this](const Refs& a) {
      stack_.push_back({Kind::kPrompt, a[0], a[2]});
      Apply(a[1], {});
    });
    Define("abort-to-prompt", 2, [this](const Refs& a) {
      Abort(a[0], false,
            [=, this](Ref handler, Ref k) { Apply(handler, {k, a[1]}); });
    });
    Define("make-parameter", 1, [this](const Refs& a) {
      Datum& parameter = data_.emplace_back(Datum{.text = "function"});
      parameter.call = [=, this, key = &parameter](const Refs&) {
        const std::optional<size_t> binding = Find(Kind::kBinding, key);
        Return(binding ? stack_[*binding].value : a[0]);
      };
      Return(&parameter);
    });
    Define("with-exception-handler", 2, [this](const Refs& a) {
      stack_.push_back({Kind::kHandler, New({}), a[0]});
      Apply(a[1], {});
    });
    Define("raise", 1,
           [this](const Refs& a) { Raise(a[0], false, stack_.size()); });
    Define("raise-continuable", 1,
           [this](const Refs& a) { Raise(a[0], true, stack_.size()); });
  }

  std::deque<Datum> data_;
  std::deque<Scope> scopes_;
  std::map<std::string, Ref> globals_;
  Stack stack_;
  std::function<void()> next_;
  std::string transcript_;
  const Ref true_ = New({.text = "#t"});
  const Ref false_ = New({.text = "#f"});
  const Ref unit_ = New({.text = "unit"});
  const Ref reset_tag_ = New({});
};

}  // namespace

std::optional<std::string> RunReference(const SyntaxList& forms) {
  return Reference().Run(forms);
}

}  // namespace funclang::differential
