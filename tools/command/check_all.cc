#include "tools/command/check_all.h"

#include <algorithm>
#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_cat.h"
#include "interp/io/files.h"
#include "interp/io/streams.h"
#include "interp/runner/runner.h"
#include "interp/text/number_text.h"
#include "tools/check/formats.h"
#include "tools/check/outcome.h"
#include "tools/check/sheet.h"
#include "tools/command/check_file.h"
#include "tools/command/failure.h"
#include "tools/command/status_line.h"
#include "tools/system/child_process.h"
#include "tools/system/process.h"

namespace funclang {
namespace {

using sys::ChildProcess;

// That of most of the files, so that one with a wrong ending spoils no other.
const Language* LanguageOfSheet(const Flags& flags) {
  if (flags.language_is_named) return flags.language;
  absl::flat_hash_map<const Language*, size_t> counts;
  const Language* commonest = flags.language;
  for (const std::string& file : flags.submissions) {
    const Language* language = LanguageOfFile(file);
    const size_t count = ++counts[language];
    // An ending that names a language says more than one that does not.
    if (count + (commonest == &kFunclang ? 1 : 0) > counts[commonest]) {
      commonest = language;
    }
  }
  return commonest;
}

Result<Sheet> ReadSheet(const std::string& path, const Language* language) {
  Result<std::string> text = ReadSourceFile(path);
  if (!text.ok()) return text.error();
  // Only the parser can tell where an expression with no brackets ends.
  const auto needs_more = [language](std::string_view entry) {
    return language->is_v() && Runner::IsIncomplete(entry, language);
  };
  Result<Sheet> sheet = ParseSheet(path, *text, language, needs_more);
  if (sheet.ok() || language != &kFunclang) return sheet;
  // The files' own text may yet choose Scheme.
  Result<Sheet> as_scheme = ParseSheet(path, *text, &kScheme, needs_more);
  return as_scheme.ok() ? as_scheme : sheet;
}

class Batch {
 public:
  Batch(const Flags& flags, const Sheet& sheet)
      : flags_(flags), sheet_(sheet), test_count_(sheet.Tests().size()) {}

  std::vector<Outcome> Run() {
    // A test may copy all that its file holds.
    const size_t at_once =
        ChildProcess::MostAtOnce(3 * flags_.settings.max_heap);
    for (const std::string& file : flags_.submissions) {
      while (running_.size() == at_once) Listen();
      auto child =
          std::make_unique<ChildProcess>([&](const ChildProcess::Send& send) {
            CheckFile(flags_, sheet_, file, send);
          });
      ChildProcess* key = child.get();
      running_[key] = {std::move(child), outcomes_.size()};
      outcomes_.push_back({.file = file});
      ShowCount();
    }
    while (!running_.empty()) Listen();
    if (shows_count_) ShowStatusLine("");
    return std::move(outcomes_);
  }

 private:
  struct Job {
    std::unique_ptr<ChildProcess> child;
    size_t outcome;
  };

  void Listen() {
    std::vector<ChildProcess*> children;
    children.reserve(running_.size());
    for (const auto& [child, job] : running_) children.push_back(child);
    ChildProcess* child = ChildProcess::WaitForAny(children);
    Outcome& outcome = outcomes_[running_[child].outcome];
    tests_done_ -= outcome.verdicts.size();
    for (const std::string& line : child->Read()) outcome.Receive(line);
    if (!child->running()) {
      outcome.verdicts.resize(test_count_,
                              {.got = "No result: " + child->accident()});
      running_.erase(child);
    }
    tests_done_ += outcome.verdicts.size();
    ShowCount();
  }

  void ShowCount() const {
    if (!shows_count_) return;
    ShowStatusLine(absl::StrCat(
        "Checked ", FormatCount(tests_done_), " of ",
        FormatCount(test_count_ * flags_.submissions.size()), " tests"));
  }

  const Flags& flags_;
  const Sheet& sheet_;
  const size_t test_count_;
  const bool shows_count_ = CanShowStatusLine();
  std::vector<Outcome> outcomes_;
  absl::flat_hash_map<ChildProcess*, Job> running_;
  size_t tests_done_ = 0;
};

}  // namespace

int CheckAll(const Flags& flags) {
  Result<Sheet> sheet = ReadSheet(*flags.sheet, LanguageOfSheet(flags));
  if (!sheet.ok()) return ReportFailure(sheet.error());
  // A slip of the teacher's must not be charged to every student.
  if (Result<> found = Runner::FindPreloads(flags.settings); !found.ok()) {
    return ReportFailure(found.error());
  }
  const std::vector<Outcome> outcomes = Batch(flags, *sheet).Run();
  sys::CatchStops();
  Output output({});
  output.Write(MakeReport(flags.format, *sheet, outcomes));
  if (Result<> flushed = output.Flush();
      !flushed.ok() && ReportFailure(flushed.error()) != 0) {
    return 1;
  }
  const auto is_whole = [](const Outcome& outcome) {
    return std::ranges::all_of(outcome.verdicts, &Verdict::passed);
  };
  return std::ranges::all_of(outcomes, is_whole) ? 0 : 1;
}

}  // namespace funclang
