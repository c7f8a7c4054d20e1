// Time, in a form that the collector cannot mistake for a pointer.
//
// The low half of a count of nanoseconds, or of a double, may be any 32-bit
// address. On the stack or in a Root it would keep a dead list alive, in some
// runs and not in others. The heap lies above 16 MiB, so neither half of this
// is an address in it: whole seconds, for half a year, and the microseconds
// left over.

#ifndef GC_DURATION_H_
#define GC_DURATION_H_

#include <cstdint>

namespace funclang::gc {

// Its arithmetic is out of line, so that no caller holds the time in one piece.
class Duration {
 public:
  Duration() = default;

  // The time since some fixed moment.
  static Duration Now();
  static Duration Since(Duration start);
  Duration& operator+=(Duration more);

  double InSeconds() const { return seconds_ + (microseconds_ / 1e6); }

 private:
  explicit Duration(int64_t microseconds);
  int64_t InMicroseconds() const;

  int32_t seconds_ = 0;
  int32_t microseconds_ = 0;
};

}  // namespace funclang::gc

#endif  // GC_DURATION_H_
