// On any other processor, hot code stays in the machine's own instructions.

#include "interp/native/native.h"

namespace funclang::native {

bool IsAvailable() { return false; }

bool Compile(const Job& /*job*/) { return false; }

size_t BytesInUse() { return 0; }

std::string Listing(const Job& /*job*/) {
  return "; native code is made only on x86-64 Linux\n";
}

}  // namespace funclang::native
