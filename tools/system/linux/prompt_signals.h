// The signals that concern the terminal while a line is being edited. Their
// handlers only take note, and the editor serves them between keys.

#ifndef TOOLS_SYSTEM_LINUX_PROMPT_SIGNALS_H_
#define TOOLS_SYSTEM_LINUX_PROMPT_SIGNALS_H_

#include <histedit.h>

#include <array>
#include <csignal>

namespace funclang::sys {

// In force for as long as it exists.
class PromptSignals {
 public:
  PromptSignals();
  PromptSignals(const PromptSignals&) = delete;
  PromptSignals& operator=(const PromptSignals&) = delete;
  ~PromptSignals();

  // Before the process stops or ends, gives the terminal back as it was found.
  // When it goes on, or the window changes, draws the line again.
  void Serve(EditLine* editor);

 private:
  static constexpr std::array kSignals = {SIGHUP,  SIGTERM, SIGQUIT,
                                          SIGTSTP, SIGCONT, SIGWINCH};

  std::array<struct sigaction, kSignals.size()> outer_{};
};

}  // namespace funclang::sys

#endif  // TOOLS_SYSTEM_LINUX_PROMPT_SIGNALS_H_
