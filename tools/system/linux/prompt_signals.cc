#include "tools/system/linux/prompt_signals.h"

#include <atomic>
#include <cstddef>
#include <cstdint>

namespace funclang::sys {
namespace {

std::atomic<uint64_t> noted;

constexpr uint64_t Bit(int signal) { return uint64_t{1} << signal; }

// Whether it has come since it was last asked about.
bool Take(int signal) {
  return (noted.fetch_and(~Bit(signal)) & Bit(signal)) != 0;
}

void StartNoting(int signal, struct sigaction* outer) {
  struct sigaction action = {};
  action.sa_handler = [](int number) { noted |= Bit(number); };
  sigaction(signal, &action, outer);
}

}  // namespace

PromptSignals::PromptSignals() {
  for (size_t i = 0; i < kSignals.size(); ++i) {
    StartNoting(kSignals[i], &outer_[i]);
  }
}

PromptSignals::~PromptSignals() {
  for (size_t i = 0; i < kSignals.size(); ++i) {
    sigaction(kSignals[i], &outer_[i], nullptr);
    if (Take(kSignals[i])) std::raise(kSignals[i]);
  }
}

void PromptSignals::Serve(EditLine* editor) {
  for (size_t i = 0; i < kSignals.size(); ++i) {
    const int signal = kSignals[i];
    if (!Take(signal)) continue;
    if (signal == SIGWINCH) {
      el_resize(editor);
      continue;
    }
    el_set(editor, EL_PREP_TERM, 0);
    if (signal != SIGCONT) {
      sigaction(signal, &outer_[i], nullptr);
      std::raise(signal);
      StartNoting(signal, nullptr);
    }
    el_set(editor, EL_PREP_TERM, 1);
    if (signal == SIGCONT) {
      el_resize(editor);
      el_set(editor, EL_REFRESH);
    }
  }
}

}  // namespace funclang::sys
