// How much of the machine's memory the heap may take when nobody says.

#ifndef GC_SYSTEM_MEMORY_H_
#define GC_SYSTEM_MEMORY_H_

#include <cstddef>
#include <string>

namespace funclang::gc {

// Half of the memory available, at most 4 GiB. It minds the limits of the
// process's control groups, address space and data. Tests give another `root`
// for /proc and /sys.
size_t DefaultHeapLimit(const std::string& root = "");

// Whether the system would give the process this much more now.
bool SystemHasRoomFor(size_t bytes);

}  // namespace funclang::gc

#endif  // GC_SYSTEM_MEMORY_H_
