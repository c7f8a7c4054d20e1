#include "interp/runner/runner.h"

#include <algorithm>
#include <new>
#include <utility>

#include "gc/heap.h"
#include "gc/safepoint.h"
#include "interp/runner/state.h"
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
