// How much memory Linux has to give, and taking it in pages.

#include <fcntl.h>
#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "gc/system.h"

namespace funclang::gc {
namespace {

constexpr size_t kLargestDefault = size_t{4} << 30;

// Empty if the file is missing.
std::string ReadStart(const std::string& path) {
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return "";
  std::array<char, 4096> buffer;
  const ssize_t count = read(file, buffer.data(), buffer.size());
  close(file);
  return {buffer.data(), static_cast<size_t>(std::max<ssize_t>(count, 0))};
}

size_t AvailableMemory(const std::string& root) {
  const std::string label = "MemAvailable:";
  const std::string text = ReadStart(root + "/proc/meminfo");
  const size_t at = text.find(label);
  if (at == std::string::npos) return SIZE_MAX;
  return std::strtoull(&text[at + label.size()], nullptr, 10) * 1024;
}

// A group is bound by its ancestors' limits too.
size_t GroupLimit(const std::string& mount, std::string group,
                  const char* file) {
  size_t least = SIZE_MAX;
  if (group == "/") group.clear();
  while (true) {
    size_t limit = 0;
    if (absl::SimpleAtoi(ReadStart(absl::StrCat(mount, group, "/", file)),
                         &limit)) {
      least = std::min(least, limit);
    }
    const size_t slash = group.rfind('/');
    if (slash == std::string::npos) return least;
    group.resize(slash);
  }
}

size_t ControlGroupLimit(const std::string& root) {
  const std::string mount = root + "/sys/fs/cgroup";
  size_t least = SIZE_MAX;
  for (const auto& line :
       absl::StrSplit(ReadStart(root + "/proc/self/cgroup"), '\n')) {
    const std::vector<std::string> fields =
        absl::StrSplit(line, absl::MaxSplits(':', 2));
    if (fields.size() != 3) continue;
    if (fields[1].empty()) {
      least = std::min(least, GroupLimit(mount, fields[2], "memory.max"));
    } else if (absl::StrContains(fields[1], "memory")) {
      least = std::min(least, GroupLimit(mount + "/memory", fields[2],
                                         "memory.limit_in_bytes"));
    }
  }
  return least;
}

}  // namespace

Bytes MemoryToBeHad(const std::string& root) {
  return std::min(AvailableMemory(root), ControlGroupLimit(root));
}

Bytes DefaultHeapLimit(const std::string& root) {
  size_t available = MemoryToBeHad(root);
  for (const int resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit = {}; getrlimit(resource, &limit) == 0) {
      available = std::min<size_t>(available, limit.rlim_cur);
    }
  }
  return std::min(available / 2, kLargestDefault);
}

bool SystemHasRoomFor(Bytes bytes) {
  void* trial = MapPages(bytes);
  if (trial != nullptr) UnmapPages(trial, bytes);
  return trial != nullptr;
}

void TrimMalloc() { malloc_trim(0); }

void* MapPages(size_t bytes, void* wanted) {
  void* pages = mmap(wanted, bytes, PROT_READ | PROT_WRITE,
                     MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return pages != MAP_FAILED ? pages : nullptr;
}

void UnmapPages(void* start, size_t bytes) { munmap(start, bytes); }

void AdviseHugePages(void* start, size_t bytes) {
  madvise(start, bytes, MADV_HUGEPAGE);
}

bool ProtectPages(void* start, size_t bytes, PageUse use) {
  const int also = use == PageUse::kWrite ? PROT_WRITE : PROT_EXEC;
  return mprotect(start, bytes, PROT_READ | also) == 0;
}

}  // namespace funclang::gc
