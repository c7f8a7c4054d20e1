// What primitives need from the session that runs them.

#ifndef INTERP_BUILTINS_SERVICES_H_
#define INTERP_BUILTINS_SERVICES_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "interp/core/rescope.h"
#include "interp/expand/form.h"
#include "interp/expand/splice.h"
#include "interp/io/streams.h"
#include "interp/machine/machine.h"
#include "interp/print/style.h"
#include "interp/runtime/function.h"
#include "interp/runtime/table.h"
#include "interp/runtime/value.h"
#include "interp/text/diagnostic.h"

namespace funclang {

// What a program may do with the system's files.
enum class FileAccess : uint8_t { kNone, kRead, kReadAndWrite };

class Services : public Host, public Loader {
 public:
  // Of the top-level form that is running.
  virtual const Language& language() const = 0;
  virtual std::span<const std::string> command_line() const = 0;
  // From 0 up to 1.
  virtual double Random() = 0;
  virtual size_t NextSerialNumber() = 0;
  // The key of the marks that hold dynamic scopes.
  virtual Value scope_key() const = 0;

  // To standard output.
  virtual Result<> Write(Value value, PrintStyle style) = 0;
  virtual Result<> WriteText(std::string_view text) = 0;
  // As at top level: on a line, unless it is unit.
  virtual Result<> PrintValue(Value value) = 0;
  virtual Result<> Flush() = 0;
  // To standard error, after what the program has printed.
  virtual Result<> WriteError(std::string_view text) = 0;
  // First shows what has been printed, if reading may have to wait.
  virtual Result<Input*> StandardInput() = 0;

  virtual FileAccess file_access() const = 0;
  // `from` is where the program asks.
  virtual Result<std::string> ReadFile(const std::string& name,
                                       const Span& from) = 0;

  // Where the program's own top-level definitions go.
  virtual Module* ProgramModule(Builtins builtins) = 0;
  // One with no names but those that a library starts with.
  virtual Module* NewModule(Builtins builtins) = 0;
  // Gives (path form...), or #f for a built-in library, which it imports.
  // `loading` lists the paths of the files that are being required.
  virtual Result<Value> OpenForRequire(const std::string& name, Value loading,
                                       Module* into, const Span& from) = 0;
  // The same for the file that should define a library.
  virtual Result<Value> OpenLibraryFile(Value name, Value loading, Module* into,
                                        const Span& from) = 0;
  // Gives (environment name...), or #f if no such library is built in.
  virtual Value BuiltInLibrary(Value name, Builtins builtins) = 0;
  // From the name of each library that the program has defined, to its exports.
  virtual Table* defined_libraries() = 0;

  // Gives a function of no arguments.
  virtual Result<Value> CompileForm(Form* form) = 0;

  virtual Result<Value> Rescoped(Closure* function, core::Rescoping how) = 0;

 protected:
  ~Services() = default;
};

inline Services& ServicesOf(Machine& machine) {
  return static_cast<Services&>(machine.host());
}

// Errors can be caught. Limits and lost output end the run.
inline Value FailWith(Machine& machine, const Diagnostic& diagnostic) {
  if (diagnostic.fault == Fault::kStopped) return Value::Failed();
  Error* error = Error::From(diagnostic);
  machine.Place(error);
  if (diagnostic.fault <= Fault::kUnreadable) return machine.Fail(error);
  return machine.Halt(diagnostic.fault, error);
}

inline Value OrFail(Machine& machine, Result<Value> result) {
  return result.ok() ? *result : FailWith(machine, result.error());
}
inline Value OrFail(Machine& machine, Result<> result) {
  return result.ok() ? Value::Unit() : FailWith(machine, result.error());
}

// The place in the user's code that asks for a service.
inline Span Caller(const Machine& machine) {
  const Site* site = machine.Blame();
  return site != nullptr ? site->span : Span{};
}

}  // namespace funclang

#endif  // INTERP_BUILTINS_SERVICES_H_
