// A recording must say nothing that the reference evaluator does not find.
//
// The reference notes every value that any form gives. The steps that tell of a
// value must be among those findings, in order, with the same variables. Frames
// and objects are paired off along the way, and none may have two partners.

#include "interp/record/recording.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/strings/str_split.h"
#include "gc/heap.h"
#include "gtest/gtest.h"
#include "interp/session/session.h"
#include "tests/differential/each_program.h"

namespace funclang::differential {
namespace {

constexpr int32_t kNone = Recording::kNone;

Recording Record(const std::string& program) {
  const auto session = std::make_unique<Session>(
      Settings{.max_heap = size_t{1} << 30, .output = [](std::string_view) {}});
  const gc::Limit limit(session->settings().max_heap);
  Result<Forms> forms =
      session->Read(NewSource({.name = "random", .text = program}));
  session->StartRecording(SIZE_MAX, WhenFull::kGoOn,
                          session->ModuleFor(&kFunclang));
  for (Form* form : *forms) {
    Result<Value> value = session->Run(form);
    if (!value.ok()) session->RecordFailure(value.error());
  }
  return session->FinishRecording(nullptr);
}

struct Tally {
  size_t values = 0;
  size_t variables = 0;
  size_t frames = 0;
  size_t objects = 0;
};

// What has been paired off, in a form that can be tried and then dropped.
template <typename Key, typename Partner>
class Pairing {
 public:
  bool Pair(Key key, Partner partner) {
    const auto [entry, fresh] = pairs_.try_emplace(key, partner);
    if (fresh) on_trial_.push_back(key);
    return entry->second == partner;
  }
  void EndTrial(bool keep) {
    for (const Key key : std::exchange(on_trial_, {})) {
      if (!keep) pairs_.erase(key);
    }
  }
  size_t size() const { return pairs_.size(); }

 private:
  std::map<Key, Partner> pairs_;
  std::vector<Key> on_trial_;
};

class Checker {
 public:
  Checker(const Recording& recording, Tally& tally)
      : recording_(recording), tally_(tally) {}

  void Check(const std::vector<Finding>& findings) {
    auto next = findings.begin();
    for (size_t index = 0; index < recording_.steps.size(); ++index) {
      const Recording::Step& step = recording_.steps[index];
      CatchUp(index);
      if (step.value.text == 0) continue;
      // One finding may be told twice: as a hole is filled, and as its result.
      std::string mismatches;
      next = std::find_if(next, findings.end(), [&](const Finding& finding) {
        const Evaluation& own = finding.under_way.back();
        // A body has the value of its last form.
        if (own.begin < step.place.begin || own.end != step.place.end) {
          return false;
        }
        const std::string mismatch = Compare(step, finding);
        mismatches += "\n" + mismatch;
        objects_.EndTrial(mismatch.empty());
        data_.EndTrial(mismatch.empty());
        frames_.EndTrial(mismatch.empty());
        return mismatch.empty();
      });
      ASSERT_TRUE(next != findings.end())
          << "No finding has step " << index + 1 << ", at "
          << Text(step.in_hand) << ": " << Text(step.sentence) << mismatches;
      ++tally_.values;
    }
    tally_.frames += frames_.size();
    tally_.objects += objects_.size();
  }

 private:
  const std::string& Text(Recording::Text text) const {
    return recording_.texts[text];
  }

  void CatchUp(size_t step) {
    const auto take = [step](const auto& changes, size_t& at, auto apply) {
      for (; at < changes.size() && changes[at].step <= step; ++at) {
        apply(changes[at]);
      }
    };
    take(recording_.versions, versions_taken_,
         [this](const Recording::Version& version) {
           versions_[version.object] = &version;
         });
    take(recording_.globals, globals_taken_,
         [this](const Recording::GlobalChange& change) {
           globals_[change.global] = change.binding;
         });
    take(recording_.looks, looks_taken_,
         [this](const Recording::Look& look) { looks_[look.node] = &look; });
  }

  // Empty if they agree.
  std::string Compare(const Recording::Step& step, const Finding& finding) {
    if (!Agree(step.value, finding.value)) {
      return "the value is " + Show(finding.value);
    }
    std::vector<std::pair<int32_t, const std::map<std::string, Ref>*>> shown;
    for (int32_t at = step.scope; at != kNone;
         at = recording_.bindings[at].outer) {
      shown.emplace_back(at, &finding.variables);
    }
    for (const auto& [global, binding] : globals_) {
      shown.emplace_back(binding, &finding.globals);
    }
    for (const auto& [index, variables] : shown) {
      const Recording::Binding& binding = recording_.bindings[index];
      // A named let gives its value before its name goes out of scope.
      if (Text(step.in_hand).starts_with("(let " + Text(binding.name) + " ")) {
        continue;
      }
      const auto found = variables->find(Text(binding.name));
      // When a letrec is resumed, the reference makes its functions again and
      // replaces the old ones, which the machine need not do.
      Recording::Datum value = binding.value;
      if (Text(value.text) == "function " + Text(binding.name)) {
        value.object = kNone;
      }
      if (found == variables->end() || !Agree(value, found->second)) {
        return Text(binding.name) + " is not " + Text(binding.value.text);
      }
      ++tally_.variables;
    }
    return CompareFrames(step, finding);
  }

  static bool AgreeInText(const std::string& text, Ref datum) {
    if (datum == nullptr) return text == "not yet computed";
    // To the reference, a set of marks is a list.
    if (text == "#<continuation-mark-set>") {
      return datum->car != nullptr || datum->text == "()";
    }
    if (datum->car != nullptr) return false;
    if (datum->call) {
      const bool is_continuation = text.find("\xe2\x82") != std::string::npos;
      return is_continuation || text.starts_with("function ") ||
             text.starts_with("(") || text == "a library function" ||
             text == "#<parameter>";
    }
    if (datum->text == "tag") return text == "#<prompt-tag>";
    if (datum->text.starts_with("error ")) return text.starts_with("#<error");
    return text == datum->text ||
           (text.ends_with("...") &&
            datum->text.starts_with(text.substr(0, text.size() - 3)));
  }

  bool Agree(const Recording::Datum& shown, Ref datum) {
    if (shown.object == kNone) return AgreeInText(Text(shown.text), datum);
    if (datum == nullptr || !objects_.Pair(shown.object, datum) ||
        !data_.Pair(datum, shown.object)) {
      return false;
    }
    const auto found = versions_.find(shown.object);
    if (found == versions_.end()) return true;
    const Recording::Version& version = *found->second;
    if (version.shape != Recording::Shape::kPair) return datum->call != nullptr;
    return datum->car != nullptr &&
           Agree(recording_.fields[version.first_field].value, datum->car) &&
           Agree(recording_.fields[version.first_field + 1].value, datum->cdr);
  }

  // Where the page says that the frame's hole is, as in "in f at random:3:7".
  size_t HoleOf(Recording::NodeIndex node) const {
    const std::string& comment = Text(looks_.at(node)->line_comment);
    const std::vector<std::string> parts =
        absl::StrSplit(comment, absl::ByAnyChar(":,"));
    size_t offset = 0;
    for (int line = std::stoi(parts[1]); line > 1; --line) {
      offset = recording_.files[0].text.find('\n', offset) + 1;
    }
    return offset + std::stoul(parts[2]) - 1;
  }

  // Each frame waits for an evaluation that is under way.
  std::string CompareFrames(const Recording::Step& step,
                            const Finding& finding) {
    auto awaited = finding.under_way.rbegin();
    for (Recording::NodeIndex node = step.node; node != Recording::kRoot;
         node = recording_.nodes[node].parent) {
      if (recording_.nodes[node].kind != Recording::NodeKind::kCall) continue;
      awaited = std::find_if(awaited, finding.under_way.rend(),
                             [hole = HoleOf(node)](const Evaluation& each) {
                               return each.begin == hole;
                             });
      const std::string& frame = Text(looks_.at(node)->line_comment);
      if (awaited == finding.under_way.rend()) return "nothing waits " + frame;
      if (!frames_.Pair(node, awaited++->serial)) {
        return "two frames are one, " + frame;
      }
    }
    return "";
  }

  const Recording& recording_;
  Tally& tally_;
  std::map<int32_t, const Recording::Version*> versions_;
  std::map<uint32_t, int32_t> globals_;
  std::map<Recording::NodeIndex, const Recording::Look*> looks_;
  size_t versions_taken_ = 0;
  size_t globals_taken_ = 0;
  size_t looks_taken_ = 0;
  Pairing<int32_t, Ref> objects_;
  Pairing<Ref, int32_t> data_;
  Pairing<Recording::NodeIndex, size_t> frames_;
};

TEST(Recording, AgreesWithTheReference) {
  const uint64_t count = Setting("FUNCLANG_PROGRAMS", 2000) / 2;
  Tally tally;
  for (const bool core_only : {true, false}) {
    ForEachProgram(
        count, core_only, [&](const std::string& program, const std::string&) {
          const Recording recording = Record(program);
          const Source* source = NewSource({.name = "random", .text = program});
          FollowReference(*ReadForms(WholeOf(source)),
                          [&](const std::vector<Finding>& findings) {
                            Checker(recording, tally).Check(findings);
                          });
        });
  }
  std::printf("%zu values, %zu variables, %zu frames and %zu objects\n",
              tally.values, tally.variables, tally.frames, tally.objects);
  // Or the recordings would be saying too little to be wrong.
  EXPECT_GT(tally.values, 20 * count);
  EXPECT_GT(tally.variables, 20 * count);
  EXPECT_GT(tally.frames, 20 * count);
  EXPECT_GT(tally.objects, count);
}

}  // namespace
}  // namespace funclang::differential
