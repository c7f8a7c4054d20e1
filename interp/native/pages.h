// Memory for machine code. Functions are packed into chunks of pages, and a
// chunk is unmapped when the last of them goes. A page is writable or
// executable, and never both. It lies near the program's own code and data, so
// that an instruction can reach those by a 32-bit offset.

#ifndef INTERP_NATIVE_PAGES_H_
#define INTERP_NATIVE_PAGES_H_

#include <cstddef>
#include <cstdint>
#include <memory>

#include "absl/functional/function_ref.h"

namespace funclang::native {

class Pages {
 public:
  // Has `write` fill in so many bytes, and makes them executable. They last as
  // long as the result. Null if `write` gives false, or the system refuses.
  static std::shared_ptr<Pages> Add(size_t bytes,
                                    absl::FunctionRef<bool(uint8_t*)> write);
  // Whether it has ever refused to make memory executable.
  static bool Forbidden();
  // In all chunks, as far as they have been written.
  static size_t BytesInUse();

  Pages(const Pages&) = delete;
  Pages& operator=(const Pages&) = delete;
  ~Pages();

 private:
  Pages(uint8_t* start, size_t size) : start_(start), size_(size) {}

  bool MaySeal();

  uint8_t* start_;
  size_t size_;  // The last page holds no code: see MaySeal.
  size_t used_ = 0;
};

}  // namespace funclang::native

#endif  // INTERP_NATIVE_PAGES_H_
