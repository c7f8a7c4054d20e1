#include "tools/explore/page.h"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <nlohmann/json.hpp>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "interp/system/system.h"
#include "tools/system/process.h"

namespace funclang {
namespace {

constexpr std::string_view kPage =
#include "tools/explore/page.inc"
    ;
constexpr std::string_view kPlaceOfRecording = "RECORDING";
constexpr size_t kMostBytes = 9'500'000;

std::string Quoted(const std::string& text) {
  return nlohmann::json(text).dump(-1, ' ', false,
                                   nlohmann::json::error_handler_t::replace);
}

// Each table is one flat list of numbers, which is quick to read. It has the
// first `kept` steps and the last, and only the texts that those use.
class JsonWriter {
 public:
  JsonWriter(const Recording& recording, size_t kept)
      : recording_(recording), kept_(kept), used_(recording.texts.size()) {}

  std::string Write() {
    const size_t last = recording_.steps.size() - 1;
    Begin("{\"steps\":[");
    for (size_t i = 0; i <= last;
         i = i + 1 == kept_ && i < last ? last : i + 1) {
      const Recording::Step& step = recording_.steps[i];
      Row(static_cast<int>(step.event), step.file, step.begin, step.end,
          Use(step.sentence), step.node, Use(step.scope), step.depth,
          step.capture, Use(step.value));
    }
    Begin("],\"nodes\":[");
    for (const Recording::Node& node : recording_.nodes) {
      Row(node.parent, static_cast<int>(node.kind), node.frames);
    }
    Begin("],\"looks\":[");
    for (const Recording::Look& look : recording_.looks) {
      if (look.step >= kept_ && look.step < last) continue;
      Row(Moved(look.step), look.node, Use(look.before), Use(look.after),
          Use(look.detail), Use(look.line_before), Use(look.line_after),
          Use(look.line_comment), look.next_line);
    }
    Begin("],\"captures\":[");
    for (const Recording::Capture& capture : recording_.captures) {
      if (capture.step < kept_) {
        Row(capture.step, Use(capture.name), capture.top, capture.prompt);
      }
    }
    Begin("],\"globals\":[");
    for (const Recording::Change& change : recording_.globals) {
      if (change.step < kept_ || change.step >= last) {
        Row(Moved(change.step), Use(change.text));
      }
    }
    Begin("],\"output\":[");
    for (const Recording::Change& change : recording_.output) {
      Row(Moved(change.step), Use(change.text));
    }
    Begin("],\"texts\":[");
    for (size_t i = 0; i < used_.size(); ++i) {
      Row(used_[i] ? Quoted(recording_.texts[i]) : "\"\"");
    }
    Begin("],\"files\":[");
    for (const Recording::File& file : recording_.files) {
      Row(absl::StrCat("{\"name\":", Quoted(file.name),
                       ",\"text\":", Quoted(file.text),
                       ",\"firstLine\":", file.first_line, "}"));
    }
    absl::StrAppend(
        &json_, "],\"report\":", Quoted(recording_.report), ",\"cutShort\":",
        recording_.cut_short || kept_ < last ? "true" : "false", "}");
    return std::move(json_);
  }

 private:
  void Begin(const char* text) { json_ += text; }
  void Row(const auto&... cells) {
    (absl::StrAppend(&json_, json_.back() == '[' ? "" : ",", cells), ...);
  }
  Recording::Text Use(Recording::Text text) {
    used_[text] = true;
    return text;
  }
  size_t Moved(size_t step) const { return std::min(step, kept_); }

  const Recording& recording_;
  const size_t kept_;
  std::vector<bool> used_;
  std::string json_;
};

std::string Packed(const std::string& text) {
  return absl::Base64Escape(sys::Deflate(text));
}

std::string MakePage(const Recording& recording) {
  size_t kept = recording.steps.size() - 1;
  const size_t most_bytes =
      kMostBytes *
      std::max<size_t>(1, (kept + kDefaultMostSteps - 1) / kDefaultMostSteps);
  std::string packed = Packed(JsonWriter(recording, kept).Write());
  while (packed.size() > most_bytes && kept > 1) {
    kept = std::max<size_t>(1, kept * 9 / 10 * most_bytes / packed.size());
    packed = Packed(JsonWriter(recording, kept).Write());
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
