#include "gc/roots.h"

#include <gc/gc.h>
#include <gc/gc_mark.h>

#include <new>

#include "gc/heap.h"

namespace funclang::gc {
namespace {

Listener* first_listener = nullptr;

}  // namespace

void* Root::operator new(size_t bytes) {
  Initialize();
  void* memory = GC_malloc_uncollectable(bytes);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

void Root::operator delete(void* memory) { GC_free(memory); }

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

void Listener::AnnounceMarked() {
  for (Listener* each = first_listener; each != nullptr; each = each->next_) {
    each->AfterMarking();
  }
}

bool Listener::Survives(const void* object) {
  return GC_is_marked(object) != 0;
}

}  // namespace funclang::gc
