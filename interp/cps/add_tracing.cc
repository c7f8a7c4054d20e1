#include <cstddef>

#include "interp/cps/passes.h"

namespace funclang::cps {

void AddTracing(Procedure& procedure, PrimitiveLookup primitive) {
  const core::Lambda* lambda = procedure.function->lambda;
  const auto report = [&](Op op, const Atoms& operands) {
    return Binding{procedure.NewVar(),
                   primitive(op),
                   nullptr,
                   operands,
                   {lambda->expr->span}};
  };
  for (Continuation& continuation : procedure.continuations) {
    const auto* jump = std::get_if<Jump>(&continuation.exit);
    if (jump != nullptr && jump->target == kReturn) {
      continuation.bindings.push_back(
          report(Op::kTraceReturn, jump->arguments));
    }
  }
  if (!lambda->is_users_function()) return;
  Continuation& entry = procedure.continuations[0];
  Atoms call;
  for (size_t i = 1; i + procedure.unpacked < entry.parameters.size(); ++i) {
    call.push_back(Atom::Of(entry.parameters[i]));
  }
  entry.bindings.insert(entry.bindings.begin(), report(Op::kTraceCall, call));
}

}  // namespace funclang::cps
