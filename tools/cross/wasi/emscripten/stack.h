// What later versions of Boehm ask of Emscripten.

#ifndef TOOLS_CROSS_WASI_EMSCRIPTEN_STACK_H_
#define TOOLS_CROSS_WASI_EMSCRIPTEN_STACK_H_

extern char __stack_high;  // The linker defines it.

static inline void* emscripten_stack_get_base(void) { return &__stack_high; }

#endif  // TOOLS_CROSS_WASI_EMSCRIPTEN_STACK_H_
