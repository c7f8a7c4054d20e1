#include "gc/start.h"

#include <gc/gc.h>
#include <gc/gc_inline.h>

#include <cstddef>
#include <cstdio>
#include <cstdlib>

#include "gc/heap.h"
#include "gc/system.h"
#include "gc/young_pages.h"

namespace funclang::gc {
namespace {

static_assert(GC_GRANULE_BYTES == kGranule);

// Boehm's headers do not say how it was built, so this tries it. A batch must
// be all the cells of one page, cut from its start with nothing between them.
bool BatchesArePages() {
  constexpr size_t kCellBytes = 3 * kGranule;
  void* batch = nullptr;
  GC_generic_malloc_many(kCellBytes, GC_I_NORMAL, &batch);
  if (batch == nullptr) return true;  // The first allocation will report that.
  const Address page = PageOf(AddressOf(batch));
  size_t count = 0;
  for (void* cell = batch; cell != nullptr; cell = GC_NEXT(cell), ++count) {
    const Address offset = AddressOf(cell) - page;
    if (offset >= kPageBytes || offset % kCellBytes != 0) return false;
  }
  return count == kPageBytes / kCellBytes;
}

}  // namespace

void StartCollector() {
  // With interior pointers, every 16-byte pair would take 32.
  GC_set_all_interior_pointers(0);
  GC_set_no_dls(1);
  GC_set_dont_precollect(1);
  GC_set_warn_proc(GC_ignore_warn_proc);
  StartBoehm();
  GC_disable();
  GC_clear_roots();
  // The tags of a pair and of a closure.
  GC_register_displacement(1);
  GC_register_displacement(2);
  if (BatchesArePages()) return;
  std::fprintf(stderr,
               "funclang: needs a Boehm collector that was built with blocks "
               "of %zu bytes, and gives out one block at a time\n",
               kPageBytes);
  std::abort();
}

}  // namespace funclang::gc
