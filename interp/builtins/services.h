// What primitives need from the session that runs them.

#ifndef INTERP_BUILTINS_SERVICES_H_
#define INTERP_BUILTINS_SERVICES_H_

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "interp/core/rescope.h"
#include "interp/machine/machine.h"
#include "interp/runtime/function.h"
#include "interp/runtime/value.h"
#include "interp/text/diagnostic.h"

namespace funclang {

class Services : public Host {
 public:
  virtual bool lenient() const = 0;
  virtual bool classic() const = 0;
  virtual std::span<const std::string> command_line() const = 0;
  // From 0 up to 1.
  virtual double Random() = 0;
  // The key of the marks that hold dynamic scopes.
  virtual Value scope_key() const = 0;

  virtual Result<> Write(Value value, bool display) = 0;
  // Nothing at the end of the input.
  virtual Result<std::optional<std::string>> ReadLine() = 0;

  // `from` is where the program asks.
  virtual Result<std::string> ReadFile(const std::string& name,
                                       const Span& from) = 0;
  // Gives (path form...), or #f for a built-in library, which it imports.
  // `loading` lists the paths of the files that are being required.
  virtual Result<Value> OpenForRequire(const std::string& name, Value loading,
                                       const Span& from) = 0;
  // Each gives a function of no arguments. `form` is from OpenForRequire.
  virtual Result<Value> CompileForm(Value form) = 0;
  virtual Result<Value> CompileDatum(Value datum, const Span& from) = 0;

  virtual Result<Value> Rescoped(Closure* function, core::Rescoping how) = 0;

 protected:
  ~Services() = default;
};

inline Services& ServicesOf(Machine& machine) {
  return static_cast<Services&>(machine.host());
}

}  // namespace funclang

#endif  // INTERP_BUILTINS_SERVICES_H_
