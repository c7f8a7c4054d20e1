// Lays out bracketed text in lines, indented as Funclang usually is.

#ifndef INTERP_EMIT_LAYOUT_H_
#define INTERP_EMIT_LAYOUT_H_

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "gc/containers.h"
#include "interp/runtime/value.h"
#include "interp/text/source.h"

namespace funclang::emit {

// A word or a list, on the collected heap.
struct Text {
  std::string_view word;
  gc::Vector<const Text*> items;
  bool is_list = false;
  size_t width = 0;  // On one line.
  // The expression that it stands for. With none, it is part of what holds it.
  Span origin;
};
using Texts = std::vector<const Text*>;

const Text* Atom(std::string_view word);
const Text* List(const Texts& items);
// (keyword operand...)
const Text* Apply(std::string_view keyword, Texts operands);
// An expression for a constant that is data.
const Text* Literal(Value value);

// The same text, standing for this expression if the user wrote that.
const Text* From(const Span& origin, const Text* text);

// Ends with a line end. `stretches` hears the same text, if it is given.
std::string LayOut(const Text* text, const StretchSink& stretches = nullptr);

// Gives out names that differ from each other, as near as can be to those
// asked.
class Names {
 public:
  void Reserve(const std::string& name) { taken_.insert(name); }
  std::string Fresh(const std::string& wanted);
  // Frees all that were given out since `mark()`.
  size_t mark() const { return given_.size(); }
  void ReleaseSince(size_t mark);

 private:
  absl::flat_hash_set<std::string> taken_;
  absl::flat_hash_map<std::string, size_t> last_suffix_;
  std::vector<std::string> given_;
};

}  // namespace funclang::emit

#endif  // INTERP_EMIT_LAYOUT_H_
