// How a session behaves. Most of these are the command's flags.

#ifndef INTERP_SESSION_SETTINGS_H_
#define INTERP_SESSION_SETTINGS_H_

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "interp/text/language.h"
#include "interp/text/source.h"

namespace funclang {

// When a function gets its hot code. All but the first are for the tests.
enum class Tiering : uint8_t { kWhenHot, kNever, kAtOnce, kAtRandom };

// How far a program is compiled before it is shown: see stages.h.
enum class Stage : uint8_t {
  kExpanded,
  kCps,
  kBriefCps,
  kCode,
  kHotCode,
  kNative
};

// How a long run is going.
struct Progress {
  double seconds;
  uint64_t bytes;
  size_t depth;
  // The one that repeats, or else the one that it is in. It may be empty.
  std::string function;
  bool repeats;
  bool mid_line = false;  // Whether the program has printed part of a line.
};

// How a run that is suspended stands.
struct Standing {
  Span place;  // In the user's code.
  bool waits_for_input;
  // Whether waking it will only collect, and leave it suspended where it is.
  bool collects_next;
  // If not, it must go on to one before it can meet a Ctrl-C.
  bool is_at_safe_point;
};

// What a run does once its recording has no room for another step.
enum class WhenFull : uint8_t { kGoOn, kPause };

struct Settings {
  // The language as the flags change it.
  Language Adjust(Language language) const {
    if (lenient && language.truth == Truth::kBooleansOnly) {
      language.truth = Truth::kAllButFalse;
    }
    if (classic && language.printing == Printing::kFunclang) {
      language.printing = Printing::kClassic;
    }
    if (exact && !language.exact()) language.numbers = Numbers::kExact;
    language.shows_exactness = language.shows_exactness || exact;
    return language;
  }

  bool default_prelude = true;
  // Files that are loaded before the program.
  std::optional<std::string> prelude;
  std::vector<std::string> preloads;
  bool classic = false;
  bool lenient = false;
  bool exact = false;
  bool dynamic_scope = false;
  bool allow_files = true;
  bool allow_write = false;
  bool trace = false;
  // If there are any, only these functions and events are traced.
  std::vector<std::string> traced_names;
  // Off, only baseline code runs. The tests compare the two.
  bool optimize = true;
  Tiering tiering = Tiering::kWhenHot;
  bool native = true;
  // Whether the last error is kept, with its variables, for :where.
  bool shows_variables = false;
  // Zero for the default.
  uint64_t max_heap = 0;
  // The bytes that a program may print, to standard output and error together.
  uint64_t max_output = UINT64_MAX;
  std::vector<std::string> path;
  std::vector<std::string> command_line;
  // Standard output if it is empty.
  std::function<void(std::string_view)> output;
  // For a terminal that cannot block: see runner.h.
  bool runs_in_slices = false;
  // Answers gc::kProgress. It gets null before anything else is written, and
  // when the run ends.
  std::function<void(const Progress*)> show_progress;
};

}  // namespace funclang

#endif  // INTERP_SESSION_SETTINGS_H_
