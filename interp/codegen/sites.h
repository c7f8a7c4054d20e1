// Makes the Sites of a procedure's instructions: what each is in the source,
// and which inlined calls are pending there, with the places of their values.

#ifndef INTERP_CODEGEN_SITES_H_
#define INTERP_CODEGEN_SITES_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/functional/function_ref.h"
#include "interp/codegen/assembly.h"
#include "interp/cps/terms.h"
#include "interp/machine/code.h"

namespace funclang::codegen {

class SiteMaker {
 public:
  SiteMaker(const cps::Procedure& procedure,
            const std::vector<Register>& registers)
      : procedure_(procedure), registers_(registers) {}

  // For an instruction that makes no frame.
  Site InRegisters(const cps::Provenance& from,
                   const Primitive* primitive = nullptr);

  // Lays out the call's frame, and adds the registers that it holds to `slots`.
  // `live` are those that its continuation needs.
  Site InFrame(const cps::Call& call, const cps::Vars& live,
               bool keeps_users_call, Slots& slots);

 private:
  using SlotFinder = absl::FunctionRef<uint32_t(cps::Var)>;

  Site Make(const cps::Provenance& from,
            const std::optional<cps::FramePlan>& plan, SlotFinder slot_of);
  const Site* Callers(cps::Inlining within, SlotFinder slot_of);
  SavedValue Describe(const cps::Saved& saved, SlotFinder slot_of);

  const cps::Procedure& procedure_;
  const std::vector<Register>& registers_;
  absl::flat_hash_map<cps::Inlining, const Site*> callers_in_registers_;
  // Along the chain that is being made.
  absl::flat_hash_map<cps::Var, const UnmadeClosure*> unmade_;
};

}  // namespace funclang::codegen

#endif  // INTERP_CODEGEN_SITES_H_
