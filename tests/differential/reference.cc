#include "tests/differential/reference.h"

#include <cstddef>
#include <deque>
#include <functional>
#include <map>
#include <utility>
#include <vector>

#include "tests/differential/reference_control.h"

namespace funclang::differential {
namespace {

struct Scope {
  std::string name;
  Ref value;
  Scope* outer;
};

class Reference : ReferenceControl {
 public:
  explicit Reference(std::vector<Finding>* findings = nullptr)
      : findings_(findings) {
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
        if (findings_ == nullptr &&
            (steps > kMostSteps || stack_.size() > kDeepest)) {
          return std::nullopt;
        }
        std::exchange(next_, nullptr)();
      }
    }
    return transcript_;
  }

 private:
  Ref Boolean(bool truth) const { return truth ? true_ : false_; }
  Ref Symbol(const Syntax* name) {
    Ref& symbol = symbols_[name->symbol()->name()];
    return symbol != nullptr ? symbol
                             : symbol = New({.text = name->symbol()->name()});
  }
  Scope* Bind(const Syntax* name, Ref value, Scope* outer) {
    return &scopes_.emplace_back(name->symbol()->name(), value, outer);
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
    stack_.push_back({.kind = Kind::kPart, .then = std::move(then)});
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

  // The body of a `let` is no function of the user's, so it takes no tick.
  Ref Lambda(const SyntaxList& names, const Syntax* body, Scope* scope,
             bool ticks = true) {
    return Function([=, this](const Refs& arguments) {
      if (arguments.size() != names.size()) {
        return Fail("Argument mismatch in call");
      }
      Scope* inner = scope;
      for (size_t i = 0; i < names.size(); ++i) {
        inner = Bind(names[i], arguments[i], inner);
      }
      const auto run = [=, this] { Eval(body, inner); };
      ticks ? Tick(run) : run();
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
      const Ref function = Lambda(names, form->at(named ? 3 : 2), inner, named);
      if (named) inner->value = function;
      Apply(function, arguments);
    });
  }

  // Each definition ends in its name and its value.
  void Letrec(const SyntaxList& definitions, const Syntax* body, Scope* scope) {
    SyntaxList bindings;
    for (const Syntax* definition : definitions) {
      bindings.push_back(definition->Drop(definition->length() - 2));
      scope = Bind(bindings.back()->at(0), nullptr, scope);
    }
    Initialize(bindings, 0, body, scope);
  }

  void Initialize(const SyntaxList& bindings, size_t at, const Syntax* body,
                  Scope* scope) {
    if (at == bindings.size()) return Eval(body, scope);
    EvalThen(bindings[at]->at(1), scope, [=, this](Ref value) {
      Scope* own = scope;
      while (!bindings[at]->at(0)->Spells(own->name)) own = own->outer;
      own->value = value;
      Initialize(bindings, at + 1, body, scope);
    });
  }

  void AwaitValue(const Syntax* form, Scope* scope) {
    const Evaluation own = {++evaluations_, form->span().begin,
                            form->span().end};
    const auto note = [=, this](Ref value) {
      Finding& finding =
          findings_->emplace_back(Finding{.value = value, .globals = globals_});
      for (size_t i = 0; i < stack_.size(); ++i) {
        if (stack_[i].kind == Kind::kEvaluation &&
            (i + 1 == stack_.size() || stack_[i + 1].kind != Kind::kPart)) {
          finding.under_way.push_back(stack_[i].evaluation);
        }
      }
      finding.under_way.push_back(own);
      for (const Scope* each = scope; each != nullptr; each = each->outer) {
        finding.variables.try_emplace(each->name, each->value);
      }
      Return(value);
    };
    stack_.push_back(
        {.kind = Kind::kEvaluation, .then = note, .evaluation = own});
  }

  void Eval(const Syntax* form, Scope* scope) {
    next_ = [=, this] {
      if (findings_ != nullptr) AwaitValue(form, scope);
      if (form->is_constant()) {
        const Value value = form->value();
        Return(value.is_number() ? Number(value.number())
                                 : Boolean(value.is_true()));
      } else if (form->is_identifier()) {
        if (const Ref* place = Lookup(form, scope)) Return(*place);
      } else if (!EvalCore(form, scope) && !EvalDelimited(form, scope) &&
                 !EvalControl(form, scope)) {
        EvalAll(form->Items(), scope, {}, [this](const Refs& parts) {
          Apply(parts[0], {parts.begin() + 1, parts.end()});
        });
      }
    };
  }

  bool EvalCore(const Syntax* form, Scope* scope) {
    const Syntax* head = form->first();
    if (head->Spells("quote")) {
      Return(Symbol(form->at(1)));
    } else if (head->Spells("require") || head->Spells("define-syntax")) {
      Return(unit_);
    } else if (head->Spells("lambda")) {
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
    } else if (head->Spells("let") && form->at(1)->is_nil()) {
      SyntaxList definitions = form->Drop(2)->Items();
      definitions.pop_back();
      Letrec(definitions, form->Items().back(), scope);
    } else if (head->Spells("let")) {
      Let(form, scope);
    } else if (head->Spells("letrec")) {
      Letrec(form->at(1)->Items(), form->at(2), scope);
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

  // `rest` is what follows the tag.
  void Delimited(const std::string& name, Ref tag, const Syntax* rest,
                 Scope* scope) {
    const bool zero = name.ends_with('0');
    const Frame reset = {Kind::kPrompt, tag, zero ? zero_ : nullptr};
    if (name.starts_with("reset") || name.starts_with("prompt")) {
      stack_.push_back(reset);
      return Eval(rest->first(), scope);
    }
    const std::optional<size_t> prompt = Find(Kind::kPrompt, tag);
    if (!prompt) {
      return Fail(tag == reset_tag_ ? "shift or control" : name + "-at");
    }
    const Ref k = Capture(*prompt + 1,
                          name.starts_with("shift") ? Stack{reset} : Stack{});
    UnwindTo(Kind::kPrompt, tag, [=, this] {
      if (zero && stack_.back().value == zero_) Pop();
      Eval(rest->at(1), Bind(rest->first(), k, scope));
    });
  }

  bool EvalDelimited(const Syntax* form, Scope* scope) {
    for (const std::string name : {"reset", "prompt", "shift", "control",
                                   "reset0", "prompt0", "shift0", "control0"}) {
      if (form->first()->Spells(name)) {
        Delimited(name, reset_tag_, form->rest(), scope);
        return true;
      }
      if (form->first()->Spells(name + "-at")) {
        EvalThen(form->at(1), scope, [=, this](Ref tag) {
          Delimited(name, tag, form->Drop(2), scope);
        });
        return true;
      }
    }
    return false;
  }

  void Handle(const Syntax* form, Scope* scope) {
    Ref clauses = nullptr;
    Ref on_return = nullptr;
    for (size_t i = form->length(); i-- > 2;) {
      const Syntax* header = form->at(i)->first();
      const Ref clause =
          Lambda(header->rest()->Items(), form->at(i)->at(1), scope);
      if (header->first()->Spells("return")) {
        on_return = clause;
      } else {
        clauses =
            New({.car = New({.car = Symbol(header->first()), .cdr = clause}),
                 .cdr = clauses});
      }
    }
    stack_.push_back({.kind = Kind::kHandle, .value = clauses});
    if (on_return != nullptr) {
      Push([=, this](Ref value) {
        Pop();
        Apply(on_return, {value});
      });
    }
    Eval(form->at(1), scope);
  }

  void Escape(Ref k, Ref value) {
    if (!Find(Kind::kEscape, k)) {
      return Fail("escape continuation called after its extent is over");
    }
    UnwindTo(Kind::kEscape, k, [=, this] { Return(value); });
  }

  bool EvalControl(const Syntax* form, Scope* scope) {
    const Syntax* head = form->first();
    if (head->Spells("handle")) {
      Handle(form, scope);
    } else if (head->Spells("one-past")) {
      EvalAll(form->rest()->Items(), scope, {}, [this](const Refs& parts) {
        Push([this](Ref value) { Apply(globals_["+"], {Number(1), value}); });
        Apply(parts[0], {parts[1]});
      });
    } else if (head->Spells("let/ec")) {
      Datum& k = data_.emplace_back(Datum{.text = "function"});
      k.call = [this, key = &k](const Refs& values) {
        Escape(key, values.empty() ? unit_ : values[0]);
      };
      stack_.push_back({Kind::kEscape, &k});
      Eval(form->at(2), Bind(form->at(1), &k, scope));
    } else if (head->Spells("with-continuation-mark")) {
      EvalAll({form->at(1), form->at(2)}, scope, {},
              [=, this](const Refs& mark) {
                SetMark(mark[0], mark[1]);
                Eval(form->at(3), scope);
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
        stack_.back().kind = Kind::kWork;  // A guard has no operands.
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
      const std::optional<size_t> prompt = Find(Kind::kPrompt, a[0]);
      if (!prompt || stack_[*prompt].value == nullptr ||
          stack_[*prompt].value == zero_) {
        return Fail("abort-to-prompt");
      }
      UnwindTo(Kind::kPrompt, a[0], [=, this, k = Capture(*prompt + 1)] {
        const Ref handler = Pop().value;
        Apply(handler != nullptr ? handler : unit_, {k, a[1]});
      });
    });
    Define("perform", 2, [this](const Refs& a) {
      const std::optional<size_t> handler = Find(Kind::kHandle, a[0]);
      if (!handler) return Fail("perform");
      UnwindTo(Kind::kHandle, a[0], [=, this, k = Capture(*handler)] {
        Apply(ClauseFor(Pop().value, a[0]), {a[1], k});
      });
    });
    // A set of marks is a list of (key . value).
    Define("current-continuation-marks", 0, [this](const Refs&) {
      Ref set = nil_;
      for (const Frame& frame : stack_) {
        if (frame.kind != Kind::kMark) continue;
        set = New(
            {.car = New({.car = frame.key, .cdr = frame.value}), .cdr = set});
      }
      Return(set);
    });
    Define("continuation-mark-set->list", 2, [this](const Refs& a) {
      Refs found;
      for (Ref set = a[0]; set != nil_; set = set->cdr) {
        if (set->car->car->text == a[1]->text) found.push_back(set->car->cdr);
      }
      Ref list = nil_;
      for (; !found.empty(); found.pop_back()) {
        list = New({.car = found.back(), .cdr = list});
      }
      Return(list);
    });
    Define("continuation-mark-set-first", 3, [this](const Refs& a) {
      const std::optional<size_t> mark = Find(Kind::kMark, a[1]);
      Return(mark ? stack_[*mark].value : a[2]);
    });
    DefineEngines();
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

  void InEngine(const std::string& who, const Then& then) {
    const std::optional<size_t> timer = Find(Kind::kEngine, nullptr);
    timer ? then(stack_[*timer].key) : Fail(who);
  }

  void Complete(Ref value) {
    InEngine("engine-return",
             [=, this](Ref ticks) { LeaveEngine(ticks, value); });
  }

  void DefineEngines() {
    Define("make-engine", 1, [this](const Refs& made) {
      Return(Engine({}, Function([=, this](const Refs& refuel) {
                      ApplyThen(refuel[0], [=, this] {
                        Push([this](Ref value) { Complete(value); });
                        Apply(made[0], {});
                      });
                    })));
    });
    Define("engine-block", 0, [this](const Refs&) {
      InEngine("engine-block", [this](Ref ticks) {
        Suspend(ticks, [this] { Return(unit_); });
      });
    });
    Define("engine-return", 1, [this](const Refs& a) { Complete(a[0]); });
  }

  std::vector<Finding>* findings_;
  size_t evaluations_ = 0;
  std::deque<Scope> scopes_;
  std::map<std::string, Ref> globals_;
  std::map<std::string, Ref> symbols_;
  const Ref true_ = New({.text = "#t"});
  const Ref false_ = New({.text = "#f"});
  const Ref nil_ = New({.text = "()"});
  const Ref reset_tag_ = New({});
  const Ref zero_ = New({});
};

}  // namespace

std::optional<std::string> RunReference(const SyntaxList& forms) {
  return Reference().Run(forms);
}

void FollowReference(
    const SyntaxList& forms,
    const std::function<void(const std::vector<Finding>&)>& check) {
  std::vector<Finding> findings;
  Reference reference(&findings);
  reference.Run(forms);
  check(findings);
}

}  // namespace funclang::differential
