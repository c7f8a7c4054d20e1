// Writes down the variables that are in scope at each step, and each change to
// a global.

#ifndef INTERP_RECORD_VARIABLE_LOG_H_
#define INTERP_RECORD_VARIABLE_LOG_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>

#include "absl/container/flat_hash_map.h"
#include "gc/containers.h"
#include "interp/core/tree.h"
#include "interp/record/object_graph.h"
#include "interp/record/phrases.h"
#include "interp/record/recording.h"
#include "interp/record/table_bytes.h"
#include "interp/record/text_pool.h"

namespace funclang {

// Must live where the collector looks.
class VariableLog {
 public:
  VariableLog(Recording& recording, TextPool& texts, Phrases& phrases,
              ObjectGraph& objects)
      : recording_(recording),
        texts_(texts),
        phrases_(phrases),
        objects_(objects) {}

  // Outermost first, with what a frame would hold for each.
  void SetLocals(std::span<const core::Variable*> variables, Arguments held);
  void ForgetLocals();
  // With the values that they have now.
  int32_t RecordLocals();

  void Watch(Global* global);
  // Records those that may look different from when it last did.
  void RecordGlobals(Recording::StepIndex step, bool all = false);
  // Drops every value that it holds.
  void ForgetAll();

  size_t bytes() const { return BytesOf(known_); }

 private:
  using Key = std::tuple<Recording::Text, Recording::Text, int32_t,
                         Recording::Text, int32_t>;

  struct Local {
    const Symbol* name;
    Value held;
    bool boxed;
  };
  struct Watched {
    Global* global;
    Value seen = Value::Absent();
    Recording::Era era = Recording::kNone;
    int32_t binding = Recording::kNone;
  };

  void AddLocal(const Local& local);
  int32_t RecordBinding(const Symbol* name, Value value, int32_t outer);

  Recording& recording_;
  TextPool& texts_;
  Phrases& phrases_;
  ObjectGraph& objects_;
  gc::Vector<Local> locals_;
  gc::Vector<Watched> globals_;
  absl::flat_hash_map<Key, int32_t> known_;
};

}  // namespace funclang

#endif  // INTERP_RECORD_VARIABLE_LOG_H_
