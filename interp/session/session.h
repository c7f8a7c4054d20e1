// A session is one interpreter: its modules, its machine, and its input and
// output. interpreter.h is the part of it that hosts may rely on.

#ifndef INTERP_SESSION_SESSION_H_
#define INTERP_SESSION_SESSION_H_

#include <optional>
#include <random>
#include <span>
#include <string>
#include <string_view>

#include "gc/roots.h"
#include "interp/builtins/services.h"
#include "interp/inspect/tracer.h"
#include "interp/machine/machine.h"
#include "interp/session/compiler.h"
#include "interp/session/library.h"
#include "interp/session/settings.h"
#include "interp/session/streams.h"
#include "interp/text/diagnostic.h"

namespace funclang {

// Make it with `new`. No method gives Fault::kStopped, but what it stood for.
class Session final : public gc::Root, private Services {
 public:
  explicit Session(Settings settings);
  virtual ~Session() = default;

  // With no language, the file's ending picks one.
  Result<const Source*> OpenFile(const std::string& path,
                                 std::optional<Language> language = {});
  Result<Forms> Read(const Source* source);
  Result<Value> Run(Form* form);
  // Reads it whole, then runs it. Gives the value of the last form.
  Result<Value> Run(const Source* source, bool print_values);
  Result<Value> Call(Value function, Arguments arguments);
  // As at top level: on a line, unless it is unit.
  Result<> PrintValue(Value value);

  // For files that the command line names.
  Result<> LoadPrelude(const std::string& path);
  Result<> Preload(const std::string& name);
  // For a file that the program names, so --no-files refuses it.
  Result<const Source*> OpenForProgram(const std::string& name,
                                       const Span& from,
                                       std::optional<Language> language = {});

  // The last run that Ctrl-C stopped at a safe point, or null.
  const Continuation* paused() const {
    return paused_ != nullptr ? paused_->continuation : nullptr;
  }
  Result<Value> Continue();

  // Names a fault that a stream or the compiler gave as kStopped.
  Diagnostic Explain(Diagnostic diagnostic);

  const Settings& settings() const { return settings_; }
  const Compiler& compiler() const { return compiler_; }
  Library& library() { return library_; }
  Module* ModuleFor(Language language) const;
  Input& input() { return input_; }
  Output& output() { return output_; }
  bool running() const { return running_; }

 private:
  const Code* Compile(Function* function, bool baseline) override;
  Value LibraryFunction(std::string_view name) override;

  bool lenient() const override { return settings_.lenient; }
  bool classic() const override { return settings_.classic; }
  std::span<const std::string> command_line() const override {
    return settings_.command_line;
  }
  double Random() override;
  Value scope_key() const override { return scope_key_; }
  Result<> Write(Value value, bool display) override;
  Result<std::optional<std::string>> ReadLine() override;
  Result<std::string> ReadFile(const std::string& name,
                               const Span& from) override;
  Result<Value> OpenForRequire(const std::string& name, Value loading,
                               const Span& from) override;
  Result<Value> CompileForm(Value form) override;
  Result<Value> CompileDatum(Value datum, const Span& from) override;
  Result<Value> Rescoped(Closure* function, core::Rescoping how) override;

  Result<std::string> FindForProgram(const std::string& name,
                                     const Span& from) const;
  Result<> CheckForCycle(const std::string& path, Value loading) const;
  Result<Value> Finish(std::optional<Value> result);
  Diagnostic ReportStop(const Stop& stop);

  const Settings settings_;
  Library library_;
  Compiler compiler_;
  Machine machine_;
  Tracer tracer_;
  Input input_;
  Output output_;
  Module* module_;
  Module* sister_module_;
  Value scope_key_;
  std::optional<std::mt19937_64> random_;

  bool running_ = false;
  const Form* current_form_ = nullptr;
  const Stop* paused_ = nullptr;
};

}  // namespace funclang

#endif  // INTERP_SESSION_SESSION_H_
