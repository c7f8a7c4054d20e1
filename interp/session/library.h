// The built-in names: special forms, primitives, and the definitions in
// stdlib/. Starting up only finds where each definition begins. It is read and
// expanded when its value is first needed, and compiled when first called.

#ifndef INTERP_SESSION_LIBRARY_H_
#define INTERP_SESSION_LIBRARY_H_

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gc/containers.h"
#include "interp/expand/expand.h"
#include "interp/expand/module.h"
#include "interp/runtime/value.h"

namespace funclang {

// Must live where the collector looks.
class Library {
 public:
  explicit Library(bool lenient);

  // For expanding any code, the user's too.
  const ExpandOptions& expand_options() const { return options_; }

  // The public names of base/, and of prelude/.
  Provider* base() const { return base_; }
  Provider* prelude() const { return prelude_; }
  // For "std/NAME"; otherwise null.
  Provider* Find(std::string_view name);
  static std::vector<std::string> StdNames();
  // The "std/NAME" that has this public name.
  std::optional<std::string> WhichGives(const Symbol* name);

  // Of base/ or prelude/, private or not.
  Value ValueOf(std::string_view name);

 private:
  class Catalog;
  class Exports;

  ExpandOptions options_;
  Catalog* builtin_;
  Provider* base_;
  Provider* prelude_;
  gc::Map<const Symbol*, Provider*> loaded_;
};

}  // namespace funclang

#endif  // INTERP_SESSION_LIBRARY_H_
