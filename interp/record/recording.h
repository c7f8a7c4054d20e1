// A run, as plain data that holds nothing of the heap. Whatever can change has
// a version for each step at which it did, so going back shows it as it was.
//
// Continuations are paths in one tree, whose root is the end of the run. A step
// names only its innermost node, so a deep one takes no more room than a
// shallow. Data is a graph, and each of the program's objects has one number in
// it. So two frames or two objects are the same here only if they are in the
// run.

#ifndef INTERP_RECORD_RECORDING_H_
#define INTERP_RECORD_RECORDING_H_

#include <cstdint>
#include <string>
#include <vector>

namespace funclang {

struct Recording {
  using Text = uint32_t;  // An index into `texts`, whose first is empty.
  using NodeIndex = uint32_t;
  using StepIndex = uint32_t;
  // The number of times that some object or variable has been changed, where
  // all the changes between two steps count as one.
  using Era = int32_t;
  static constexpr NodeIndex kRoot = 0;
  static constexpr int32_t kNone = -1;

  // In a sentence, it stands before and after each piece of code.
  static constexpr char kCode = '\x01';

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
  enum class Shape : uint8_t {
    kPair,
    kVector,
    kBox,
    kRecord,
    kClosure,
    kVariable,  // One that closures share, since it is assigned.
    kText,      // A string, a table or the like, which has only its label.
  };

  struct File {
    std::string name;
    std::string text;
    uint32_t first_line;
  };

  // In bytes.
  struct Place {
    bool operator==(const Place&) const = default;

    int32_t file = kNone;
    uint32_t begin = 0;
    uint32_t end = 0;
  };

  struct Node {
    NodeIndex parent;
    NodeKind kind;
    uint32_t frames;  // From here to the root.
  };

  // How a node looks from this step on.
  struct Look {
    StepIndex step;
    NodeIndex node;
    // The last in which it was seen to be right. kNone if it always will be.
    Era era;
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
    StepIndex step;
    Text name;
    NodeIndex top;
    int32_t prompt;  // Its node, if the continuation is delimited.
  };

  struct Datum {
    bool operator==(const Datum&) const = default;

    Text text = 0;  // A field that holds an object has none.
    int32_t object = kNone;
  };

  struct Field {
    bool operator==(const Field&) const = default;

    Text name;
    Datum value;
  };

  // What an object holds from this step on. One that was never near a variable
  // has no version.
  struct Version {
    StepIndex step;
    int32_t object;
    Shape shape;
    Text label;
    uint32_t first_field;
    uint32_t field_count;
    uint32_t fields_left_out;
  };

  // A variable. Through `outer`, it is also the scope that it is innermost in.
  struct Binding {
    Text name;
    Datum value;
    Text captured;    // What its value has, if that is a closure.
    int32_t capture;  // If its value is that continuation.
    // Whether its name says all that there is to say, as a function's may.
    bool is_plain;
    int32_t outer;
  };

  struct GlobalChange {
    StepIndex step;
    uint32_t global;
    int32_t binding;
  };

  struct Output {
    StepIndex step;
    Text text;
    bool is_report;  // Of an error.
  };

  struct Step {
    Event event;
    Place place;   // Of the expression in hand.
    Text in_hand;  // The same, in brief.
    Datum value;   // Of that expression, if it has got that far.
    Text narration;
    Text sentence;
    NodeIndex node;
    int32_t scope;
    Era era;
    uint32_t depth;           // Of the function that it is in.
    int32_t capture = kNone;  // That it makes, or resumes.
    // The steps that come after this call, and after its function.
    int32_t over = kNone;
    int32_t out = kNone;
  };

  std::vector<std::string> texts = {""};
  std::vector<File> files;
  std::vector<Node> nodes = {{kRoot, NodeKind::kRoot, 0}};
  std::vector<Look> looks;
  std::vector<Capture> captures;
  std::vector<Version> versions;
  std::vector<Field> fields;
  std::vector<Binding> bindings;
  std::vector<GlobalChange> globals;
  std::vector<Output> output;
  // The last relies on no version or global from before it.
  std::vector<Step> steps;
  // How many belong to the definitions that the program begins with.
  StepIndex opening_steps = 0;
  bool cut_short = false;  // Then steps are missing before the last.
  bool is_paused = false;  // Whether the run was paused for that reason.
};

}  // namespace funclang

#endif  // INTERP_RECORD_RECORDING_H_
