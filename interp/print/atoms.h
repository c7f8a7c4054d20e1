// The text of values that have no parts to print.

#ifndef INTERP_PRINT_ATOMS_H_
#define INTERP_PRINT_ATOMS_H_

#include <string>

#include "interp/print/style.h"
#include "interp/runtime/value.h"

namespace funclang {

// Not for a string or a bytevector, whose text may be too long to copy.
std::string AtomText(Value value, PrintStyle style);

// What stands for this byte between `quote`s. Empty if it stands for itself.
std::string EscapeFor(char c, char quote, PrintStyle style);

}  // namespace funclang

#endif  // INTERP_PRINT_ATOMS_H_
