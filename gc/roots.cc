#include "gc/roots.h"

#include <gc/gc.h>
#include <gc/gc_mark.h>

#include <new>

#include "gc/heap.h"
#include "gc/nursery.h"

namespace funclang::gc {
namespace {

Listener* first_listener = nullptr;
Listener::Extent marked = Listener::Extent::kFull;
size_t questions = 0;

}  // namespace

void* Root::operator new(size_t bytes) {
  Initialize();
  void* memory = GC_malloc_uncollectable(bytes);
  if (memory == nullptr) throw std::bad_alloc();
  Nursery::Get().old().AddRoot(memory, bytes);
  return memory;
}

void Root::operator delete(void* memory) {
  Nursery::Get().old().RemoveRoot(memory);
  GC_free(memory);
}

Listener::Listener() : next_(first_listener) { first_listener = this; }

Listener::~Listener() {
  Listener** link = &first_listener;
  while (*link != this) link = &(*link)->next_;
  *link = next_;
}

void Listener::AnnounceCollection() {
  for (Listener* each = first_listener; each != nullptr; each = each->next_) {
    each->BeforeMarking();
  }
}

size_t Listener::AnnounceMarked(Extent extent) {
  marked = extent;
  questions = 0;
  for (Listener* each = first_listener; each != nullptr; each = each->next_) {
    each->AfterMarking();
  }
  const size_t asked = questions;
  for (Listener* each = first_listener; each != nullptr; each = each->next_) {
    each->AfterListeners();
  }
  return asked;
}

bool Listener::Survives(const void* object) {
  ++questions;
  return marked == Extent::kYoung ? !Nursery::Get().IsDead(object)
                                  : GC_is_marked(object) != 0;
}

}  // namespace funclang::gc
