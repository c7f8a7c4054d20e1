// Work with no safe points runs on a thread, while its caller watches for a
// stop.

#include <chrono>
#include <exception>
#include <future>
#include <memory>
#include <new>
#include <thread>
#include <utility>

#include "gc/safepoint.h"
#include "interp/system/linux/threads.h"
#include "interp/system/system.h"

namespace funclang::sys {
namespace {

// False if a stop is requested first.
bool WaitFor(const std::future<void>& end) {
  while (end.wait_for(std::chrono::milliseconds(5)) !=
         std::future_status::ready) {
    if (gc::StopRequested()) return false;
  }
  return true;
}

// The thread that was last left behind. There is never more than one, since the
// next waits for it.
struct Straggler {
  std::future<void> end;
  size_t fork_depth = ForkDepth();
}* straggler = nullptr;

bool WaitForStraggler() {
  if (straggler != nullptr && straggler->fork_depth == ForkDepth()) {
    if (!WaitFor(straggler->end)) return false;
    delete straggler;
  }
  straggler = nullptr;
  return true;
}

}  // namespace

bool RunApart(std::function<void()> work) {
  if (!WaitForStraggler()) return false;
  std::promise<void> ended;
  auto apart = std::make_unique<Straggler>(ended.get_future());
  std::thread thread =
      StartThread([work = std::move(work), ended = std::move(ended)]() mutable {
        std::exception_ptr thrown;
        try {
          work();
        } catch (const std::bad_alloc&) {
          thrown = std::current_exception();
        }
        work = nullptr;  // What it owns must be gone before the caller goes on.
        thrown ? ended.set_exception(thrown) : ended.set_value();
      });
  if (!WaitFor(apart->end)) {
    thread.detach();
    straggler = apart.release();
    return false;
  }
  thread.join();
  apart->end.get();
  return true;
}

}  // namespace funclang::sys
