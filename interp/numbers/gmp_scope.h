// Keeps GMP within the limits.
//
// By itself, GMP aborts if it cannot allocate, and cannot be interrupted. So
// while a GmpScope exists, GMP's memory comes from the scope, which throws
// std::bad_alloc if the system refuses. If a stop is requested during long
// work, the scope refuses its next allocation. Where there are threads, the
// caller does not wait even for that.
//
// Outside a scope GMP allocates as it did before, so a host may use it too.

#ifndef INTERP_NUMBERS_GMP_SCOPE_H_
#define INTERP_NUMBERS_GMP_SCOPE_H_

#include <functional>
#include <memory>
#include <new>
#include <optional>
#include <utility>

#include "gc/heap.h"

namespace funclang::numbers {

class Arena;

// A number of GMP's must be made and destroyed in the same one.
class GmpScope {
 public:
  GmpScope();
  GmpScope(const GmpScope&) = delete;
  GmpScope& operator=(const GmpScope&) = delete;
  ~GmpScope();

  // Asks for room for so many copies of numbers of this many words, one of them
  // on the heap. It may collect, and a refusal posts gc::kHeapFull.
  [[nodiscard]] bool Reserve(double words, double copies = kUsualCopies);

  // Gives what `work` does, or nothing if a stop is requested first or the
  // system refuses it memory. It must own all that it uses. `words` is about
  // the size of its numbers.
  template <typename Work>
  auto UnlessStopped(double words, Work work)
      -> std::optional<decltype(work())> {
    struct Job {
      Work work;
      std::optional<decltype(work())> result;
    };
    try {
      if (words < kQuickWords) return work();
      const auto job = std::make_shared<Job>(std::move(work));
      if (RunApart([job] { job->result = job->work(); })) {
        return std::move(job->result);
      }
    } catch (const std::bad_alloc&) {
      gc::NoteRefusal();
    }
    return std::nullopt;
  }

  // The operands, GMP's own working space, and the result.
  static constexpr double kUsualCopies = 8;

 private:
  static constexpr double kQuickWords = 1 << 14;

  // False if it was stopped.
  bool RunApart(std::function<void()> work);

  std::shared_ptr<Arena> arena_;
  Arena* outer_;
  gc::Outside room_;
};

}  // namespace funclang::numbers

#endif  // INTERP_NUMBERS_GMP_SCOPE_H_
