#include "interp/cps/passes.h"

namespace funclang::cps {

void AssumeGlobals(Procedure& procedure, PrimitiveLookup primitive,
                   Dependent* code) {
  for (Continuation& continuation : procedure.continuations) {
    const auto* call = std::get_if<Call>(&continuation.exit);
    if (call == nullptr || call->callee.primitive() == nullptr) continue;
    const Op op = call->callee.primitive()->op;
    if (op != Op::kReadGlobal && op != Op::kIsBound) continue;

    auto* global = call->arguments[0].value.As<Global>();
    const Value value = global->Get();
    const bool bound = value != Value::Unbound();
    Atom result = Atom::Constant(value);
    if (op == Op::kIsBound) {
      if (!bound) global->AssumeValue(code);
      result = Atom::Constant(Value::Boolean(bound));
    } else if (value.Is<Deferred>()) {
      // It stays a call, until the value is known.
      global->Watch(code);
      continue;
    } else if (bound && global->stable()) {
      global->AssumeValue(code);
    } else {
      global->Watch(code);
      result = Atom::Of(procedure.NewVar());
      continuation.bindings.push_back({result.var, primitive(Op::kLoadGlobal),
                                       nullptr, call->arguments, call->from});
    }
    continuation.exit = Jump{call->next, {result}};
  }
}

}  // namespace funclang::cps
