#include "interp/codegen/sites.h"

#include "gc/containers.h"
#include "gc/heap.h"

namespace funclang::codegen {

Site SiteMaker::InRegisters(const cps::Provenance& from,
                            const Primitive* primitive) {
  const auto register_of = [this](cps::Var var) { return registers_[var]; };
  Site site = Make(from, std::nullopt, register_of);
  site.primitive = primitive;
  if (!from.shown.empty()) {
    site.shown =
        Make(from, cps::FramePlan{.saved = from.shown}, register_of).pending;
  }
  if (from.within == cps::kNotInlined) return site;
  const auto [callers, fresh] = callers_in_registers_.try_emplace(from.within);
  if (fresh) callers->second = Callers(from.within, register_of);
  site.caller = callers->second;
  unmade_.clear();
  return site;
}

Site SiteMaker::InFrame(const cps::Call& call, const cps::Vars& live,
                        bool keeps_users_call, Slots& slots) {
  absl::flat_hash_map<cps::Var, uint32_t> placed;
  const auto slot_of = [&](cps::Var var) {
    const auto [entry, fresh] = placed.try_emplace(var, slots.size());
    if (fresh) slots.push_back({registers_[var]});
    return entry->second;
  };
  Site site = Make(call.from, call.plan, slot_of);
  site.caller = Callers(call.from.within, slot_of);
  for (const cps::Var var : live) slot_of(var);
  site.keeps_users_call = keeps_users_call;
  if (keeps_users_call) slots.push_back({kUsersCallRegister});
  site.frame_size = static_cast<uint32_t>(slots.size());
  unmade_.clear();
  return site;
}

Site SiteMaker::Make(const cps::Provenance& from,
                     const std::optional<cps::FramePlan>& plan,
                     SlotFinder slot_of) {
  Site site = {.span = from.span,
               .lambda = procedure_.LambdaOf(from.within),
               .expr = from.expr};
  if (!plan) return site;
  std::vector<SavedValue> values;
  for (const cps::Saved& saved : plan->saved) {
    values.push_back(Describe(saved, slot_of));
  }
  site.pending = gc::NewWatched<PendingCall>(
      plan->index, plan->context,
      gc::CopyArray(values, gc::Contents::kWatched));
  return site;
}

const Site* SiteMaker::Callers(cps::Inlining within, SlotFinder slot_of) {
  const Site* first = nullptr;
  const Site** link = &first;
  while (within != cps::kNotInlined) {
    const cps::InlinedCall& call = procedure_.inlined[within];
    within = call.from.within;
    // A tail call matters only if the library may need to blame it.
    if (!call.plan && (call.callee->expr->span.in_user_code() ||
                       !call.from.span.in_user_code())) {
      continue;
    }
    auto* site = gc::NewWatched<Site>(Make(call.from, call.plan, slot_of));
    *link = site;
    link = &site->caller;
  }
  return first;
}

SavedValue SiteMaker::Describe(const cps::Saved& saved, SlotFinder slot_of) {
  const auto place = [&slot_of](const cps::Atom& atom) {
    return atom.is_constant() ? SavedValue{.constant = atom.value}
                              : SavedValue{.slot = slot_of(atom.var)};
  };
  const cps::VariableInfo& info = procedure_.variables[saved.original];
  SavedValue value = place(saved.atom);
  value.name = info.name;
  value.begin = info.span.begin;
  value.end = info.span.end;
  value.boxed = info.boxed;
  value.escapes = info.escapes;
  if (saved.unmade == nullptr) return value;
  const UnmadeClosure*& unmade = unmade_[saved.unmade_as];
  if (unmade == nullptr) {
    std::vector<SavedValue> captured;
    for (const cps::Atom& atom : saved.captured) {
      captured.push_back(place(atom));
    }
    unmade = gc::New<UnmadeClosure>(saved.unmade, gc::CopyArray(captured));
  }
  value.unmade = unmade;
  return value;
}

}  // namespace funclang::codegen
