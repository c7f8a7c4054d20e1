// What checking a file comes to. It is found in other processes, which send it
// a piece at a time, so one that dies loses only what it had yet to say.

#ifndef TOOLS_CHECK_OUTCOME_H_
#define TOOLS_CHECK_OUTCOME_H_

#include <string>
#include <string_view>
#include <vector>

namespace funclang {

struct Verdict {
  bool passed = false;
  std::string got;  // If it did not pass: what it printed, and how it ended.
};

struct Outcome {
  // Takes in what the two functions below give.
  void Receive(std::string_view line);

  std::string file;
  std::vector<Verdict> verdicts;
  // What went wrong in loading it, or in the sheet's set-up.
  std::vector<std::string> notes;
};

// Each gives one line.
std::string EncodeVerdict(const Verdict& verdict);
std::string EncodeNote(const std::string& note);

}  // namespace funclang

#endif  // TOOLS_CHECK_OUTCOME_H_
