#include "interp/runtime/global.h"

#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "gc/roots.h"

namespace funclang {
namespace {

// Weak, or `+` would keep alive all the code that `eval` ever made.
class DependentsTable : public gc::Listener {
 public:
  std::vector<Dependent*>& Of(const Global* global) { return table_[global]; }

 private:
  void AfterMarking() override {
    for (auto entry = table_.begin(); entry != table_.end();) {
      std::erase_if(entry->second,
                    [](const Dependent* code) { return !Survives(code); });
      const auto current = entry++;
      if (current->second.empty() || !Survives(current->first)) {
        table_.erase(current);
      }
    }
  }

  absl::flat_hash_map<const Global*, std::vector<Dependent*>> table_;
};

std::vector<Dependent*>& DependentsOf(const Global* global) {
  static auto* const table = new DependentsTable;
  return table->Of(global);
}

}  // namespace

Value Global::Get() {
  if (source_ != nullptr) {
    value = source_->Load();
    source_ = nullptr;
  }
  if (Settled(value) != value) {
    value = Settled(value);
    for (Dependent* code : DependentsOf(this)) code->Retire();
  }
  return value;
}

void Global::Define(Value new_value) {
  if (value_assumed_ || new_value.Is<Deferred>()) InvalidateDependents();
  source_ = nullptr;
  value = new_value;
}

void Global::DefineLazily(LazyValue* source) {
  InvalidateDependents();
  source_ = source;
  // So that a compiled `set!` takes its slow path, which loads before it
  // stores.
  value = Value::Unbound();
}

void Global::NoteAssignment() {
  Get();
  if (value_assumed_) InvalidateDependents();
  assigned_ = true;
}

void Global::AssumeValue(Dependent* code) {
  value_assumed_ = true;
  Watch(code);
}

void Global::Watch(Dependent* code) {
  std::vector<Dependent*>& dependents = DependentsOf(this);
  if (dependents.empty() || dependents.back() != code) {
    dependents.push_back(code);
  }
}

void Global::InvalidateDependents() {
  if (std::exchange(value_assumed_, false) && stable()) ++surprises_;
  for (Dependent* code : std::exchange(DependentsOf(this), {})) {
    code->Invalidate();
  }
}

}  // namespace funclang
