// How memory outside the heap refers to objects inside it: strongly, through a
// Root, or weakly, through a table that forgets the dead.

#ifndef GC_ROOTS_H_
#define GC_ROOTS_H_

#include <cstddef>

namespace funclang::gc {

// A base for objects made with `new` whose fields keep heap objects alive.
class Root {
 public:
  static void* operator new(size_t bytes);
  static void operator delete(void* memory);
};

class WeakTable {
 public:
  WeakTable();
  WeakTable(const WeakTable&) = delete;
  WeakTable& operator=(const WeakTable&) = delete;
  virtual ~WeakTable();

  static void PruneAll();

 protected:
  static bool Survives(const void* object);

 private:
  // Drops every entry that does not survive. Runs inside a collection, so it
  // must not allocate from the heap.
  virtual void Prune() = 0;

  WeakTable* next_;
};

}  // namespace funclang::gc

#endif  // GC_ROOTS_H_
