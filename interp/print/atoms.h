// The text of values that have no parts to print.

#ifndef INTERP_PRINT_ATOMS_H_
#define INTERP_PRINT_ATOMS_H_

#include <string>
#include <string_view>

#include "interp/print/style.h"
#include "interp/runtime/value.h"

namespace funclang {

// Not for a string, a symbol or a bytevector, whose text may be too long to
// copy.
std::string AtomText(Value value, PrintStyle style);

// What stands for this byte between `quote`s. Empty if it stands for itself.
std::string EscapeFor(char c, char quote, PrintStyle style);

// Whether some Scheme would read the bare name as anything but this symbol.
bool NeedsBars(std::string_view name);

}  // namespace funclang

#endif  // INTERP_PRINT_ATOMS_H_
