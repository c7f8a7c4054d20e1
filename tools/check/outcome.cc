#include "tools/check/outcome.h"

#include "absl/strings/escaping.h"

namespace funclang {
namespace {

constexpr char kPassed = '+';
constexpr char kFailed = '-';
constexpr char kNote = '!';

}  // namespace

std::string EncodeVerdict(const Verdict& verdict) {
  return (verdict.passed ? kPassed : kFailed) + absl::CEscape(verdict.got);
}

std::string EncodeNote(const std::string& note) {
  return kNote + absl::CEscape(note);
}

void Outcome::Receive(std::string_view line) {
  std::string text;
  absl::CUnescape(std::string(line.substr(1)), &text);
  if (line[0] == kNote) {
    notes.push_back(text);
  } else {
    verdicts.push_back({line[0] == kPassed, text});
  }
}

}  // namespace funclang
