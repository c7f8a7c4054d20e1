// Starts Boehm in a process that may be a host's, with threads and signals of
// its own.

// For the numbers of the signals. It must not rename the threads' functions.
#define GC_THREADS
#define GC_NO_THREAD_REDIRECTS
#include <gc/gc.h>
#include <pthread.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstddef>
#include <string_view>
#include <utility>
#include <vector>

#include "gc/system.h"

namespace funclang::gc {
namespace {

pthread_t home_thread;

// While one exists, the environment has none of Boehm's variables. They would
// overrule the heap's policy: GC_DONT_GC, for one, stops all collection.
class VariablesHidden {
 public:
  VariablesHidden() {
    // Never freed, since another thread may be reading it.
    static auto& others = *new std::vector<char*>;
    size_t count = 0;
    for (; original_ != nullptr && original_[count] != nullptr; ++count) {
      if (std::string_view(original_[count]).starts_with("GC_")) continue;
      others.push_back(original_[count]);
    }
    if (others.size() == count) return;
    others.push_back(nullptr);
    environ = others.data();
  }
  VariablesHidden(const VariablesHidden&) = delete;
  VariablesHidden& operator=(const VariablesHidden&) = delete;
  ~VariablesHidden() { environ = original_; }

 private:
  char** original_ = environ;
};

// Boehm takes two signals, to stop other threads while it collects. It knows of
// no other thread here, so this gives them back.
class SignalsRestored {
 public:
  SignalsRestored() {
    pthread_sigmask(SIG_SETMASK, nullptr, &mask_);
    for (auto& [signal, action] : actions_) sigaction(signal, nullptr, &action);
  }
  SignalsRestored(const SignalsRestored&) = delete;
  SignalsRestored& operator=(const SignalsRestored&) = delete;
  ~SignalsRestored() {
    for (auto& [signal, action] : actions_) sigaction(signal, &action, nullptr);
    pthread_sigmask(SIG_SETMASK, &mask_, nullptr);
  }

 private:
  sigset_t mask_;
  std::array<std::pair<int, struct sigaction>, 2> actions_ = {
      {{GC_get_suspend_signal(), {}}, {GC_get_thr_restart_signal(), {}}}};
};

}  // namespace

void StartBoehm() {
  const VariablesHidden variables;
  const SignalsRestored signals;
  home_thread = pthread_self();
  GC_set_markers_count(1);
  // Boehm would otherwise scan from the main thread's stack.
  if (GC_stack_base stack = {};
      gettid() != getpid() && GC_get_stack_base(&stack) == GC_SUCCESS) {
    GC_set_stackbottom(nullptr, &stack);
  }
  GC_INIT();
}

bool OnHomeThread() { return pthread_equal(pthread_self(), home_thread) != 0; }

}  // namespace funclang::gc
