#include "interp/record/variable_log.h"

#include <algorithm>
#include <utility>

#include "interp/inspect/variables.h"

namespace funclang {
namespace {

constexpr size_t kMostGlobalsWatched = 200;
constexpr size_t kMostFromCallers = 24;

// A function under its own name, or what a record type's definition makes.
bool IsPlain(const Symbol* name, Value value) {
  if (value.Is<RecordType>()) return true;
  if (!value.is_closure() || HasCaptured(value)) return false;
  const core::Lambda* lambda = value.closure()->function->lambda;
  return lambda->expr->span.in_user_code() ? lambda->name == name
                                           : lambda->enclosing != nullptr;
}

}  // namespace

// What lies past the end of a vector would still be kept alive.
void VariableLog::ForgetLocals() { locals_ = gc::Vector<Local>(); }

void VariableLog::ForgetAll() {
  ForgetLocals();
  for (Watched& watched : globals_) watched = {watched.global};
}

// An inner one hides an outer one of the same name.
void VariableLog::AddLocal(const Local& local) {
  std::erase_if(locals_,
                [&](const Local& outer) { return outer.name == local.name; });
  locals_.push_back(local);
}

void VariableLog::SetLocals(std::span<const core::Variable*> variables,
                            Arguments held) {
  ForgetLocals();
  // The function's own variables hide those of its callers.
  for (size_t i = 0; i < variables.size(); ++i) {
    if (!variables[i]->holds_scope) continue;
    for (Value rest = held[i];
         rest.is_pair() && locals_.size() < kMostFromCallers;
         rest = rest.pair()->cdr) {
      const Pair* entry = rest.pair()->car.pair();
      AddLocal({entry->car.As<Symbol>(), entry->cdr, /*boxed=*/true});
    }
  }
  for (size_t i = 0; i < variables.size(); ++i) {
    if (variables[i]->holds_scope) continue;
    AddLocal({variables[i]->name, held[i], variables[i]->boxed});
  }
}

int32_t VariableLog::RecordBinding(const Symbol* name, Value value,
                                   int32_t outer) {
  const Recording::Binding binding = {texts_.Add(name->name()),
                                      objects_.Add(value),
                                      texts_.Add(CapturedBy(value, &phrases_)),
                                      phrases_.CaptureOf(value),
                                      IsPlain(name, value),
                                      outer};
  const auto [entry, fresh] =
      known_.try_emplace({binding.name, binding.value.text,
                          binding.value.object, binding.captured, outer},
                         recording_.bindings.size());
  if (fresh) recording_.bindings.push_back(binding);
  return entry->second;
}

int32_t VariableLog::RecordLocals() {
  int32_t scope = Recording::kNone;
  for (const Local& local : locals_) {
    scope = RecordBinding(local.name, Unboxed(local.held, local.boxed), scope);
  }
  return scope;
}

void VariableLog::Watch(Global* global) {
  if (globals_.size() < kMostGlobalsWatched &&
      std::ranges::count(globals_, global, &Watched::global) == 0) {
    globals_.push_back({global});
  }
}

void VariableLog::RecordGlobals(Recording::StepIndex step, bool all) {
  for (uint32_t i = 0; i < globals_.size(); ++i) {
    Watched& watched = globals_[i];
    const Value value = watched.global->value;
    const bool is_same = std::exchange(watched.seen, value) == value;
    const bool is_fresh =
        std::exchange(watched.era, objects_.era()) == objects_.era();
    if (!all && is_same && (is_fresh || !CanChange(value))) continue;
    const int32_t binding =
        RecordBinding(watched.global->name, value, Recording::kNone);
    if (std::exchange(watched.binding, binding) != binding || all) {
      recording_.globals.push_back({step, i, binding});
    }
  }
}

}  // namespace funclang
