#include "interp/native/pages.h"

#include <sys/mman.h>

#include <bit>
#include <cerrno>

#include "gc/heap.h"
#include "gc/safepoint.h"

namespace funclang::native {
namespace {

constexpr size_t kPage = 4096;
constexpr size_t kCacheLine = 64;
// Code goes in a window this far above the program's data, or else below it.
constexpr size_t kDistance = size_t{1200} << 20;
constexpr size_t kWindow = size_t{512} << 20;

bool forbidden = false;

void* MapNearby(size_t size) {
  constexpr int kTries = 32;
  static size_t cursor = 0;
  const uintptr_t anchor =
      std::bit_cast<uintptr_t>(&gc::pending_requests) & ~(kPage - 1);
  for (int tries = 0; tries < kTries; ++tries) {
    const uintptr_t window =
        tries < kTries / 2 ? anchor + kDistance : anchor - kDistance;
    void* wanted = std::bit_cast<void*>(window + (cursor % kWindow));
    void* got = mmap(wanted, size, PROT_READ | PROT_WRITE,
                     MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (got == MAP_FAILED) return nullptr;
    if (got == wanted) {
      cursor += size;
      return got;
    }
    munmap(got, size);
    cursor += kWindow / (kTries / 2);
  }
  return nullptr;
}

}  // namespace

std::unique_ptr<Pages> Pages::Map(size_t bytes) {
  const size_t size = (bytes + kPage - 1) / kPage * kPage;
  auto* start = static_cast<uint8_t*>(MapNearby(size));
  if (start == nullptr) return nullptr;
  gc::AddOutside(size);
  // If all began at the start of a page, they would crowd the same cache lines.
  static size_t turn = 0;
  const size_t line = (turn += 11) % (((size - bytes) / kCacheLine) + 1);
  return std::unique_ptr<Pages>(
      new Pages(start, size, start + (line * kCacheLine)));
}

bool Pages::Forbidden() { return forbidden; }

Pages::~Pages() {
  munmap(start_, size_);
  gc::RemoveOutside(size_);
}

bool Pages::Seal() {
  if (mprotect(start_, size_, PROT_READ | PROT_EXEC) == 0) return true;
  forbidden = errno != ENOMEM;
  return false;
}

}  // namespace funclang::native
