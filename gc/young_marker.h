// Marks the young cells that can be reached from the words it is given. It
// never follows a pointer out of the young pages.

#ifndef GC_YOUNG_MARKER_H_
#define GC_YOUNG_MARKER_H_

#include <span>

#include "gc/young_pages.h"

namespace funclang::gc {

// What a young collection cost, in bytes.
struct YoungWork {
  Bytes read = 0;  // Straight through.
  Bytes marked = 0;
  Bytes promoted = 0;  // Of those marked, the cells that became old.
  Bytes aged = 0;      // The pages and large objects that left the nursery.
};

class YoungMarker {
 public:
  explicit YoungMarker(const YoungPages& pages) : pages_(pages.view()) {}

  // From the native stack and the registers.
  void MarkFromStack();
  // From the fields of objects. These say whether any points at a young cell.
  bool MarkFrom(std::span<const Address> words);
  // From a page that may also hold objects which the last full collection found
  // dead. Their fields point at cells that have been used again since.
  bool MarkFromUnswept(std::span<const Address> words);

  // Whether it met data too deep for its stack. The marks are then incomplete.
  bool gave_up() const { return gave_up_; }

 private:
  void MarkFromCallers();
  bool MarkFromWhere(std::span<const Address> words, auto is_live);
  void Trace(Address word);

  YoungPages::View pages_;
  bool gave_up_ = false;
};

}  // namespace funclang::gc

#endif  // GC_YOUNG_MARKER_H_
