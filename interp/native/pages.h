// Memory for machine code. It is first writable and then executable, and never
// both. It lies near the program's own code and data, so that an instruction
// can reach those by a 32-bit offset. It counts against the heap's limit.

#ifndef INTERP_NATIVE_PAGES_H_
#define INTERP_NATIVE_PAGES_H_

#include <cstddef>
#include <cstdint>
#include <memory>

namespace funclang::native {

class Pages {
 public:
  // Null if the system refuses.
  static std::unique_ptr<Pages> Map(size_t bytes);
  // Whether it has ever refused to make memory executable.
  static bool Forbidden();

  Pages(const Pages&) = delete;
  Pages& operator=(const Pages&) = delete;
  ~Pages();

  uint8_t* code() const { return code_; }
  // Makes it executable. False if the system refuses.
  [[nodiscard]] bool Seal();

 private:
  Pages(uint8_t* start, size_t size, uint8_t* code)
      : start_(start), size_(size), code_(code) {}

  uint8_t* start_;
  size_t size_;
  uint8_t* code_;
};

}  // namespace funclang::native

#endif  // INTERP_NATIVE_PAGES_H_
