// A session is one interpreter: its modules, its machine, and its input and
// output. interpreter.h is the part of it that hosts may rely on.

#ifndef INTERP_SESSION_SESSION_H_
#define INTERP_SESSION_SESSION_H_

#include <chrono>
#include <memory>
#include <optional>
#include <random>
#include <span>
#include <string>
#include <string_view>

#include "absl/functional/function_ref.h"
#include "gc/roots.h"
#include "interp/builtins/services.h"
#include "interp/inspect/depth_gauge.h"
#include "interp/inspect/tracer.h"
#include "interp/io/streams.h"
#include "interp/library/library.h"
#include "interp/machine/machine.h"
#include "interp/record/recorder.h"
#include "interp/session/compiler.h"
#include "interp/session/settings.h"
#include "interp/session/tiers.h"
#include "interp/session/top_levels.h"
#include "interp/text/diagnostic.h"

namespace funclang {

// Make it with `new`, and use it under a gc::Limit of its `max_heap`. No method
// gives Fault::kStopped, but what it stood for.
class Session final : public gc::Root, private Services {
 public:
  explicit Session(Settings settings);
  virtual ~Session() = default;

  // With no language, the file's ending picks one. Its text may choose another.
  Result<const Source*> OpenFile(const std::string& path,
                                 const Language* language = nullptr);
  // The same source, or a copy in the language that its text chooses.
  static Result<const Source*> InChosenLanguage(const Source* source);
  // Call before reading the main program. One that imports all that it uses
  // then loses the built-in names.
  void BeginProgram(const Source* source);
  Result<Forms> Read(const Source* source);
  // Values are printed, and errors told, in this language from now on.
  void Speak(const Language* language);
  Result<Value> Run(Form* form);
  // Reads it whole, then runs it. Gives the value of the last form.
  Result<Value> Run(const Source* source, bool print_values);
  Result<Value> Call(Value function, Arguments arguments);
  Result<> PrintValue(Value value) override;

  // For files that the command line names.
  Result<> LoadPrelude(const std::string& path,
                       const Language* language = &kFunclang);
  Result<> Preload(const std::string& name,
                   const Language* language = &kFunclang);
  // For a file that the program names, so --no-files refuses it.
  Result<const Source*> OpenForProgram(const std::string& name,
                                       const Span& from,
                                       const Language* language = nullptr);
  Result<Value> OpenForRequire(const std::string& name, Value loading,
                               Module* into, const Span& from) override;

  // The last run that Ctrl-C stopped at a safe point, or null.
  const Continuation* paused() const {
    return paused_ != nullptr ? paused_->continuation : nullptr;
  }
  Result<Value> Continue();
  // With `shows_variables`: where the last run failed, or null if it did not.
  const Stop* failure() const { return failure_; }

  // watching.cc. All runs between these two are recorded, up to so many steps.
  void StartRecording(size_t most_steps, Module* module);
  Recording FinishRecording(const Diagnostic* failure);

  // Names a fault that a stream or the compiler gave as kStopped, and adds
  // hints.
  Diagnostic Explain(Diagnostic diagnostic);
  // For a caller that has caught std::bad_alloc. The session can go on.
  Diagnostic RecoverFromRefusal();

  const Settings& settings() const { return settings_; }
  const Compiler& compiler() const { return compiler_; }
  Tiers& tiers() { return tiers_; }
  const Language& language() const override { return *language_; }
  Library& library() { return top_levels_.LibraryFor(language_->builtins); }
  Module* ModuleFor(const Language* language) {
    return ProgramModule(language->builtins);
  }
  Input& input() { return input_; }
  Output& output() { return output_; }
  // The whole of `max_output` is to be had again.
  void RenewOutputLimit() { printed_bytes_ = 0; }
  bool running() const { return running_; }

 private:
  Code* Compile(Function* function, size_t start) override {
    return tiers_.Compile(function, start);
  }
  const Code* CompileBaseline(Function* function) override {
    return tiers_.CompileBaseline(function);
  }
  bool MayCompileHot(Function* function) override {
    return Tiers::MayCompileHot(function);
  }
  void ShowProgress() override;
  Value LibraryFunction(std::string_view name) override;

  std::span<const std::string> command_line() const override {
    return settings_.command_line;
  }
  double Random() override;
  size_t NextSerialNumber() override { return ++serial_number_; }
  Value scope_key() const override { return scope_key_; }
  Result<> Write(Value value, PrintStyle style) override;
  Result<> WriteText(std::string_view text) override;
  Result<> Flush() override { return output_.Flush(); }
  Result<> WriteError(std::string_view text) override;
  Result<Input*> StandardInput() override;
  FileAccess file_access() const override;
  Result<std::string> ReadFile(const std::string& name,
                               const Span& from) override;
  Module* ProgramModule(Builtins builtins) override {
    return top_levels_.ProgramModule(builtins);
  }
  Module* NewModule(Builtins builtins) override {
    return top_levels_.NewModule(builtins);
  }
  Result<Value> OpenLibraryFile(Value name, Value loading, Module* into,
                                const Span& from) override;
  Value BuiltInLibrary(Value name, Builtins builtins) override;
  Table* defined_libraries() override { return defined_libraries_; }
  bool HasLibrary(Value name, const Span& from) override;
  Result<const Source*> OpenIncluded(const std::string& name,
                                     const Span& from) override;
  Result<Value> CompileForm(Form* form) override {
    return compiler_.ToThunk(form);
  }
  Result<Value> Rescoped(Closure* function, core::Rescoping how) override;

  Result<std::string> FindForProgram(const std::string& name,
                                     const Span& from) const;
  std::optional<std::string> FindLibraryFile(Value name,
                                             const Span& from) const;
  // As the flags change it.
  const Source* Adjusted(const Source* source) const;
  Result<Forms> ReadInto(const Source* source, Module* module);
  Result<Value> FormsToRequire(const std::string& path, Value loading,
                               Module* into);
  void ShareDefinitions(const Language* loaded, Module* loader);
  Result<> CheckForCycle(const std::string& path, Value loading) const;
  Result<Value> Drive(absl::FunctionRef<std::optional<Value>()> run);
  Diagnostic ReportStop(const Stop& stop);
  void StopProbing();
  void HideProgress();
  // As much of the text as `max_output` still allows.
  std::string_view Allowed(std::string_view text);
  bool output_full() const { return printed_bytes_ > settings_.max_output; }
  Diagnostic OutputFull() const;
  bool Emit(std::string_view text);  // To standard output.
  void EmitError(std::string_view text);

  const Settings settings_;
  TopLevels top_levels_;
  Compiler compiler_;
  Machine machine_;
  Tiers tiers_;
  Tracer tracer_;
  Input input_;
  Output output_;
  const Language* language_;
  Value scope_key_;
  Table* defined_libraries_;
  size_t serial_number_ = 0;
  size_t printed_bytes_ = 0;
  std::optional<std::mt19937_64> random_;

  bool running_ = false;
  const Form* current_form_ = nullptr;
  const Stop* paused_ = nullptr;
  const Stop* failure_ = nullptr;

  std::unique_ptr<Recorder> recorder_;
  DepthGauge depth_gauge_;
  std::chrono::steady_clock::time_point run_began_;
  bool progress_shown_ = false;
};

}  // namespace funclang

#endif  // INTERP_SESSION_SESSION_H_
