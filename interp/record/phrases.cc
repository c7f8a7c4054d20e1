#include "interp/record/phrases.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "interp/inspect/variables.h"
#include "interp/text/unicode.h"

namespace funclang {
namespace {

constexpr size_t kMostListed = 6;

}  // namespace

std::string AsWords(std::string_view text) {
  std::string words(text);
  std::ranges::replace(words, Recording::kCode, '?');
  return words;
}

std::string AsCode(std::string_view text) {
  return Recording::kCode + AsWords(text) + Recording::kCode;
}

std::string CodeAt(const Span& span) { return AsCode(CodeInBrief(span)); }

std::string Listed(const std::vector<std::string>& items) {
  std::string text;
  for (size_t i = 0; i < std::min(items.size(), kMostListed); ++i) {
    if (i > 0) text += i + 1 == items.size() ? " and " : ", ";
    text += items[i];
  }
  return items.size() > kMostListed ? text + " and more" : text;
}

std::string Phrases::Show(Value value) { return ValueInBrief(value, this); }

std::string Phrases::Code(Arguments values) {
  std::vector<std::string> items(std::min(values.size(), kMostListed + 2));
  for (size_t i = 0; i < std::min(items.size(), kMostListed); ++i) {
    items[i] = Code(values[i]);
  }
  return Listed(items);
}

std::string Phrases::Christen(Value k, std::string_view word) {
  std::string& name = known_[k.object()].name;
  if (!name.empty()) return name;
  name = word;
  for (const char digit : std::to_string(++names_given_)) {
    name += EncodeUtf8(U'₀' + (digit - '0'));
  }
  return name;
}

int32_t Phrases::CaptureOf(Value value) const {
  const auto found =
      value.is_object() ? known_.find(value.object()) : known_.end();
  return found != known_.end() ? found->second.capture : Recording::kNone;
}

void Phrases::AfterMarking() {
  absl::erase_if(known_,
                 [](const auto& entry) { return !Survives(entry.first); });
}

}  // namespace funclang
