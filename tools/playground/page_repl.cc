#include "tools/playground/page_repl.h"

#include <algorithm>
#include <string_view>
#include <utility>

#include "interp/text/unicode.h"
#include "tools/command/failure.h"
#include "tools/explore/page.h"

namespace funclang {
namespace {

constexpr size_t kLongestText = 1000;

constexpr Repl::Wording kPageWording = {
    .pause_key = "Stop",
    .how_to_leave = "There is no need to leave: Run starts afresh.",
    .end_of_help = R"(  :explore EXPR  the same, and print its value

Stop pauses a running program. Tab completes a name, and Up recalls an entry.
)"};

}  // namespace

Json PlaceAsJson(const Span& span) {
  if (!span.in_user_code() || !span.source->is_file) return nullptr;
  return {
      {"file", span.source->name}, {"begin", span.begin}, {"end", span.end}};
}

PageRepl::PageRepl(Runner& runner, const Language* language, const Flags& flags)
    : Repl(runner, language, flags, kPageWording) {}

Result<> PageRepl::Preload(const Language* language) {
  return runner().Then(runner().Preload(language), [this](Result<> loaded) {
    has_preloaded_ = true;
    is_over_ = !loaded.ok();
    if (is_over_) Fail(loaded.error());
    return Result<>();
  });
}

Result<> PageRepl::RunProgram(const Source* source, bool records) {
  runner().Begin(source);
  Result<Program> program = runner().Read(source);
  if (!program.ok()) return Conclude(program.error());
  const Runner::Shown shown = Runner::ShownOfFile(source);
  return records && !program->empty() ? Record(*program, shown, Viewer::kStep)
                                      : Conclude(runner().Run(*program, shown));
}

void PageRepl::ShowCps(const Source* source) {
  runner().Begin(source);
  Json stretches = Json::array();
  Result<std::string> shown = runner().ShowStage(
      source, Stage::kBriefCps, [&](std::string_view text, const Span& origin) {
        stretches.push_back({{"text", text}, {"origin", PlaceAsJson(origin)}});
      });
  if (!shown.ok()) return Fail(shown.error());
  news_["cps"] = std::move(stretches);
}

Result<> PageRepl::Enter(const std::string& entry) {
  Runner::ForgetStops();  // A prelude may have ended before it met one.
  line_number_ = next_line_number_;
  next_line_number_ += 1 + std::ranges::count(entry, '\n');
  return TakeEntry(entry);
}

void PageRepl::Fail(const Diagnostic& diagnostic) {
  const int status = ReportFailure(runner(), diagnostic);
  if (diagnostic.fault == Fault::kExit) {
    news_["exitStatus"] = status;
    return;
  }
  news_["failure"] = {{"place", PlaceAsJson(diagnostic.span)},
                      {"message", Abbreviate(diagnostic.message, kLongestText)},
                      {"hint", Abbreviate(diagnostic.hint, kLongestText)}};
}

void PageRepl::Show(const Recording& recording, Viewer /*viewer*/) {
  news_["steps"] = MakePage(recording);
}

void PageRepl::Quit() { Say(std::string(kPageWording.how_to_leave) + "\n"); }

Json PageRepl::TakeNews() { return std::exchange(news_, Json::object()); }

}  // namespace funclang
