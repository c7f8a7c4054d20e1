// The command line.

#ifndef TOOLS_COMMAND_FLAGS_H_
#define TOOLS_COMMAND_FLAGS_H_

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "interp/runner/runner.h"
#include "interp/text/source.h"
#include "tools/check/formats.h"
#include "tools/explore/page.h"

namespace funclang {

inline constexpr const char* kVersion = "0.2.0";

struct Flags {
  Settings settings;
  std::optional<std::string> file;
  std::optional<std::string> text;
  const Language* language = nullptr;
  bool language_is_named = false;  // By --lang, and not by a file's ending.
  std::optional<std::string> sheet;
  std::vector<std::string> submissions;
  Format format = Format::kText;
  std::optional<Stage> emit;
  std::optional<std::string> explore;  // The page to write.
  size_t most_steps = kDefaultMostSteps;
  double timeout = 0;  // In seconds; zero for none.
  bool enter_repl = false;
  bool stats = false;
};

// Gives an exit status instead if it has printed help or an error. The flags
// are not on the stack, where a limit in bytes could pass for a 32-bit pointer.
std::variant<std::unique_ptr<Flags>, int> ParseFlags(int argc, char** argv);

}  // namespace funclang

#endif  // TOOLS_COMMAND_FLAGS_H_
