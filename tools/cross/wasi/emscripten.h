// What Boehm 8.2.2 asks of Emscripten.

#ifndef TOOLS_CROSS_WASI_EMSCRIPTEN_H_
#define TOOLS_CROSS_WASI_EMSCRIPTEN_H_

#include <emscripten/stack.h>

static inline void emscripten_scan_stack(void (*scan)(void*, void*)) {
  scan(__builtin_frame_address(0), emscripten_stack_get_base());
}

// They are on the stack already: see spill_pointers.cc.
static inline void emscripten_scan_registers(void (*scan)(void*, void*)) {}

#endif  // TOOLS_CROSS_WASI_EMSCRIPTEN_H_
