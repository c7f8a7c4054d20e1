#include "gc/roots.h"

#include <gc/gc.h>
#include <gc/gc_mark.h>

#include "gc/heap.h"

namespace funclang::gc {
namespace {

WeakTable* first_weak_table = nullptr;

}  // namespace

void* Root::operator new(size_t bytes) {
  Initialize();
  return GC_malloc_uncollectable(bytes);
}

void Root::operator delete(void* memory) { GC_free(memory); }

WeakTable::WeakTable() : next_(first_weak_table) { first_weak_table = this; }

WeakTable::~WeakTable() {
  WeakTable** link = &first_weak_table;
  while (*link != this) link = &(*link)->next_;
  *link = next_;
}

void WeakTable::PruneAll() {
  for (WeakTable* table = first_weak_table; table != nullptr;
       table = table->next_) {
    table->Prune();
  }
}

bool WeakTable::Survives(const void* object) {
  return GC_is_marked(object) != 0;
}

}  // namespace funclang::gc
