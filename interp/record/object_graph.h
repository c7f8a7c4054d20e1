// Grows the recording's graph of data. An object gets a number when it is first
// seen, and a version when it is first near a variable. The machine tells of
// every change, so from then on it gets a new version whenever it needs one.

#ifndef INTERP_RECORD_OBJECT_GRAPH_H_
#define INTERP_RECORD_OBJECT_GRAPH_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "gc/containers.h"
#include "gc/roots.h"
#include "interp/record/phrases.h"
#include "interp/record/recording.h"
#include "interp/record/text_pool.h"

namespace funclang {

// Must live where the collector looks.
class ObjectGraph final : private gc::Listener {
 public:
  ObjectGraph(Recording& recording, TextPool& texts, Phrases& phrases)
      : recording_(recording), texts_(texts), phrases_(phrases) {}

  Recording::Era era() const { return era_; }
  void NoteChange(Value object);
  // For when changes may have gone unnoted. Each object will get a new number.
  void ForgetAll();

  // What is recorded from now on is for this step. It begins with the changes.
  void CatchUp(Recording::StepIndex step);
  // Also records what is near it.
  Recording::Datum Add(Value value);

 private:
  struct Known {
    int32_t number;
    Recording::Shape shape;
    int32_t version = Recording::kNone;
    Recording::Era explored_in = Recording::kNone;
    bool changed = false;
  };
  struct Part {
    const Symbol* name;
    Value value;
    bool is_variable = false;  // Then `value` is its box.
  };
  struct Parts {
    std::vector<Part> shown;
    size_t left_out = 0;
  };

  static Parts PartsOf(Value object, Recording::Shape shape);
  // Null unless it has an identity worth showing. Valid until the next call.
  Known* Meet(const Part& part);
  std::string LabelOf(Value object, Recording::Shape shape);
  void AddVersion(Value object, const Parts& parts);
  void Explore(Value root);
  void AfterMarking() override;

  Recording& recording_;
  TextPool& texts_;
  Phrases& phrases_;
  // It does not keep its keys alive.
  absl::flat_hash_map<const void*, Known> known_;
  gc::Vector<Value> changed_;
  int32_t object_count_ = 0;
  Recording::StepIndex step_ = 0;
  Recording::Era era_ = 0;
  bool era_is_new_ = false;  // Then no step has seen it yet.
};

}  // namespace funclang

#endif  // INTERP_RECORD_OBJECT_GRAPH_H_
