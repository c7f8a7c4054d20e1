// A run, as plain data that holds nothing of the heap. Values are kept as the
// text that they had at the time, so going back shows them as they were.
//
// Continuations are paths in one tree, whose root is the end of the run. A step
// names only its innermost node, so a deep one takes no more room than a
// shallow.

#ifndef INTERP_RECORD_RECORDING_H_
#define INTERP_RECORD_RECORDING_H_

#include <cstdint>
#include <string>
#include <vector>

namespace funclang {

struct Recording {
  using Text = uint32_t;  // An index into `texts`, whose first is empty.
  using NodeIndex = uint32_t;
  static constexpr NodeIndex kRoot = 0;
  static constexpr int32_t kNone = -1;

  // In a sentence, it stands before and after each piece of code.
  static constexpr char kCode = '\x01';
  // A variable is its name, its value, and what that has captured. A scope is a
  // run of variables.
  static constexpr char kEndOfPart = '\x1f';
  static constexpr char kEndOfVariable = '\x1e';

  enum class Event : uint8_t {
    kPlain,
    kCall,
    kTailCall,
    kReturn,
    kCapture,
    kAbort,
    kResume,
    kRaise,
    kError,
    kEnd
  };
  enum class NodeKind : uint8_t { kRoot, kCall, kMark, kLibrary, kLeftOut };

  struct File {
    std::string name;
    std::string text;
    uint32_t first_line;
  };

  struct Node {
    NodeIndex parent;
    NodeKind kind;
    uint32_t frames;  // From here to the root.
  };

  // How a node looks from this step on. It changes when a variable does.
  struct Look {
    uint32_t step;
    NodeIndex node;
    Text before;  // The hole.
    Text after;
    Text detail;
    // As a line of continuation->string, which may take in the nodes beneath.
    Text line_before;
    Text line_after;
    Text line_comment;
    NodeIndex next_line;
  };

  struct Capture {
    uint32_t step;
    Text name;
    NodeIndex top;
    int32_t prompt;  // Its node, if the continuation is delimited.
  };

  struct Step {
    Event event;
    int32_t file;  // With the bytes in it of the expression in hand.
    uint32_t begin;
    uint32_t end;
    Text sentence;
    NodeIndex node;
    Text scope;
    uint32_t depth;   // Of the function that it is in.
    int32_t capture;  // That it makes, or resumes.
    Text value = 0;   // That the expression gives, if it has got that far.
  };

  // A global's new value, or some output.
  struct Change {
    uint32_t step;
    Text text;
  };

  std::vector<std::string> texts = {""};
  std::vector<File> files;
  std::vector<Node> nodes = {{kRoot, NodeKind::kRoot, 0}};
  std::vector<Look> looks;
  std::vector<Capture> captures;
  std::vector<Step> steps;
  std::vector<Change> globals;
  std::vector<Change> output;
  std::string report;      // Of the error that ended it, if one did.
  bool cut_short = false;  // Then steps are missing before the last.
};

}  // namespace funclang

#endif  // INTERP_RECORD_RECORDING_H_
