// How values are printed.

#ifndef INTERP_PRINT_STYLE_H_
#define INTERP_PRINT_STYLE_H_

#include <cstdint>
#include <string>

#include "interp/runtime/value.h"
#include "interp/text/language.h"

namespace funclang {

// What gets one of R7RS's labels, as in #0=#(1 #0#).
enum class Labels : uint8_t { kForCycles, kForShared, kNone };

// For a view that tells continuations apart.
class ContinuationNames {
 public:
  virtual std::string NameOf(Value k) = 0;

 protected:
  ~ContinuationNames() = default;
};

struct PrintStyle {
  // As the textbook interpreter prints.
  bool classic = false;
  // Strings and characters without quotes or escapes.
  bool display = false;
  // A function of the library by its name, since its source uses private
  // ones.
  bool names_builtins = false;
  // As Scheme's reader reads, with every function by its name.
  bool scheme = false;
  // 1/4 and 1.0, and not 0.25 and 1.
  bool shows_exactness = false;
  Labels labels = Labels::kForCycles;
  ContinuationNames* names = nullptr;
};

inline PrintStyle StyleOf(const Language& language) {
  return {.classic = language.printing == Printing::kClassic,
          .scheme = language.printing == Printing::kScheme,
          .shows_exactness = language.shows_exactness};
}

}  // namespace funclang

#endif  // INTERP_PRINT_STYLE_H_
