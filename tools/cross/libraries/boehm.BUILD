# Boehm knows WebAssembly only as Emscripten has it. The little that it then
# asks for is in tools/cross/wasi/ and gc/wasm/.

cc_library(
    name = "headers",
    hdrs = glob(["include/*.h"]),
    include_prefix = "gc",
    strip_include_prefix = "include",
)

cc_library(
    name = "library",
    srcs = ["extra/gc.c"],
    copts = [
        "-w",
        "-Iexternal/wasm_boehm/include",
    ],
    # As on a 64-bit machine, since a pair is two 64-bit values.
    defines = [
        "GC_GRANULE_BYTES=16",
        "GC_GRANULE_WORDS=4",
    ],
    local_defines = [
        "GETPAGESIZE\\(\\)=4096",
        "LARGE_CONFIG",
        "NO_CLOCK",
        "NO_EXECUTE_PERMISSION",
        "NO_GETENV",
        "USE_MMAP",
        "USE_MUNMAP",
        "_WASI_EMULATED_MMAN",
        "_WASI_EMULATED_SIGNAL",
        "__EMSCRIPTEN__",
    ],
    textual_hdrs = glob([
        "*.c",
        "include/**/*.h",
    ]),
    visibility = ["//visibility:public"],
    deps = [":headers"],
)
