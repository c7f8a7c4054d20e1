// Goes through a recording at the terminal, for :step.

#ifndef TOOLS_COMMAND_STEPPER_H_
#define TOOLS_COMMAND_STEPPER_H_

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "interp/record/recording.h"

namespace funclang {

class Stepper {
 public:
  explicit Stepper(const Recording& recording);

  bool done() const { return at_ == recording_.steps.size(); }
  // The step's sentence, source, continuation, variables and output.
  std::string Show() const;
  // Does what was typed at the prompt. False if it is not understood.
  bool Obey(std::string_view typed);

  static constexpr const char* kKeys =
      "Enter: forward, b: back, o: over, u: out, d: past the opening "
      "definitions,\n"
      "c, r, n, e: to the next capture, resume, narration or error,\n"
      "k: from a resume to its capture, a number: that step, q: leave\n";

 private:
  const std::string& Text(Recording::Text text) const {
    return recording_.texts[text];
  }
  std::string Marked(const Recording::Place& place) const;
  std::string Waiting(Recording::NodeIndex node) const;
  std::string Variables(int32_t scope) const;
  // These stay where they are if there is none.
  void GoTo(int32_t step);
  void GoToNext(const std::function<bool(const Recording::Step&)>& wanted);

  const Recording& recording_;
  std::vector<std::vector<const Recording::Look*>> looks_;  // Of each node.
  size_t at_ = 0;
};

}  // namespace funclang

#endif  // TOOLS_COMMAND_STEPPER_H_
