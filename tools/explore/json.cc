#include "tools/explore/json.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <nlohmann/json.hpp>
#include <span>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"

namespace funclang {
namespace {

std::string Quoted(const std::string& text) {
  return nlohmann::json(text).dump(-1, ' ', false,
                                   nlohmann::json::error_handler_t::replace);
}

class JsonWriter {
 public:
  JsonWriter(const Recording& recording, size_t kept)
      : recording_(recording),
        kept_(kept),
        last_(recording.steps.size() - 1),
        used_texts_(recording.texts.size()),
        used_bindings_(recording.bindings.size()) {}

  std::string Write() {
    WriteSteps();
    WriteFrames();
    WriteVariables();
    WriteObjects();
    Begin("output");
    for (const Recording::Output& output : recording_.output) {
      Row(Moved(output.step), Use(output.text), output.is_report);
    }
    Begin("texts");
    for (size_t i = 0; i < used_texts_.size(); ++i) {
      Add(used_texts_[i] ? Quoted(recording_.texts[i]) : "\"\"");
    }
    Begin("files");
    for (const Recording::File& file : recording_.files) {
      Add(absl::StrCat("{\"name\":", Quoted(file.name),
                       ",\"text\":", Quoted(file.text),
                       ",\"firstLine\":", file.first_line, "}"));
    }
    absl::StrAppend(
        &json_, "],\"openingSteps\":", Moved(recording_.opening_steps),
        ",\"cutShort\":",
        recording_.cut_short || kept_ < last_ ? "true" : "false", "}");
    return std::move(json_);
  }

 private:
  static constexpr size_t kMostColumns = 15;

  void WriteSteps() {
    Begin("steps");
    for (size_t i = 0; i <= last_; ++i) {
      if (!IsKept(i)) continue;
      const Recording::Step& step = recording_.steps[i];
      Row(step.event, step.place.file, step.place.begin, step.place.end,
          Use(step.in_hand), Use(step.value.text), step.value.object,
          Use(step.narration), Use(step.sentence), step.node,
          UseScope(step.scope), step.era, step.capture, Ahead(i, step.over),
          Ahead(i, step.out));
    }
  }

  void WriteFrames() {
    Begin("nodes");
    for (const Recording::Node& node : recording_.nodes) {
      Row(node.parent, node.kind, node.frames);
    }
    std::vector<bool> waits_at_last(recording_.nodes.size());
    for (Recording::NodeIndex node = recording_.steps.back().node;
         node != Recording::kRoot; node = recording_.nodes[node].parent) {
      waits_at_last[node] = true;
    }
    Begin("looks");
    for (const Recording::Look& look : recording_.looks) {
      if (!IsKept(look.step) && !waits_at_last[look.node]) continue;
      Row(Moved(look.step), look.node, look.era, Use(look.before),
          Use(look.after), Use(look.detail), Use(look.line_before),
          Use(look.line_after), Use(look.line_comment), look.next_line);
    }
    Begin("captures");
    for (const Recording::Capture& capture : recording_.captures) {
      if (!IsKept(capture.step)) continue;
      Row(capture.step, Use(capture.name), capture.top, capture.prompt);
    }
  }

  void WriteVariables() {
    Begin("globals");
    for (const Recording::GlobalChange& change : recording_.globals) {
      if (!IsKept(change.step)) continue;
      Row(Moved(change.step), change.global, UseScope(change.binding));
    }
    Begin("bindings");
    for (size_t i = 0; i < used_bindings_.size(); ++i) {
      const Recording::Binding binding =
          used_bindings_[i] ? recording_.bindings[i] : Recording::Binding();
      Row(Use(binding.name), Use(binding.value.text), binding.value.object,
          Use(binding.captured), binding.capture, binding.is_plain,
          binding.outer);
    }
  }

  // The fields of each version follow those of the one before.
  void WriteObjects() {
    Begin("versions");
    for (const Recording::Version& version : recording_.versions) {
      if (!IsKept(version.step)) continue;
      Row(Moved(version.step), version.object, version.shape,
          Use(version.label), version.field_count, version.fields_left_out);
    }
    Begin("fields");
    for (const Recording::Version& version : recording_.versions) {
      if (!IsKept(version.step)) continue;
      for (const Recording::Field& field :
           std::span(recording_.fields)
               .subspan(version.first_field, version.field_count)) {
        Row(Use(field.name), Use(field.value.text), field.value.object);
      }
    }
  }

  void Begin(const char* table) {
    absl::StrAppend(&json_, json_.empty() ? "{\"" : "],\"", table, "\":[");
    above_ = {};
  }
  void Add(const absl::AlphaNum& cell) {
    absl::StrAppend(&json_, json_.back() == '[' ? "" : ",", cell);
  }
  void Row(auto... cells) {
    static_assert(sizeof...(cells) <= kMostColumns);
    size_t column = 0;
    for (const int64_t cell : {static_cast<int64_t>(cells)...}) {
      Add(cell - std::exchange(above_[column++], cell));
    }
  }

  Recording::Text Use(Recording::Text text) {
    used_texts_[text] = true;
    return text;
  }
  int32_t UseScope(int32_t scope) {
    for (int32_t at = scope; at != Recording::kNone && !used_bindings_[at];
         at = recording_.bindings[at].outer) {
      used_bindings_[at] = true;
    }
    return scope;
  }
  bool IsKept(size_t step) const { return step < kept_ || step >= last_; }
  size_t Moved(size_t step) const { return std::min(step, kept_); }
  // How many steps ahead it is, or 0 if there is none.
  size_t Ahead(size_t from, int32_t to) const {
    return to == Recording::kNone ? 0 : Moved(to) - from;
  }

  const Recording& recording_;
  const size_t kept_;
  const size_t last_;
  std::vector<bool> used_texts_;
  std::vector<bool> used_bindings_;
  std::array<int64_t, kMostColumns> above_{};
  std::string json_;
};

}  // namespace

std::string ToJson(const Recording& recording, size_t kept) {
  return JsonWriter(recording, kept).Write();
}

}  // namespace funclang
