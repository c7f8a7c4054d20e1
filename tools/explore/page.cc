#include "tools/explore/page.h"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <string_view>

#include "absl/strings/escaping.h"
#include "interp/system/system.h"
#include "tools/explore/encoding.h"
#include "tools/system/process.h"

namespace funclang {
namespace {

constexpr std::string_view kPage =
#include "tools/explore/page.inc"
    ;
constexpr std::string_view kPlaceOfRecording = "RECORDING";
// In bytes, for each 100,000 steps. More would take over two seconds to open.
constexpr double kMostEncoded = 50e6;
constexpr double kMostPacked = 9e6;

}  // namespace

std::string MakePage(const Recording& recording) {
  size_t kept = recording.steps.size() - 1;
  const auto scale = static_cast<double>(
      std::max<size_t>(1, (kept + kDefaultMostSteps - 1) / kDefaultMostSteps));
  std::string packed;
  while (true) {
    const std::string encoded = Encode(recording, kept);
    double excess =
        static_cast<double>(encoded.size()) / (scale * kMostEncoded);
    if (excess <= 1 || kept <= 1) {
      packed = absl::Base64Escape(sys::Deflate(encoded));
      excess = static_cast<double>(packed.size()) / (scale * kMostPacked);
      if (excess <= 1 || kept <= 1) break;
    }
    kept = std::max<size_t>(
        1, static_cast<size_t>(0.9 * static_cast<double>(kept) / excess));
  }
  std::string page(kPage);
  return page.replace(page.find(kPlaceOfRecording), kPlaceOfRecording.size(),
                      packed);
}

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
