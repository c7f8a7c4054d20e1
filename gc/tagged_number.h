// A hash or a count of up to 60 bits, for memory that the collector scans.
//
// With 32-bit addresses, a plain number may be an object's address, and keep
// it alive. From the heap, the collector follows only words that end in
// hexadecimal 0, 1 or 2: see value.h. The low half of this one ends in 8, and
// there the high half is too small to be an address.

#ifndef GC_TAGGED_NUMBER_H_
#define GC_TAGGED_NUMBER_H_

#include <cstdint>

namespace funclang::gc {

class TaggedNumber {
 public:
  explicit TaggedNumber(uint64_t number) : bits_((number << 4) | 8) {}

  uint64_t number() const { return bits_ >> 4; }
  TaggedNumber operator++() { return *this = TaggedNumber(number() + 1); }
  bool operator==(const TaggedNumber&) const = default;

 private:
  uint64_t bits_;
};

}  // namespace funclang::gc

#endif  // GC_TAGGED_NUMBER_H_
