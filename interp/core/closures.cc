#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "gc/containers.h"
#include "gc/heap.h"
#include "gc/safepoint.h"
#include "interp/core/prepare.h"
#include "interp/support/task.h"

namespace funclang::core {
namespace {

// A variable is distant if this many were bound both before it and between it
// and a use. That bounds how many can be live in one frame.
constexpr size_t kNearby = 48;
// But not while fewer are in scope, as in a whole program that is one body.
// There the frames cost less than reading from the stash would.
constexpr size_t kCrowded = 300;
// Liveness takes one more round for each level of loop.
constexpr size_t kMostNestedLoops = 8;

class ClosureAnalysis {
 public:
  explicit ClosureAnalysis(Simplifications simplify) : simplify_(simplify) {}

  bool Run(Lambda* root) {
    if (!RunTask(VisitLambda(root, nullptr), gc::StopRequested)) return false;
    // Outer groups come first, so their constants are known to inner ones.
    for (const Group& group : groups_) FindConstants(group);
    for (Scope& scope : scopes_) {
      if (!scope.lambda->is_loop) MakeFunction(scope);
    }
    return true;
  }

 private:
  struct Scope {
    Lambda* lambda;
    gc::Vector<Variable*> free;
  };

  struct Facts {
    size_t index = 0;  // How many variables were in scope at its binding.
    // How many of the open lambdas bind it or are known to have it free.
    size_t captured_to = 0;
    bool used = false;
    // Set while it has only been called, in tail position of this expression
    // and with this many operands. That makes a local function a loop.
    const Expr* tail_of = nullptr;
    std::optional<size_t> operands;
  };

  // Variables that are bound to lambdas together.
  struct Group {
    std::span<Variable*> variables;
    std::span<Expr*> lambdas;
  };

  void Bind(const Variable* variable) {
    facts_[variable] = {.index = in_scope_++, .captured_to = open_.size()};
  }

  enum class As : uint8_t { kValue, kOperator, kOperatorOfTailCall };

  void Use(Variable* variable, As use) {
    Facts& facts = facts_[variable];
    facts.used = true;
    if (use == As::kValue) variable->used_as_value = true;
    if (use != As::kOperatorOfTailCall) facts.tail_of = nullptr;
    if (simplify_.layout && in_scope_ > kCrowded && facts.index > kNearby &&
        in_scope_ > facts.index + kNearby) {
      variable->distant = true;
    }
    while (facts.captured_to < open_.size()) {
      open_[facts.captured_to++]->free.push_back(variable);
    }
  }

  // `exit` names the expression that this one is in tail position of.
  Task<> Visit(Expr* expr, const Expr* exit) {
    switch (expr->kind) {
      case Kind::kLocal:
      case Kind::kSetLocal:
        Use(expr->variable, As::kValue);
        break;
      case Kind::kScope:
        for (Variable* variable : expr->variables) Use(variable, As::kValue);
        break;
      case Kind::kLambda:
        co_await VisitLambda(expr->lambda, nullptr);
        co_return;
      case Kind::kLet:
        co_await VisitLet(expr, exit);
        co_return;
      case Kind::kFix:
        co_await VisitFix(expr, exit);
        co_return;
      default:
        break;
    }
    for (size_t i = 0; i < expr->parts.size(); ++i) {
      Expr* part = expr->parts[i];
      if (i == 0 && expr->kind == Kind::kCall && part->kind == Kind::kLocal) {
        Use(part->variable,
            KeepsLoop(expr, exit) ? As::kOperatorOfTailCall : As::kOperator);
        continue;
      }
      co_await Visit(part, expr->IsInTailPosition(i) ? exit : part);
    }
  }

  // Whether this call of a local is the kind that Facts::tail_of allows.
  bool KeepsLoop(const Expr* expr, const Expr* exit) {
    const Facts& facts = facts_[expr->parts[0]->variable];
    return facts.tail_of == exit &&
           (!facts.operands || facts.operands == expr->parts.size() - 1);
  }

  // A lambda that may be a loop shares the exit of the kFix that binds it.
  Task<> VisitLambda(Lambda* lambda, const Expr* exit) {
    Scope& scope = scopes_.emplace_back(Scope{lambda, {}});
    scope_of_[lambda] = &scope;
    open_.push_back(&scope);
    const size_t outside = in_scope_;
    for (const Variable* parameter : lambda->parameters) Bind(parameter);
    Expr* body = lambda->expr->body();
    if (exit == nullptr) exit = body;
    if (lambda->arity.required > 0) {
      facts_[lambda->parameters[0]].tail_of = exit;
    }
    co_await Visit(body, exit);
    in_scope_ = outside;
    open_.pop_back();
    for (const Variable* variable : scope.free) {
      facts_[variable].captured_to = open_.size();
    }
  }

  Task<> VisitLet(Expr* let, const Expr* exit) {
    const size_t outside = in_scope_;
    for (size_t i = 0; i < let->variables.size(); ++i) {
      if (let->parts[i]->kind == Kind::kLambda && !let->variables[i]->boxed) {
        groups_.push_back(
            {let->variables.subspan(i, 1), let->parts.subspan(i, 1)});
      }
      co_await Visit(let->parts[i], let->parts[i]);
      Bind(let->variables[i]);
    }
    co_await Visit(let->body(), exit);
    in_scope_ = outside;
  }

  Task<> VisitFix(Expr* fix, const Expr* exit) {
    const size_t outside = in_scope_;
    groups_.push_back(
        {fix->variables, fix->parts.first(fix->variables.size())});
    for (const Variable* variable : fix->variables) Bind(variable);
    Lambda* first = fix->parts[0]->lambda;
    const bool may_loop = simplify_.loops && fix->variables.size() == 1 &&
                          first->arity.required == first->parameters.size() &&
                          first->parameters.size() <= kMaxRegisterArguments &&
                          open_loops_ < kMostNestedLoops;
    if (may_loop) {
      Facts& facts = facts_[fix->variables[0]];
      facts.tail_of = exit;
      facts.operands = first->parameters.size();
      ++open_loops_;
    }
    for (size_t i = 0; i < fix->variables.size(); ++i) {
      fix->parts[i]->lambda->self = fix->variables[i];
      co_await VisitLambda(fix->parts[i]->lambda, may_loop ? exit : nullptr);
    }
    if (may_loop) --open_loops_;
    co_await Visit(fix->body(), exit);
    in_scope_ = outside;

    first->is_loop = facts_[fix->variables[0]].tail_of != nullptr;
    if (may_loop && !first->is_loop) {
      // Its tail calls of outer loops turn out to be in another function.
      for (const Variable* variable : scope_of_[first]->free) {
        facts_[variable].tail_of = nullptr;
      }
    }
  }

  void FindConstants(const Group& group) {
    if (!simplify_.layout || group.lambdas[0]->lambda->is_loop) return;
    for (size_t i = 0; i < group.variables.size(); ++i) {
      if (!group.variables[i]->boxed) {
        group.variables[i]->closure_of = group.lambdas[i]->lambda;
      }
      group.variables[i]->constant = group.lambdas[i]->lambda;
    }
    const bool closed = std::ranges::all_of(group.lambdas, [&](Expr* expr) {
      return std::ranges::all_of(
          scope_of_[expr->lambda]->free,
          [](const Variable* free) { return free->constant != nullptr; });
    });
    if (closed) return;
    for (Variable* variable : group.variables) variable->constant = nullptr;
  }

  ParameterUse UseOfFirstParameter(const Lambda* lambda) const {
    if (lambda->arity.required == 0) return ParameterUse::kAny;
    const Facts& facts = facts_.at(lambda->parameters[0]);
    if (!facts.used) return ParameterUse::kNone;
    return facts.tail_of != nullptr ? ParameterUse::kTailCalled
                                    : ParameterUse::kAny;
  }

  void MakeFunction(Scope& scope) const {
    Lambda* lambda = scope.lambda;
    std::erase_if(scope.free, [lambda](const Variable* variable) {
      return variable->constant != nullptr || variable == lambda->self;
    });
    lambda->captured = scope.free;
    const Arity arity = lambda->arity;
    const bool plain = arity.required == arity.parameters() &&
                       arity.required <= kMaxRegisterArguments;
    lambda->function = new (gc::kHeap)
        Function{.plain_arity = plain ? arity.required : Function::kIrregular,
                 .captured_count = static_cast<uint32_t>(scope.free.size()),
                 .arity = arity,
                 .first_parameter = UseOfFirstParameter(lambda),
                 .ticks = lambda->is_users_function(),
                 .lambda = lambda};
    if (simplify_.layout && scope.free.empty()) {
      lambda->closed = Closure::New(lambda->function);
    }
  }

  const Simplifications simplify_;
  absl::flat_hash_map<const Variable*, Facts> facts_;
  std::deque<Scope> scopes_;
  absl::flat_hash_map<const Lambda*, Scope*> scope_of_;
  std::vector<Scope*> open_;
  std::vector<Group> groups_;
  size_t in_scope_ = 0;
  size_t open_loops_ = 0;
};

}  // namespace

bool AnalyzeClosures(Lambda* root, Simplifications simplify) {
  return ClosureAnalysis(simplify).Run(root);
}

}  // namespace funclang::core
