// The fragments of machine code that all native functions share.

#ifndef INTERP_NATIVE_STUBS_H_
#define INTERP_NATIVE_STUBS_H_

#include <array>

#include "interp/machine/machine.h"
#include "interp/native/registers.h"

namespace funclang::native {

struct Stubs {
  // Made at first use. Null if there is no memory for them.
  static const Stubs* Get(const Machine& machine);

  // See detours.h.
  const void* detour;
  const void* detour_with_doubles;  // Only this one saves the XMM registers.
  // By how many of kArguments are in use: hands a call to the interpreter, once
  // its frame is pushed. The instruction is in kPc, and the callee in kValue.
  std::array<const void*, kArguments.size() + 1> call;
};

}  // namespace funclang::native

#endif  // INTERP_NATIVE_STUBS_H_
