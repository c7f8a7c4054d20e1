// All that the heap needs from the system it runs on. Each system provides it
// in a folder of its own, and nothing else in gc/ knows which is in use.

#ifndef GC_SYSTEM_H_
#define GC_SYSTEM_H_

#include <cstddef>
#include <cstdint>
#include <string>

// The only test of the system that is made in C++.
#ifdef __wasm__
#define FUNCLANG_SAVES_NO_REGISTERS
#define FUNCLANG_HAS_SIGNALS false
#define FUNCLANG_HAS_QUICK_INDIRECT_CALLS false
#else
#define FUNCLANG_SAVES_NO_REGISTERS __attribute__((preserve_none))
#define FUNCLANG_HAS_SIGNALS true
#define FUNCLANG_HAS_QUICK_INDIRECT_CALLS true
#endif

namespace funclang::gc {

// An amount of memory that is wanted or allowed. It may be more than the
// addresses of a 32-bit machine can reach.
using Bytes = uint64_t;

// Without them nothing can post a request while the program runs, so the
// program must poll for one now and then.
inline constexpr bool kHasSignals = FUNCLANG_HAS_SIGNALS;
// Only there. Posts any requests that are due, and gives the number of checks
// that may pass before the next poll.
int32_t PollSystem();

// A clock that never goes back. Others read it through Duration.
int64_t SteadyMicroseconds();

// Starts Boehm on this thread, without letting it touch the process around it.
void StartBoehm();
// Whether this is that thread. No other may collect.
bool OnHomeThread();

// For this process and its children together. On Linux it minds control groups,
// and tests give another `root` for /proc and /sys.
Bytes MemoryToBeHad(const std::string& root = "");
// Half of that, or of what the process can address, and at most 4 GiB.
Bytes DefaultHeapLimit(const std::string& root = "");

// Whether the system would give the process this much more now.
bool SystemHasRoomFor(Bytes bytes);
// Has malloc give the system what it keeps for later.
void TrimMalloc();

// Memory that goes straight back to the system when it is unmapped, if it can.
// It is at `wanted` if that is free. Null if the system refuses.
void* MapPages(size_t bytes, void* wanted = nullptr);
void UnmapPages(void* start, size_t bytes);
// Says that all of it will soon be used.
void AdviseHugePages(void* start, size_t bytes);

enum class PageUse : uint8_t { kWrite, kExecute };
// False, with errno set, if the system refuses.
bool ProtectPages(void* start, size_t bytes, PageUse use);

}  // namespace funclang::gc

#endif  // GC_SYSTEM_H_
