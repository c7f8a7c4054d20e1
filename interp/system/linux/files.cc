// Files and the environment, on Linux.

#include <fcntl.h>
#include <linux/magic.h>
#include <poll.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <ctime>

#include "interp/system/system.h"

namespace funclang::sys {
namespace {

FileFacts Facts(const struct stat& status, const struct statfs& volume) {
  return {.identity = {status.st_dev, status.st_ino},
          .is_stored = (S_ISREG(status.st_mode) || S_ISDIR(status.st_mode)) &&
                       volume.f_type != PROC_SUPER_MAGIC};
}

}  // namespace

int OpenToRead(const std::string& path) {
  return open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
}

std::FILE* OpenToWrite(const std::string& path) {
  return std::fopen(path.c_str(), "we");
}

void Close(int file) { close(file); }

bool Remove(const std::string& path) { return unlink(path.c_str()) == 0; }

ptrdiff_t Read(int file, std::span<char> bytes) {
  return read(file, bytes.data(), bytes.size());
}

ptrdiff_t Write(int file, std::string_view bytes) {
  return write(file, bytes.data(), bytes.size());
}

bool IsReadyWithin(int file, Direction direction, int milliseconds) {
  const int16_t event = direction == Direction::kRead ? POLLIN : POLLOUT;
  pollfd wanted = {.fd = file, .events = event, .revents = 0};
  return poll(&wanted, 1, milliseconds) > 0;
}

bool IsTerminal(int file) { return isatty(file) != 0; }

std::optional<FileFacts> FactsOf(const std::string& path) {
  struct stat status = {};
  struct statfs volume = {};
  if (stat(path.c_str(), &status) != 0) return std::nullopt;
  statfs(path.c_str(), &volume);
  return Facts(status, volume);
}

std::optional<FileFacts> FactsOf(int file) {
  struct stat status = {};
  struct statfs volume = {};
  if (fstat(file, &status) != 0 || fstatfs(file, &volume) != 0) {
    return std::nullopt;
  }
  return Facts(status, volume);
}

bool IsAbsolute(const std::string& path) { return path.starts_with('/'); }

std::string_view Separators() { return "/"; }

double ProcessorSeconds() {
  return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

char** Environment() { return environ; }

}  // namespace funclang::sys
