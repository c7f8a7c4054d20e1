#include "interp/runner/runner.h"

#include <algorithm>
#include <new>
#include <utility>

#include "absl/strings/str_cat.h"
#include "gc/heap.h"
#include "gc/safepoint.h"
#include "interp/inspect/views.h"
#include "interp/io/files.h"
#include "interp/runner/state_views.h"
#include "interp/session/session.h"
#include "interp/session/stages.h"

namespace funclang {

struct Program::Waiting {
  Forms forms;  // The next one is last.
};

bool Program::empty() const {
  return waiting_ == nullptr || waiting_->forms.empty();
}

struct Runner::State : gc::Root {
  explicit State(const Settings& settings)
      : session(settings), limit(session.settings().max_heap) {}

  // It leaves no copy of the value, which may be large, for the next form to
  // find on the stack.
  [[gnu::noinline]] Result<> Show(Result<Value>& result, Shown shown) {
    failure.clear();
    if (!result.ok() && result.error().fault == Fault::kSuspended) {
      shown_after_waking = shown;
      return result.error();
    }
    if (!result.ok()) return Failed(result.error());
    const Value value = std::exchange(*result, Value());
    if (shown == Shown::kNothing) return {};
    Result<> printed = session.PrintValue(value);
    if (printed.ok() && shown == Shown::kValueAndContinuation &&
        AnyContinuation::Is(value)) {
      session.console().output().Write(ShowContinuation(value));
    }
    return printed.ok() ? printed : Failed(printed.error());
  }

  Diagnostic Failed(const Diagnostic& diagnostic) {
    if (diagnostic.fault != Fault::kInterrupted ||
        session.paused() == nullptr) {
      failure = absl::StrCat(
          "; failed",
          diagnostic.span.source != nullptr
              ? " at " + DescribePlace(diagnostic.span)
              : "",
          ", and no continuation was kept: ", diagnostic.message, "\n");
    }
    return diagnostic;
  }

  // After a form of `program`: whether the next is to run.
  bool GoesOnAfter(Result<>& ran, Program program, Shown shown,
                   const GoesOn& goes_on, const Stop* paused_before) {
    if (ran.ok()) return true;
    if (goes_on(ran.error())) {
      session.RecordFailure(ran.error());
      return true;
    }
    if (session.paused() != paused_before) {
      after_pause = program;
      shown_after_pause = shown;
    }
    return false;
  }

  Result<const Source*> Explained(Result<const Source*> source) {
    return source.ok() ? source : session.Explain(source.error());
  }

  Session session;
  const gc::Limit limit;
  std::string failure;  // Of the last form, if it failed.
  Program after_pause;
  Shown shown_after_pause = Shown::kNothing;
  Shown shown_after_waking = Shown::kNothing;
  std::vector<std::unique_ptr<Rest>> postponed;  // The innermost first.
};

Runner::Runner(const Settings& settings)
    : state_(std::make_unique<State>(settings)) {}

Runner::~Runner() = default;

Result<> Runner::Guard(absl::FunctionRef<Result<>()> work) {
  try {
    // In a slot that the frames to come never use, what is left of an earlier
    // frame could pass for a pointer for the whole run.
    gc::WipeDeadStack();
    return work();
  } catch (const std::bad_alloc&) {
    return state_->session.RecoverFromRefusal();
  }
}

Result<const Source*> Runner::OpenFile(const std::string& path,
                                       const Language* language) {
  return state_->Explained(ModuleLoader::OpenFile(path, language));
}

Result<const Source*> Runner::OpenStandardInput(const Language* language) {
  Result<std::string> text = input().ReadSource();
  if (!text.ok()) return Explain(text.error());
  return InChosenLanguage(
      NewSource({.name = "<stdin>", .text = *text, .language = language}));
}

Result<const Source*> Runner::InChosenLanguage(const Source* source) {
  return ModuleLoader::InChosenLanguage(source);
}

Result<const Source*> Runner::OpenToLoad(const std::string& name,
                                         const Language* language) {
  return state_->Explained(
      state_->session.modules().OpenForProgram(name, {}, language));
}

Result<> Runner::Preload(const Language* language) {
  const Settings& settings = state_->session.settings();
  if (language->builtins != Builtins::kScheme) language = &kFunclang;
  Result<> loaded;
  if (settings.prelude) loaded = LoadPrelude(*settings.prelude, language);
  for (const std::string& name : settings.preloads) {
    loaded =
        Then(std::move(loaded), [this, name, language](const Result<>& before) {
          return before.ok() ? Require(name, language) : before;
        });
  }
  return loaded;
}

Result<> Runner::LoadPrelude(const std::string& path,
                             const Language* language) {
  Result<const Source*> source = OpenFile(path, language);
  if (!source.ok()) return source.error();
  return Then(Run(*source, Shown::kNothing),
              [this, builtins = (*source)->language->builtins](Result<> ran) {
                state_->session.modules().EndPrelude(builtins);
                return ran;
              });
}

Result<> Runner::Require(const std::string& name, const Language* language) {
  Session& session = state_->session;
  Module* into = session.ModuleFor(language);
  if (session.modules().ImportBuiltIn(name, into)) return {};
  Result<std::string> path = FindFile(name, {}, session.settings().path);
  if (!path.ok()) return path.error();
  Result<const Source*> source =
      OpenFile(*path, LanguageToLoad(*path, into->builtins()));
  if (!source.ok()) return source.error();
  return Then(Run(*source, Shown::kNothing),
              [&session, loaded = (*source)->language, into](Result<> ran) {
                session.modules().ShareDefinitions(loaded, into);
                return ran;
              });
}

Result<> Runner::FindPreloads(const Settings& settings) {
  gc::Initialize();
  std::vector<std::string> names = settings.preloads;
  if (settings.prelude) names.push_back(*settings.prelude);
  for (const std::string& name : names) {
    if (std::ranges::count(Library::StdNames(), name) > 0) continue;
    Result<std::string> path = FindFile(name, {}, settings.path);
    Result<std::string> text = path.ok() ? ReadSourceFile(*path) : path;
    if (!text.ok()) return text.error();
  }
  return {};
}

void Runner::Begin(const Source* source) {
  state_->session.modules().BeginProgram(source);
}

Result<Program> Runner::Read(const Source* source) {
  Result<Forms> forms = state_->session.Read(source);
  if (!forms.ok()) return state_->Failed(forms.error());
  std::ranges::reverse(*forms);
  Program program;
  program.waiting_ = gc::New<Program::Waiting>(std::move(*forms));
  return program;
}

bool Runner::IsIncomplete(std::string_view text, const Language* language) {
  gc::Initialize();
  Result<Forms> forms =
      Compiler::Read(NewSource({.text = text, .language = language}),
                     gc::New<Module>(/*is_users=*/true, language->builtins));
  return !forms.ok() && forms.error().fault == Fault::kIncomplete;
}

Result<> Runner::Run(Program program, Shown shown, const GoesOn& goes_on) {
  Session& session = state_->session;
  while (!program.empty()) {
    Forms& forms = program.waiting_->forms;
    Form* form = std::exchange(forms.back(), nullptr);
    forms.pop_back();
    const Stop* paused_before = session.paused();
    Result<Value> value = session.Run(form);
    Result<> ran = state_->Show(value, shown);
    if (IsSuspended(ran)) {
      return Then(ran, [=, this](Result<> ended) {
        return state_->GoesOnAfter(ended, program, shown, goes_on,
                                   paused_before)
                   ? Run(program, shown, goes_on)
                   : ended;
      });
    }
    if (!state_->GoesOnAfter(ran, program, shown, goes_on, paused_before)) {
      return ran;
    }
  }
  return {};
}

Result<> Runner::Run(const Source* source, Shown shown) {
  Result<Program> program = Read(source);
  return program.ok() ? Run(*program, shown) : program.error();
}

void Runner::Postpone(std::unique_ptr<Rest> rest) {
  state_->postponed.push_back(std::move(rest));
}

Result<> Runner::Wake() {
  std::vector<std::unique_ptr<Rest>> waiting =
      std::exchange(state_->postponed, {});
  Result<> ran = Guard([this] {
    Result<Value> value = state_->session.Wake();
    return state_->Show(value, state_->shown_after_waking);
  });
  for (std::unique_ptr<Rest>& rest : waiting) {
    if (IsSuspended(ran)) {
      Postpone(std::move(rest));
    } else {
      ran = Guard([&] { return rest->After(ran); });
    }
  }
  return ran;
}

Result<> Runner::Interrupt() {
  gc::Post(gc::kInterrupt);
  return Wake();
}

bool Runner::waits_for_input() const {
  return state_->session.waits_for_input();
}

Progress Runner::MeasureProgress() { return state_->session.MeasureProgress(); }

bool Runner::is_paused() const { return state_->session.paused() != nullptr; }

Result<> Runner::Continue(Shown shown) {
  Result<Value> value = state_->session.Continue();
  return state_->Show(value, shown);
}

Result<> Runner::RunAfterPause() {
  return Run(std::exchange(state_->after_pause, {}), state_->shown_after_pause);
}

void Runner::StartRecording(size_t most_steps, WhenFull when_full,
                            const Language* language) {
  state_->session.StartRecording(most_steps, when_full,
                                 state_->session.ModuleFor(language));
}

Recording Runner::FinishRecording(const Diagnostic* failure) {
  return state_->session.FinishRecording(failure);
}

Result<std::string> Runner::ShowStage(const Source* source, Stage stage,
                                      const StretchSink& stretches) {
  return funclang::ShowStage(state_->session, source, stage, stretches);
}

std::optional<std::string> Runner::Where() const {
  const Session& session = state_->session;
  if (!state_->failure.empty()) {
    return (session.failure() != nullptr ? ShowFailure(*session.failure())
                                         : state_->failure) +
           (is_paused()
                ? "; an earlier run is still paused, and :continue resumes it\n"
                : "");
  }
  if (is_paused()) return ShowPause(*session.paused());
  return std::nullopt;
}

std::string Runner::Definitions(const Language* language,
                                const std::string& name) {
  return ShowDefinitions(state_->session.ModuleFor(language), name);
}

std::optional<std::string> Runner::Origin(const Language* language,
                                          const std::string& name) {
  return ShowOrigin(state_->session.ModuleFor(language), name);
}

std::vector<std::string> Runner::Names(const Language* language) {
  std::vector<std::string> names;
  for (const Symbol* name : state_->session.ModuleFor(language)->Names()) {
    names.push_back(name->name());
  }
  return names;
}

bool Runner::IsBound(const Language* language, const std::string& name) {
  return state_->session.ModuleFor(language)->Provide(Symbol::Intern(name)) !=
         nullptr;
}

Runner::Statistics Runner::statistics() const {
  const Tiers::Statistics& code = state_->session.tiers().statistics();
  const gc::Statistics heap = gc::GetStatistics();
  return {.compiled = code.compiled,
          .hot = code.hot,
          .native = code.native,
          .compiling_time = code.time,
          .collections = heap.collections,
          .full_collections = heap.full_collections,
          .collection_time = heap.collection_time,
          .peak_bytes = heap.peak_bytes,
          .allocated_bytes = heap.allocated_bytes};
}

Input& Runner::input() { return state_->session.console().input(); }
Output& Runner::output() { return state_->session.console().output(); }

Diagnostic Runner::Explain(const Diagnostic& diagnostic) {
  return state_->session.Explain(diagnostic);
}

void Runner::RenewOutputLimit() { state_->session.console().RenewLimit(); }

void Runner::ForgetStops() { gc::Withdraw(gc::kInterrupt | gc::kTimeout); }

}  // namespace funclang
