#include "tools/explore/page.h"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <string_view>

#include "absl/strings/escaping.h"
#include "interp/system/system.h"
#include "tools/explore/json.h"
#include "tools/system/process.h"

namespace funclang {
namespace {

constexpr std::string_view kPage =
#include "tools/explore/page.inc"
    ;
constexpr std::string_view kPlaceOfRecording = "RECORDING";
constexpr size_t kMostBytes = 9'500'000;

std::string Packed(const std::string& text) {
  return absl::Base64Escape(sys::Deflate(text));
}

std::string MakePage(const Recording& recording) {
  size_t kept = recording.steps.size() - 1;
  const size_t most_bytes =
      kMostBytes *
      std::max<size_t>(1, (kept + kDefaultMostSteps - 1) / kDefaultMostSteps);
  std::string packed = Packed(ToJson(recording, kept));
  while (packed.size() > most_bytes && kept > 1) {
    kept = std::max<size_t>(1, kept * 9 / 10 * most_bytes / packed.size());
    packed = Packed(ToJson(recording, kept));
  }
  std::string page(kPage);
  return page.replace(page.find(kPlaceOfRecording), kPlaceOfRecording.size(),
                      packed);
}

}  // namespace

Result<> WritePage(const Recording& recording, const std::string& path) {
  const std::string page = MakePage(recording);
  std::FILE* file = sys::OpenToWrite(path);
  const bool written =
      file != nullptr &&
      std::fwrite(page.data(), 1, page.size(), file) == page.size();
  if (file != nullptr && std::fclose(file) == 0 && written) return {};
  return Diagnostic{.message =
                        "Cannot write " + path + ": " + std::strerror(errno)};
}

bool MayOverwrite(const std::string& path) {
  const std::string_view opening = kPage.substr(0, kPage.find("<title>"));
  const int file = sys::OpenToRead(path);
  if (file < 0) return true;
  std::string start(opening.size(), '\0');
  sys::Read(file, start);
  sys::Close(file);
  return start == opening;
}

}  // namespace funclang
