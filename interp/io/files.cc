#include "interp/io/files.h"

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <utility>
#include <vector>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_join.h"
#include "gc/safepoint.h"
#include "interp/io/streams.h"

namespace funclang {

Result<std::string> FindFile(const std::string& name, const Span& from,
                             std::span<const std::string> path) {
  if (name.empty() || name.find('\0') != std::string::npos) {
    return CannotRead("a file", "that is not a file name");
  }
  if (name.starts_with('/')) return name;
  std::vector<std::string> folders;
  if (from.source != nullptr && from.source->is_file) {
    const std::string_view file = from.source->name;
    if (const size_t slash = file.rfind('/'); slash != std::string_view::npos) {
      folders.emplace_back(file.substr(0, slash + 1));
    }
  }
  folders.emplace_back();
  for (const std::string& folder : path) {
    folders.push_back(folder.empty() || folder.ends_with('/') ? folder
                                                              : folder + "/");
  }
  for (std::string& folder : folders) {
    if (access((folder + name).c_str(), F_OK) == 0) return folder + name;
    if (folder.empty()) folder = "the working folder";
  }
  Diagnostic missing = CannotRead(name, std::strerror(ENOENT));
  missing.hint = "looked in " + absl::StrJoin(folders, ", ");
  return missing;
}

namespace {

std::vector<std::pair<dev_t, ino_t>>& HiddenFiles() {
  static auto* const files = new std::vector<std::pair<dev_t, ino_t>>;
  return *files;
}

bool IsHidden(int file) {
  if (HiddenFiles().empty()) return false;
  struct stat status = {};
  struct statfs system = {};
  if (fstat(file, &status) != 0 || fstatfs(file, &system) != 0) return true;
  return (!S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode)) ||
         system.f_type == PROC_SUPER_MAGIC ||
         std::ranges::count(HiddenFiles(),
                            std::pair(status.st_dev, status.st_ino)) > 0;
}

Result<std::string> ReadFile(const std::string& path, bool is_text,
                             Result<std::string> (Input::*read)()) {
  // Opening a pipe that nobody writes to must not outlast --timeout.
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (file < 0) return CannotRead(path, std::strerror(errno));
  const absl::Cleanup closer = [file] { close(file); };
  // A pipe would not give the same text to a second try.
  if (lseek(file, 0, SEEK_CUR) < 0) gc::Post(gc::kLastTry);
  if (IsHidden(file)) return CannotRead(path, "it is hidden while checking");
  return (Input(file, path, is_text).*read)();
}

}  // namespace

Result<std::string> ReadSourceFile(const std::string& path) {
  return ReadFile(path, /*is_text=*/true, &Input::ReadSource);
}

Result<std::string> ReadTextFile(const std::string& path) {
  return ReadFile(path, /*is_text=*/true, &Input::ReadAll);
}

Result<std::string> ReadBinaryFile(const std::string& path) {
  return ReadFile(path, /*is_text=*/false, &Input::ReadAll);
}

void HideFile(const std::string& path) {
  struct stat status = {};
  stat(path.c_str(), &status);
  HiddenFiles().emplace_back(status.st_dev, status.st_ino);
}

bool SameFile(const std::string& a, const std::string& b) {
  struct stat first = {};
  struct stat second = {};
  return stat(a.c_str(), &first) == 0 && stat(b.c_str(), &second) == 0 &&
         first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

}  // namespace funclang
