// Runs programs, and the entries of a REPL, for whoever has a terminal. The
// command, the checker and the Node command all come in here, so they differ
// only in where their text comes from and goes to.
//
// No value of the program's crosses this interface: only source text, what is
// printed, and diagnostics. A Source, a Program and a Diagnostic all point into
// the collected heap, so keep them in local variables, where it looks.
//
// A terminal that cannot block posts gc::kSuspend. Whatever is running then
// gives Fault::kSuspended, and returns all the way to that terminal. So each
// caller on the way hands the rest of its work to Then, as a continuation, and
// Wake goes on with the run and then with those.

#ifndef INTERP_RUNNER_RUNNER_H_
#define INTERP_RUNNER_RUNNER_H_

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/functional/function_ref.h"
#include "gc/duration.h"
#include "gc/roots.h"
#include "interp/io/streams.h"
#include "interp/record/recording.h"
#include "interp/session/settings.h"
#include "interp/text/diagnostic.h"
#include "interp/text/source.h"

namespace funclang {

// Forms that have been read, and not yet run.
class Program {
 public:
  bool empty() const;

 private:
  friend class Runner;
  struct Waiting;

  Waiting* waiting_ = nullptr;
};

class Runner {
 public:
  // What is printed of each form's value.
  enum class Shown : uint8_t { kNothing, kValue, kValueAndContinuation };
  // Hears of a form's failure, and says whether the forms after it are to run.
  using GoesOn = std::function<bool(const Diagnostic&)>;

  // For the whole process, but for what was compiled.
  struct Statistics {
    size_t compiled;
    size_t hot;  // Among those.
    size_t native;
    gc::Duration compiling_time;
    size_t collections;
    size_t full_collections;  // Among those.
    gc::Duration collection_time;
    uint64_t peak_bytes;
    uint64_t allocated_bytes;
  };

  // Its limit on memory holds for as long as it exists.
  explicit Runner(const Settings& settings);
  Runner(const Runner&) = delete;
  Runner& operator=(const Runner&) = delete;
  ~Runner();

  // Makes a diagnostic of the system's refusing memory, which `work` would
  // otherwise throw. The runner can go on. Use the other methods within this.
  Result<> Guard(absl::FunctionRef<Result<>()> work);

  // A text may choose a language other than the one given. If that is null, a
  // file's ending picks one.
  Result<const Source*> OpenFile(const std::string& path,
                                 const Language* language);
  Result<const Source*> OpenStandardInput(const Language* language);
  static Result<const Source*> InChosenLanguage(const Source* source);
  // As a program would, so the search path and --no-files apply.
  Result<const Source*> OpenToLoad(const std::string& name,
                                   const Language* language);

  // What is printed when it is the main program.
  static Shown ShownOfFile(const Source* source) {
    return source->language->prints_values ? Shown::kValue : Shown::kNothing;
  }

  // Runs the settings' prelude and preloads, for a program in this language.
  Result<> Preload(const Language* language);
  // Says that this is the main program, which may choose its own imports.
  void Begin(const Source* source);
  Result<Program> Read(const Source* source);
  // Gives the failure that ended it, if one did.
  Result<> Run(Program program, Shown shown, const GoesOn& goes_on = Never);
  // Reads it whole, then runs it up to the first failure.
  Result<> Run(const Source* source, Shown shown);

  // Gives next(ran), now or else once the run that is suspended has ended.
  template <typename Next>
  Result<> Then(Result<> ran, Next next) {
    if (!IsSuspended(ran)) return next(std::move(ran));
    Postpone(std::make_unique<Postponed<Next>>(std::move(next)));
    return ran;
  }
  static bool IsSuspended(Result<>& ran) {
    return !ran.ok() && ran.error().fault == Fault::kSuspended;
  }
  // These four are all that may be used while a run is suspended.
  Result<> Wake();
  // Wakes it with a Ctrl-C pending, which it may meet only in a later slice.
  Result<> Interrupt();
  Standing StandingOfRun() const;
  // This counts the frames, which takes a while in a deep recursion.
  Progress MeasureProgress();

  // Whether Ctrl-C stopped a program at a point from which it can go on.
  bool is_paused() const;
  // Goes on with that form.
  Result<> Continue(Shown shown);
  // Runs the forms that came after it, up to the first failure.
  Result<> RunAfterPause();

  // All runs between these two are recorded, up to so many steps.
  void StartRecording(size_t most_steps, WhenFull when_full,
                      const Language* language);
  Recording FinishRecording(const Diagnostic* failure);
  Result<std::string> ShowStage(const Source* source, Stage stage,
                                const StretchSink& stretches = nullptr);

  // What was waiting if the last form failed, or else in the paused program.
  std::optional<std::string> Where() const;
  // All the user's definitions, or the one that is named.
  std::string Definitions(const Language* language, const std::string& name);
  // A line on where the name comes from, if the user or a library of Scheme's
  // defines it.
  std::optional<std::string> Origin(const Language* language,
                                    const std::string& name);
  std::vector<std::string> Names(const Language* language);
  bool IsBound(const Language* language, const std::string& name);
  Statistics statistics() const;

  // The program's own, which the terminal shares with it.
  Input& input();
  Output& output();
  // Says why either of those gave Fault::kStopped.
  Diagnostic Explain(const Diagnostic& diagnostic);
  // The whole of `max_output` is to be had again.
  void RenewOutputLimit();
  // Drops a Ctrl-C or a timeout that came while nothing was running.
  static void ForgetStops();

  // Whether Preload will find its files. It runs nothing.
  static Result<> FindPreloads(const Settings& settings);
  // Whether more text could make this into a program.
  static bool IsIncomplete(std::string_view text, const Language* language);

 private:
  struct State;

  // A std::function would hide what it captures from the collector.
  struct Rest : gc::Root {
    virtual ~Rest() = default;
    virtual Result<> After(Result<> ran) = 0;
  };
  template <typename Next>
  struct Postponed final : Rest {
    explicit Postponed(Next given) : next(std::move(given)) {}
    Result<> After(Result<> ran) override { return next(std::move(ran)); }
    Next next;
  };

  void Postpone(std::unique_ptr<Rest> rest);
  Result<> LoadPrelude(const std::string& path, const Language* language);
  Result<> Require(const std::string& name, const Language* language);

  static bool Never(const Diagnostic& /*failure*/) { return false; }

  const std::unique_ptr<State> state_;
};

}  // namespace funclang

#endif  // INTERP_RUNNER_RUNNER_H_
