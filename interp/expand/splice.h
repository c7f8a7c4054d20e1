// R7RS's forms that stand for other forms: cond-expand, include and include-ci.

#ifndef INTERP_EXPAND_SPLICE_H_
#define INTERP_EXPAND_SPLICE_H_

#include <array>
#include <string>
#include <string_view>

#include "interp/runtime/value.h"
#include "interp/syntax/syntax.h"
#include "interp/text/diagnostic.h"

namespace funclang {

inline constexpr auto kFeatures = std::to_array<std::string_view>(
    {"r7rs", "funclang", "exact-closed", "exact-rational", "ratios",
     "ieee-float", "full-unicode", "posix", "little-endian"});

// What those forms ask of the world outside. `from` is where the program
// asks.
class Loader {
 public:
  virtual bool HasLibrary(Value name, const Span& from) = 0;
  // In the language of `from`.
  virtual Result<const Source*> OpenIncluded(const std::string& name,
                                             const Span& from) = 0;

 protected:
  ~Loader() = default;
};

// The body of the first clause whose requirement holds.
Result<SyntaxList> ChosenClause(const Syntax* cond_expand, Loader& loader);
// The forms of the files that it names.
Result<SyntaxList> IncludedForms(const Syntax* include, bool folds_case,
                                 Loader& loader);

}  // namespace funclang

#endif  // INTERP_EXPAND_SPLICE_H_
