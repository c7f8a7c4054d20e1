#include "tools/explore/encoding.h"

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace funclang {
namespace {

void AppendVarint(std::string& bytes, int32_t number) {
  uint32_t bits = (static_cast<uint32_t>(number) << 1) ^
                  static_cast<uint32_t>(number >> 31);
  for (; bits >= 0x80; bits >>= 7) bytes += static_cast<char>(bits | 0x80);
  bytes += static_cast<char>(bits);
}

class Encoder {
 public:
  Encoder(const Recording& recording, size_t kept)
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
    for (const Recording::Output& output : recording_.output) {
      Row(Moved(output.step), Use(output.text), output.is_report);
    }
    EndTable();
    std::string of_files;
    for (const Recording::File& file : recording_.files) {
      Row(file.name.size(), file.text.size(), file.first_line);
      of_files += file.name + file.text;
    }
    EndTable();
    Row(Moved(recording_.opening_steps), recording_.cut_short || kept_ < last_);
    EndTable();
    std::string texts;
    for (size_t i = 0; i < used_texts_.size(); ++i) {
      if (used_texts_[i]) texts += recording_.texts[i];
      Row(texts.size());
    }
    EndTable();
    return std::move(bytes_) + texts + of_files;
  }

 private:
  struct Column {
    std::string bytes;
    uint32_t last = 0;
  };

  void WriteSteps() {
    for (size_t i = 0; i <= last_; ++i) {
      if (!IsKept(i)) continue;
      const Recording::Step& step = recording_.steps[i];
      Row(step.event, step.place.file, step.place.begin, step.place.end,
          Use(step.in_hand), Use(step.value.text), step.value.object,
          Use(step.narration), Use(step.sentence), step.node,
          UseScope(step.scope), step.era, step.capture, Ahead(i, step.over),
          Ahead(i, step.out));
    }
    EndTable();
  }

  void WriteFrames() {
    for (const Recording::Node& node : recording_.nodes) {
      Row(node.parent, node.kind, node.frames);
    }
    EndTable();
    std::vector<bool> waits_at_last(recording_.nodes.size());
    for (Recording::NodeIndex node = recording_.steps.back().node;
         node != Recording::kRoot; node = recording_.nodes[node].parent) {
      waits_at_last[node] = true;
    }
    for (const Recording::Look& look : recording_.looks) {
      if (!IsKept(look.step) && !waits_at_last[look.node]) continue;
      Row(Moved(look.step), look.node, look.era, Use(look.before),
          Use(look.after), Use(look.detail), Use(look.line_before),
          Use(look.line_after), Use(look.line_comment), look.next_line);
    }
    EndTable();
    for (const Recording::Capture& capture : recording_.captures) {
      if (!IsKept(capture.step)) continue;
      Row(capture.step, Use(capture.name), capture.top, capture.prompt);
    }
    EndTable();
  }

  void WriteVariables() {
    for (const Recording::GlobalChange& change : recording_.globals) {
      if (!IsKept(change.step)) continue;
      Row(Moved(change.step), change.global, UseScope(change.binding));
    }
    EndTable();
    for (size_t i = 0; i < used_bindings_.size(); ++i) {
      const Recording::Binding binding =
          used_bindings_[i] ? recording_.bindings[i] : Recording::Binding();
      Row(Use(binding.name), Use(binding.value.text), binding.value.object,
          Use(binding.captured), binding.capture, binding.is_plain,
          binding.outer);
    }
    EndTable();
  }

  // The fields of each version follow those of the one before.
  void WriteObjects() {
    for (const Recording::Version& version : recording_.versions) {
      if (!IsKept(version.step)) continue;
      Row(Moved(version.step), version.object, version.shape,
          Use(version.label), version.field_count, version.fields_left_out);
    }
    EndTable();
    for (const Recording::Version& version : recording_.versions) {
      if (!IsKept(version.step)) continue;
      for (const Recording::Field& field :
           std::span(recording_.fields)
               .subspan(version.first_field, version.field_count)) {
        Row(Use(field.name), Use(field.value.text), field.value.object);
      }
    }
    EndTable();
  }

  void Row(auto... cells) {
    columns_.resize(sizeof...(cells));
    auto column = columns_.begin();
    for (const uint32_t cell : {static_cast<uint32_t>(cells)...}) {
      AppendVarint(column->bytes, static_cast<int32_t>(cell - column->last));
      column++->last = cell;
    }
    ++rows_;
  }
  void EndTable() {
    AppendVarint(bytes_, std::exchange(rows_, 0));
    AppendVarint(bytes_, static_cast<int32_t>(columns_.size()));
    for (const Column& column : std::exchange(columns_, {})) {
      bytes_ += column.bytes;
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
  std::vector<Column> columns_;
  int32_t rows_ = 0;
  std::string bytes_;
};

}  // namespace

std::string Encode(const Recording& recording, size_t kept) {
  return Encoder(recording, kept).Write();
}

}  // namespace funclang
