// Files and the environment, in WebAssembly. The host looks up every path, in
// the way of the system that it runs on. An open file is then WASI's.

#include "interp/system/system.h"

#include <unistd.h>

#include <array>
#include <cerrno>

#include "gc/duration.h"
#include "gc/safepoint.h"

// See tools/host/host.ts. A negative result is minus an errno.
extern "C" {
[[clang::import_name("open_file")]] int HostOpenFile(const char* path,
                                                     bool to_write);
[[clang::import_name("remove_file")]] int HostRemoveFile(const char* path);
[[clang::import_name("is_ready_within")]] bool HostIsReadyWithin(
    int file, bool to_write, int milliseconds);
// Of the file if there is no path. Gives whether it is stored.
[[clang::import_name("identify")]] int HostIdentify(const char* path, int file,
                                                    uint64_t* identity);
[[clang::import_name("is_absolute")]] bool HostIsAbsolute(const char* path);
[[clang::import_name("backslash_separates")]] bool HostBackslashSeparates();
}

namespace funclang::sys {
namespace {

int OrErrno(int result) {
  if (result >= 0) return result;
  errno = -result;
  return -1;
}

std::optional<FileFacts> Facts(const char* path, int file) {
  std::array<uint64_t, 2> identity = {};
  const int is_stored = OrErrno(HostIdentify(path, file, identity.data()));
  if (is_stored < 0) return std::nullopt;
  return FileFacts{{identity[0], identity[1]}, is_stored != 0};
}

}  // namespace

int OpenToRead(const std::string& path) {
  return OrErrno(HostOpenFile(path.c_str(), /*to_write=*/false));
}

std::FILE* OpenToWrite(const std::string& path) {
  const int file = OrErrno(HostOpenFile(path.c_str(), /*to_write=*/true));
  return file >= 0 ? fdopen(file, "w") : nullptr;
}

void Close(int file) { close(file); }

bool Remove(const std::string& path) {
  return OrErrno(HostRemoveFile(path.c_str())) == 0;
}

ptrdiff_t Read(int file, std::span<char> bytes) {
  return read(file, bytes.data(), bytes.size());
}

ptrdiff_t Write(int file, std::string_view bytes) {
  gc::PollSoon();
  return write(file, bytes.data(), bytes.size());
}

bool IsReadyWithin(int file, Direction direction, int milliseconds) {
  gc::PollSoon();
  return HostIsReadyWithin(file, direction == Direction::kWrite, milliseconds);
}

bool IsTerminal(int file) { return isatty(file) != 0; }

std::optional<FileFacts> FactsOf(const std::string& path) {
  return Facts(path.c_str(), -1);
}

std::optional<FileFacts> FactsOf(int file) { return Facts(nullptr, file); }

bool IsAbsolute(const std::string& path) {
  return HostIsAbsolute(path.c_str());
}

std::string_view Separators() { return HostBackslashSeparates() ? "/\\" : "/"; }

double ProcessorSeconds() { return gc::Duration::Now().InSeconds(); }

char** Environment() { return environ; }

bool RunApart(std::function<void()> work) {
  std::exchange(work, nullptr)();
  return true;
}

}  // namespace funclang::sys
