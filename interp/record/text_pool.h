// Puts each distinct text in a recording once.

#ifndef INTERP_RECORD_TEXT_POOL_H_
#define INTERP_RECORD_TEXT_POOL_H_

#include <cstddef>
#include <string>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "interp/record/recording.h"

namespace funclang {

class TextPool {
 public:
  explicit TextPool(Recording& recording) : recording_(recording) {}

  Recording::Text Add(std::string text) {
    const auto [entry, fresh] =
        indexes_.try_emplace(text, recording_.texts.size());
    if (fresh) {
      characters_ += text.size();
      recording_.texts.push_back(std::move(text));
    }
    return entry->second;
  }

  // Each text is both in the recording and here.
  size_t bytes() const {
    return (2 * characters_) + (indexes_.capacity() * 2 * sizeof(std::string));
  }

 private:
  Recording& recording_;
  absl::flat_hash_map<std::string, Recording::Text> indexes_ = {{"", 0}};
  size_t characters_ = 0;
};

}  // namespace funclang

#endif  // INTERP_RECORD_TEXT_POOL_H_
