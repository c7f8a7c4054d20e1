#include "interp/io/files.h"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <utility>
#include <vector>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_join.h"
#include "gc/safepoint.h"
#include "interp/io/streams.h"
#include "interp/system/system.h"

namespace funclang {

Result<std::string> FindFile(const std::string& name, const Span& from,
                             std::span<const std::string> path) {
  if (name.empty() || name.find('\0') != std::string::npos) {
    return CannotRead("a file", "that is not a file name");
  }
  if (sys::IsAbsolute(name)) return name;
  std::vector<std::string> folders;
  if (from.source != nullptr && from.source->is_file) {
    const std::string_view file = from.source->name;
    if (const size_t slash = file.find_last_of(sys::Separators());
        slash != std::string_view::npos) {
      folders.emplace_back(file.substr(0, slash + 1));
    }
  }
  folders.emplace_back();
  for (const std::string& folder : path) {
    const bool is_ended =
        folder.find_last_of(sys::Separators()) + 1 == folder.size();
    folders.push_back(is_ended ? folder : folder + "/");
  }
  for (std::string& folder : folders) {
    if (sys::FactsOf(folder + name)) return folder + name;
    if (folder.empty()) folder = "the working folder";
  }
  Diagnostic missing = CannotRead(name, std::strerror(ENOENT));
  missing.hint = "looked in " + absl::StrJoin(folders, ", ");
  return missing;
}

Result<std::string> ProgramFiles::Find(const std::string& name,
                                       const Span& from) const {
  if (access == FileAccess::kNone) {
    return CannotRead(name, "--no-files forbids reading files");
  }
  return FindFile(name, from, path);
}

namespace {

// Nothing until hiding has begun.
std::optional<std::vector<sys::FileFacts>>& HiddenFiles() {
  static auto& files = *new std::optional<std::vector<sys::FileFacts>>;
  return files;
}

bool IsHidden(const std::optional<sys::FileFacts>& file) {
  return HiddenFiles() && (!file || !file->is_stored ||
                           std::ranges::count(*HiddenFiles(), file->identity,
                                              &sys::FileFacts::identity) > 0);
}

Result<std::string> ReadFile(const std::string& path, bool is_text,
                             Result<std::string> (Input::*read)()) {
  const int file = sys::OpenToRead(path);
  if (file < 0) return CannotRead(path, std::strerror(errno));
  const absl::Cleanup closer = [file] { sys::Close(file); };
  const std::optional<sys::FileFacts> facts = sys::FactsOf(file);
  // A pipe would not give the same text to a second try.
  if (!facts || !facts->is_stored) gc::Post(gc::kLastTry);
  if (IsHidden(facts)) return CannotRead(path, "it is hidden while checking");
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

void HideFile(const std::optional<sys::FileFacts>& file) {
  if (!HiddenFiles()) HiddenFiles().emplace();
  if (file) HiddenFiles()->push_back(*file);
}

bool SameFile(const std::string& a, const std::string& b) {
  const std::optional<sys::FileFacts> first = sys::FactsOf(a);
  const std::optional<sys::FileFacts> second = sys::FactsOf(b);
  return first && second && first->identity == second->identity;
}

}  // namespace funclang
