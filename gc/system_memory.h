// How much of the machine's memory the heap may take when nobody says.

#ifndef GC_SYSTEM_MEMORY_H_
#define GC_SYSTEM_MEMORY_H_

#include <cstddef>
#include <string>

namespace funclang::gc {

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

}  // namespace funclang::gc

#endif  // GC_SYSTEM_MEMORY_H_
