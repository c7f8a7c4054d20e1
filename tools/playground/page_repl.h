// The REPL with a web page for its terminal. It prints as the command does, and
// also keeps news of what the page is to draw: protocol.ts has its shape.

#ifndef TOOLS_PLAYGROUND_PAGE_REPL_H_
#define TOOLS_PLAYGROUND_PAGE_REPL_H_

#include <cstddef>
#include <nlohmann/json.hpp>
#include <string>

#include "interp/runner/runner.h"
#include "interp/text/source.h"
#include "tools/command/flags.h"
#include "tools/command/repl.h"

namespace funclang {

using Json = nlohmann::json;

// Null unless it is in one of the user's files.
Json PlaceAsJson(const Span& span);

class PageRepl final : public Repl {
 public:
  PageRepl(Runner& runner, const Language* language, const Flags& flags);

  // Loads what comes before the program. If that fails, the session is over.
  Result<> Preload(const Language* language);
  Result<> RunProgram(const Source* source, bool records);
  void ShowCps(const Source* source);
  Result<> Enter(const std::string& entry);
  void Fail(const Diagnostic& diagnostic) override;

  bool is_over() const override { return is_over_; }
  bool has_preloaded() const { return has_preloaded_; }
  // All since it was last taken.
  Json TakeNews();

 private:
  bool is_interactive() const override { return true; }
  size_t line_number() const override { return line_number_; }
  // The page sends an entry whole.
  More ReadMore(std::string& /*text*/, size_t /*first_line*/,
                const BracketCounter& /*brackets*/) override {
    return More::kNoMore;
  }
  void NoteEntry(const std::string& /*entry*/) override {}
  // The page has told of it, before it interrupts.
  void TellOfPause(const Span& /*place*/) override {}
  void Show(const Recording& recording, Viewer viewer) override;
  void Quit() override;

  Json news_ = Json::object();
  size_t line_number_ = 0;
  size_t next_line_number_ = 1;
  bool has_preloaded_ = false;
  bool is_over_ = false;
};

}  // namespace funclang

#endif  // TOOLS_PLAYGROUND_PAGE_REPL_H_
