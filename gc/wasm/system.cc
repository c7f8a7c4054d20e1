// WebAssembly has one memory of at most 4 GiB, which only grows. Boehm and
// malloc each take the next piece of it, and never give one back.

#include "gc/system.h"

#include <gc/gc.h>
#include <sys/types.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>

#include "gc/safepoint.h"

// See tools/host/host.ts.
extern "C" {
[[clang::import_name("memory_to_be_had")]] double HostMemoryToBeHad();
// Unlike the C library's clock, it leaves no copy of the time on the stack.
[[clang::import_name("steady_microseconds")]] double HostSteadyMicroseconds();
// The requests in the low 16 bits, and above them what PollSystem gives.
[[clang::import_name("poll_requests")]] int32_t HostPollRequests();
}

namespace funclang::gc {
namespace {

constexpr Bytes kGrowthUnit = 65536;
// No address may be mistaken for the upper half of an integer: see value.h.
constexpr Bytes kEndOfAddresses = 0xFFF00000;

Bytes MemorySize() { return __builtin_wasm_memory_size(0) * kGrowthUnit; }

// All from here on is unused, and zero.
Bytes& FirstUnused() {
  static Bytes address = MemorySize();
  return address;
}

// As sbrk and mmap do, it gives -1 if it fails.
void* Take(size_t bytes) {
  const Bytes whole = (Bytes{bytes} + kGrowthUnit - 1) & ~(kGrowthUnit - 1);
  auto start = static_cast<uintptr_t>(FirstUnused());
  if (SystemHasRoomFor(whole)) {
    FirstUnused() += whole;
  } else {
    errno = ENOMEM;
    start = UINTPTR_MAX;
  }
  return reinterpret_cast<void*>(start);  // NOLINT(performance-no-int-to-ptr)
}

}  // namespace

int32_t PollSystem() {
  const int32_t answer = HostPollRequests();
  pending_requests |= static_cast<uint16_t>(answer);
  return answer >> 16;
}

int64_t SteadyMicroseconds() {
  return static_cast<int64_t>(HostSteadyMicroseconds());
}

void StartBoehm() { GC_INIT(); }

bool OnHomeThread() { return true; }

Bytes MemoryToBeHad(const std::string& /*root*/) {
  return static_cast<Bytes>(HostMemoryToBeHad());
}

Bytes DefaultHeapLimit(const std::string& root) {
  return std::min(MemoryToBeHad(root), Bytes{1} << 32) / 2;
}

// The only way to know is to take it. It is kept for whoever asks next.
bool SystemHasRoomFor(Bytes bytes) {
  const Bytes end = FirstUnused() + bytes;
  if (end <= MemorySize()) return true;
  if (end > kEndOfAddresses) return false;
  const Bytes units = (end - MemorySize() + kGrowthUnit - 1) / kGrowthUnit;
  return __builtin_wasm_memory_grow(0, static_cast<size_t>(units)) != SIZE_MAX;
}

void TrimMalloc() {}

void* MapPages(size_t bytes, void* /*wanted*/) { return std::malloc(bytes); }

void UnmapPages(void* start, size_t /*bytes*/) { std::free(start); }

void AdviseHugePages(void* /*start*/, size_t /*bytes*/) {}

bool ProtectPages(void* /*start*/, size_t /*bytes*/, PageUse use) {
  errno = EACCES;
  return use == PageUse::kWrite;
}

// NOLINTBEGIN(readability-identifier-naming): the C library's names.
extern "C" {

// For malloc.
void* sbrk(intptr_t bytes) { return Take(bytes); }

// These three are for Boehm. It counts the pages that it would give back as
// gone, so the heap's limit works just as it does on Linux.
void* mmap(void* /*wanted*/, size_t bytes, int /*use*/, int /*flags*/,
           int /*file*/, off_t /*offset*/) {
  return Take(bytes);
}
int munmap(void* /*start*/, size_t /*bytes*/) { return 0; }
int mprotect(void* /*start*/, size_t /*bytes*/, int /*use*/) { return 0; }

// For the host, which copies the memory in place of a fork.
[[clang::export_name("memory_in_use")]] double memory_in_use() {
  return static_cast<double>(FirstUnused());
}
}
// NOLINTEND(readability-identifier-naming)

}  // namespace funclang::gc
