// How a session behaves. Most of these are the command's flags.

#ifndef INTERP_SESSION_SETTINGS_H_
#define INTERP_SESSION_SETTINGS_H_

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace funclang {

struct Settings {
  bool default_prelude = true;
  bool classic = false;
  bool lenient = false;
  bool dynamic_scope = false;
  bool allow_files = true;
  bool trace = false;
  // Off, only baseline code runs. The tests compare the two.
  bool optimize = true;
  // Zero for the default.
  size_t max_heap = 0;
  std::vector<std::string> path;
  std::vector<std::string> command_line;
  // Standard output if it is empty.
  std::function<void(std::string_view)> output;
};

}  // namespace funclang

#endif  // INTERP_SESSION_SETTINGS_H_
