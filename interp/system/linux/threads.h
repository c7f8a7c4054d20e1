// The interpreter's few helper threads, which must not disturb a host.

#ifndef INTERP_SYSTEM_LINUX_THREADS_H_
#define INTERP_SYSTEM_LINUX_THREADS_H_

#include <pthread.h>

#include <csignal>
#include <cstddef>
#include <new>
#include <system_error>
#include <thread>
#include <utility>

namespace funclang::sys {

// It takes no signals, since the host's handlers expect the host's threads.
// Throws std::bad_alloc if the system refuses it.
template <typename Body>
std::thread StartThread(Body body) {
  try {
    return std::thread([body = std::move(body)]() mutable {
      sigset_t all;
      sigfillset(&all);
      pthread_sigmask(SIG_BLOCK, &all, nullptr);
      body();
    });
  } catch (const std::system_error&) {
    throw std::bad_alloc();
  }
}

// How many forks lie between the first call of this and the running process. A
// child has only the thread that forked, so whatever keeps another thread notes
// this number, to learn later that the thread is gone.
inline size_t ForkDepth() {
  static size_t depth = 0;
  [[maybe_unused]] static const int registered =
      pthread_atfork(nullptr, nullptr, [] { ++depth; });
  return depth;
}

}  // namespace funclang::sys

#endif  // INTERP_SYSTEM_LINUX_THREADS_H_
