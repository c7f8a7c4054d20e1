// All that the heap needs from the system it runs on. Each system provides it
// in a folder of its own, and nothing else in gc/ knows which is in use.

#ifndef GC_SYSTEM_H_
#define GC_SYSTEM_H_

#include <cstddef>
#include <cstdint>
#include <string>

namespace funclang::gc {

// Starts Boehm on this thread, without letting it touch the process around it.
void StartBoehm();
// Whether this is that thread. No other may collect.
bool OnHomeThread();

// For this process and its children together, minding its control groups. Tests
// give another `root` for /proc and /sys.
size_t MemoryToBeHad(const std::string& root = "");
// Half of that, at most 4 GiB. It also minds the limits of the process's
// address space and data.
size_t DefaultHeapLimit(const std::string& root = "");

// Whether the system would give the process this much more now.
bool SystemHasRoomFor(size_t bytes);
// Has malloc give the system what it keeps for later.
void TrimMalloc();

// Zeroed memory that goes straight back to the system when it is unmapped. It
// is at `wanted` if that is free. Null if the system refuses.
void* MapPages(size_t bytes, void* wanted = nullptr);
void UnmapPages(void* start, size_t bytes);
// Says that all of it will soon be used.
void AdviseHugePages(void* start, size_t bytes);

enum class PageUse : uint8_t { kWrite, kExecute };
// False, with errno set, if the system refuses.
bool ProtectPages(void* start, size_t bytes, PageUse use);

}  // namespace funclang::gc

#endif  // GC_SYSTEM_H_
