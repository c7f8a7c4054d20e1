// Between values and GMP's numbers, and how GMP is kept within the limits.
//
// GMP aborts if it cannot allocate, so the room for a result is made sure of
// first. It cannot be interrupted either, so long work runs on a thread of its
// own, with copies of its operands, and can be left to finish unheeded.

#ifndef INTERP_NUMBERS_BIG_H_
#define INTERP_NUMBERS_BIG_H_

#include <gmpxx.h>

#include <chrono>
#include <cstddef>
#include <future>
#include <optional>
#include <system_error>
#include <thread>
#include <utility>

#include "gc/safepoint.h"
#include "interp/runtime/value.h"

namespace funclang::numbers {

// An exact whole number as GMP can read it, in place.
class IntegerView {
 public:
  explicit IntegerView(Value integer);
  IntegerView(const IntegerView&) = delete;
  IntegerView& operator=(const IntegerView&) = delete;

  mpz_srcptr get() const { return &view_; }

 private:
  mp_limb_t small_ = 0;
  __mpz_struct view_;
};

// Of an exact number, in 64-bit words.
size_t SizeOf(Value exact);

mpz_class ToInteger(Value integer);
// Of any number but an infinity or NaN.
mpq_class ToFraction(Value number);

// The smallest form that holds it.
Value FromInteger(mpz_srcptr integer);
Value FromFraction(const mpq_class& fraction);

// The nearest double, and the even one of two.
double Round(const mpq_class& fraction);

// Whether GMP may work on numbers of this many words. It may collect, unless
// told not to, and a refusal posts gc::kHeapFull.
bool HasRoomFor(double words, bool may_collect = true);

// Gives what `work` does, or nothing if a stop is requested first. It must own
// all that it uses.
template <typename Work>
auto UnlessStopped(double words, Work work) -> std::optional<decltype(work())> {
  constexpr double kQuick = 1 << 14;
  if (words < kQuick) return work();
  std::packaged_task<decltype(work())()> task(std::move(work));
  auto result = task.get_future();
  try {
    std::thread(std::move(task)).detach();
  } catch (const std::system_error&) {
    throw std::bad_alloc();
  }
  while (result.wait_for(std::chrono::milliseconds(5)) !=
         std::future_status::ready) {
    if (!gc::StopRequested()) continue;
    gc::Post(gc::kGaveUp);
    return std::nullopt;
  }
  return result.get();
}

}  // namespace funclang::numbers

#endif  // INTERP_NUMBERS_BIG_H_
