// How memory outside the heap refers to objects inside it: strongly, through a
// Root, or weakly, through a Listener that forgets the dead.

#ifndef GC_ROOTS_H_
#define GC_ROOTS_H_

#include <cstddef>
#include <cstdint>

namespace funclang::gc {

// A base for objects made with `new` whose fields keep heap objects alive.
class Root {
 public:
  static void* operator new(size_t bytes);
  static void operator delete(void* memory);
};

class Listener {
 public:
  enum class Extent : uint8_t { kYoung, kFull };

  Listener();
  Listener(const Listener&) = delete;
  Listener& operator=(const Listener&) = delete;
  virtual ~Listener();

  static void AnnounceCollection();
  // Gives the number of objects that the listeners asked about.
  static size_t AnnounceMarked(Extent extent);

 protected:
  static bool Survives(const void* object);

 private:
  // The time to drop what is kept only to be used again.
  virtual void BeforeMarking() {}
  // The time to drop what does not survive. It must not allocate from the heap.
  virtual void AfterMarking() {}
  // Once all have done that, nothing looks at the dead again.
  virtual void AfterListeners() {}

  Listener* next_;
};

}  // namespace funclang::gc

#endif  // GC_ROOTS_H_
