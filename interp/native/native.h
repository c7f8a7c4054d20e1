// Native code: the same machine, with the dispatch removed.
//
// A hot function is compiled to instructions as usual, and then from the same
// CPS to machine code. That keeps values in the processor's registers, and does
// only the cases that the function has met so far. For any other, and for every
// error, it writes its values to the machine's registers and goes on at the
// instruction that it stood for. The next call or return leads back to native
// code. So all that is rare has one implementation, which is the interpreter's.
//
// Frames are the interpreter's too. A frame's `resume` points at a handler as
// always, and that handler is native code.

#ifndef INTERP_NATIVE_NATIVE_H_
#define INTERP_NATIVE_NATIVE_H_

#include <cstddef>
#include <span>
#include <string>

#include "interp/codegen/assembly.h"
#include "interp/cps/terms.h"
#include "interp/machine/code.h"
#include "interp/machine/machine.h"

namespace funclang::native {

struct Job {
  const cps::Procedure& procedure;
  const codegen::Assembly& assembly;
  std::span<Word* const> addresses;  // Of the instructions, once linked.
  Machine& machine;
  Code* code;
  bool has_profile;  // See cps::Setting.
  // How often the code may leave at one place before it is compiled again.
  size_t misses_allowed;
};

// False on another processor, or once the system has refused memory for code.
bool IsAvailable();

// Gives the job's Code its native entries. False, with nothing changed, if the
// function is too large or there is no memory for it.
[[nodiscard]] bool Compile(const Job& job);

// By all the native code of the process, outside the heap.
size_t BytesInUse();

// The usual path through the code, for --emit=native.
std::string Listing(const Job& job);

}  // namespace funclang::native

#endif  // INTERP_NATIVE_NATIVE_H_
