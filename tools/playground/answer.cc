// The module's other way in, beside main. A page cannot block, so it asks one
// thing at a time, and each call returns with an answer. Both are JSON, and
// protocol.ts says what they mean. An instance serves one session.

#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <variant>
#include <vector>

#include "gc/roots.h"
#include "interp/io/files.h"
#include "interp/runner/runner.h"
#include "tools/command/flags.h"
#include "tools/command/help.h"
#include "tools/command/status_line.h"
#include "tools/playground/page_repl.h"
#include "tools/system/wasm/reply.h"

namespace funclang {
namespace {

Json LanguageAsJson(const Language* language) {
  constexpr std::array kLexis = {"funclang", "scheme", "brackets", "none"};
  return {{"name", language->name},
          {"lexis", kLexis[static_cast<size_t>(language->lexis)]},
          {"comment", std::string(1, language->comment)}};
}

class PageSession : public gc::Root {
 public:
  explicit PageSession(std::unique_ptr<Flags> flags)
      : flags_(std::move(flags)), runner_(flags_->settings) {}

  Json Begin(const std::string& purpose) {
    Result<const Source*> source =
        runner_.OpenFile(flags_->file.value_or(""), flags_->language);
    language_ = source.ok() ? (*source)->language : flags_->language;
    PageRepl& repl = repl_.emplace(runner_, language_, *flags_);
    const auto go_on = [&repl, source, purpose](Result<> ran) mutable {
      if (repl.is_over() || purpose == "prompt") return ran;
      if (!source.ok()) return repl.Conclude(source.error());
      if (purpose != "cps") return repl.RunProgram(*source, purpose == "step");
      repl.ShowCps(*source);
      return ran;
    };
    return Outcome(runner_.Guard(
        [&] { return runner_.Then(repl.Preload(language_), go_on); }));
  }

  Json Answer(const std::string& ask, const Json& request) {
    if (ask == "wake") return Outcome(runner_.Wake());
    if (ask == "interrupt") return Outcome(runner_.Interrupt());
    if (ask == "status") return StatusAfter(request["seconds"]);
    if (ask == "names") return repl_->Completions();
    const std::string text = request["text"];
    if (ask == "help") return Help(runner_, language_, text);
    if (ask == "open") return Open(text);
    return Outcome(runner_.Guard([&] { return repl_->Enter(text); }));
  }

 private:
  Json Outcome(Result<> ran) {
    const bool is_suspended = Runner::IsSuspended(ran);
    if (!is_suspended && !ran.ok()) repl_->Fail(ran.error());
    std::ignore = runner_.output().Flush();
    Json outcome = repl_->TakeNews();
    if (is_suspended) {
      const Standing standing = runner_.StandingOfRun();
      outcome["state"] = standing.waits_for_input ? "reading" : "running";
      outcome["standing"] = StandingAsJson(standing);
      if (standing.collects_next) outcome["collectsNext"] = true;
      return outcome;
    }
    // The page puts each entry on a line of its own.
    runner_.output().NoteLineStart();
    outcome["state"] = repl_->is_over()      ? "over"
                       : runner_.is_paused() ? "paused"
                                             : "ready";
    return outcome;
  }

  // Only the page knows how much of the time was spent paused.
  std::string StatusAfter(double seconds) {
    Progress progress = runner_.MeasureProgress();
    progress.seconds = seconds;
    return StatusOf(progress);
  }

  Json StandingAsJson(const Standing& standing) const {
    const Span& place = standing.place;
    const bool would_end = standing.waits_for_input || !repl_->has_preloaded();
    return {{"where", place.source != nullptr ? DescribePlace(place) : ""},
            {"place", PlaceAsJson(place)},
            {"forEntry", would_end                   ? "ends"
                         : standing.is_at_safe_point ? "stays"
                                                     : "moves"}};
  }

  // As the program would, if it is not that file itself.
  Json Open(const std::string& name) {
    Result<const Source*> source = runner_.OpenFile(
        name, name == flags_->file ? flags_->language
                                   : LanguageToLoad(name, language_->builtins));
    if (source.ok()) {
      return {{"text", (*source)->text},
              {"language", LanguageAsJson((*source)->language)}};
    }
    // Its first line may name a language that we lack.
    Result<std::string> text = ReadSourceFile(name);
    if (!text.ok()) return {{"refusal", text.error().message}};
    return {{"text", *text}, {"language", LanguageAsJson(&kScheme)}};
  }

  const std::unique_ptr<Flags> flags_;
  Runner runner_;
  const Language* language_ = nullptr;
  std::optional<PageRepl> repl_;
};

// Null if the command line is wrong, and then that has been reported.
PageSession* NewSession(std::vector<std::string> words) {
  std::vector<char*> argv;
  argv.reserve(words.size());
  for (std::string& word : words) argv.push_back(word.data());
  auto parsed = ParseFlags(static_cast<int>(argv.size()), argv.data());
  if (std::holds_alternative<int>(parsed)) return nullptr;
  std::unique_ptr<Flags> flags = std::get<0>(std::move(parsed));
  flags->settings.shows_variables = true;
  flags->settings.runs_in_slices = true;
  return new PageSession(std::move(flags));
}

Json Answer(const Json& request) {
  static PageSession* session = nullptr;
  const std::string ask = request["ask"];
  if (ask == "begin") session = NewSession(request["words"]);
  if (session == nullptr) return {{"state", "over"}};
  return ask == "begin" ? session->Begin(request["purpose"])
                        : session->Answer(ask, request);
}

}  // namespace

// The answer lasts until the next call.
[[clang::export_name("answer_page")]] const char* AnswerPage(size_t size) {
  static std::string answer;
  answer = Answer(Json::parse(sys::TakeReply(size)))
               .dump(-1, ' ', false, Json::error_handler_t::replace);
  return answer.c_str();
}

}  // namespace funclang
