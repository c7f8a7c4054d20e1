// Values and code as they stand in a step's sentence. Each continuation has a
// name, such as k₁, wherever it appears.

#ifndef INTERP_RECORD_PHRASES_H_
#define INTERP_RECORD_PHRASES_H_

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "gc/roots.h"
#include "interp/print/style.h"
#include "interp/record/recording.h"
#include "interp/runtime/function.h"
#include "interp/text/source.h"

namespace funclang {

// A program's own text must not pass for the recording's punctuation.
std::string AsWords(std::string_view text);
std::string AsCode(std::string_view text);
std::string CodeAt(const Span& span);  // The same, cut short.
// Such as "a, b and c".
std::string Listed(const std::vector<std::string>& items);

class Phrases final : public ContinuationNames, private gc::Listener {
 public:
  std::string Show(Value value);
  std::string Code(Value value) { return AsCode(Show(value)); }
  std::string Code(Arguments values);

  // A continuation keeps the first name that it gets: this word and a number.
  std::string Christen(Value k, std::string_view word);
  std::string NameOf(Value k) override { return Christen(k, "k"); }

  void SetCapture(Value k, int32_t capture) {
    known_[k.object()].capture = capture;
  }
  int32_t CaptureOf(Value value) const;

 private:
  struct Known {
    std::string name;
    int32_t capture = Recording::kNone;
  };

  void AfterMarking() override;

  absl::flat_hash_map<const Object*, Known> known_;
  size_t names_given_ = 0;
};

}  // namespace funclang

#endif  // INTERP_RECORD_PHRASES_H_
