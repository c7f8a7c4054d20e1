// Values as text, for data of any depth. A cycle prints with R7RS's labels, as
// in #0=#(1 #0#).

#ifndef INTERP_PRINT_PRINTER_H_
#define INTERP_PRINT_PRINTER_H_

#include <cstddef>
#include <string>
#include <string_view>

#include "absl/functional/function_ref.h"
#include "interp/print/style.h"
#include "interp/runtime/value.h"

namespace funclang {

// Hands the text to `sink` in pieces, until it returns false or a stop is
// requested. True if it got to the end. May collect.
bool Print(Value value, PrintStyle style,
           absl::FunctionRef<bool(std::string_view)> sink);

std::string ToText(Value value, PrintStyle style = {});

// Whether the value needs a quote to stand for itself in a program.
bool NeedsQuote(Value value);

// The language of the program that is running, which messages and views use.
void SpeakIn(const Language& language);
PrintStyle SpokenStyle();

// For a message: cut short if it is long.
std::string Describe(Value value, size_t limit = 80, bool display = false,
                     ContinuationNames* names = nullptr);

}  // namespace funclang

#endif  // INTERP_PRINT_PRINTER_H_
