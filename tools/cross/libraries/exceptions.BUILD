# Debian builds the C++ library for WebAssembly without exceptions, so that it
# aborts where it should throw. These files take the place of its own.

cc_library(
    name = "library",
    srcs = [
        "libcxx/src/new_helpers.cpp",
        "libcxx/src/string.cpp",
        "libcxxabi/src/cxa_exception.cpp",
        "libcxxabi/src/cxa_personality.cpp",
        "libcxxabi/src/stdlib_new_delete.cpp",
        "libunwind/src/Unwind-wasm.c",
    ],
    copts = ["-w"] + ["-Iexternal/wasm_exceptions/" + folder for folder in [
        "libcxx/src",
        "libcxxabi/include",
        "libunwind/include",
    ]],
    local_defines = [
        "_LIBCPP_BUILDING_LIBRARY",
        "_LIBCXXABI_BUILDING_LIBRARY",
        "_LIBCXXABI_HAS_NO_THREADS",
        "_LIBUNWIND_HIDE_SYMBOLS",
        "__WASM_EXCEPTIONS__",
    ],
    textual_hdrs = glob(["**/*.h"]),
    visibility = ["//visibility:public"],
    alwayslink = True,
)
