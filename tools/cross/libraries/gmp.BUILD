# GMP's portable C. Its own configure would choose limbs of 32 bits, but
# WebAssembly multiplies 64 at a time, and a Bignum is made of those.

genrule(
    name = "header",
    srcs = ["gmp-h.in"],
    outs = ["gmp.h"],
    cmd = """sed -e 's/@GMP_LIMB_BITS@/64/; s/@GMP_NAIL_BITS@/0/; s/@LIBGMP_DLL@/0/' \\
               -e 's/@DEFN_LONG_LONG_LIMB@/#define _LONG_LONG_LIMB 1/' $< >$@""",
)

# All working space comes from our allocator, so the stack stays small and long
# work can be stopped: see interp/numbers/gmp_scope.h.
genrule(
    name = "config",
    outs = ["config.h"],
    cmd = "printf '#define %s %s\\n' >$@ " + " ".join([
        "HAVE_DOUBLE_IEEE_LITTLE_ENDIAN 1",
        "HAVE_LIMB_LITTLE_ENDIAN 1",
        "HAVE_RAISE 1",
        "HAVE_STDINT_H 1",
        "NO_ASM 1",
        "SIZEOF_MP_LIMB_T 8",
        "SIZEOF_UNSIGNED 4",
        "SIZEOF_UNSIGNED_LONG 4",
        "SIZEOF_UNSIGNED_SHORT 2",
        "SIZEOF_VOID_P 4",
        "WANT_FFT 1",
        "WANT_TMP_REENTRANT 1",
    ]),
)

# Each is written by a small program of GMP's.
TABLES = {
    "fac_table.h": ("fac", "64 0"),
    "fib_table.h": ("fib", "header 64 0"),
    "jacobitab.h": ("jacobitab", ""),
    "mp_bases.c": ("bases", "table 64 0"),
    "mp_bases.h": ("bases", "header 64 0"),
    "perfsqr.h": ("psqr", "64 0"),
    "trialdivtab.h": ("trialdivtab", "64 8000"),
}

[
    genrule(
        name = "write_" + table,
        srcs = [
            "gen-%s.c" % writer,
            "bootstrap.c",
            "mini-gmp/mini-gmp.c",
            "mini-gmp/mini-gmp.h",
        ],
        outs = [table],
        cmd = "clang-19 -w -o $@.writer $(location gen-%s.c) -lm && $@.writer %s >$@" % (writer, arguments),
    )
    for table, (writer, arguments) in TABLES.items()
]

cc_library(
    name = "library",
    srcs = TABLES.keys() + glob(
        [
            "mpn/generic/*.c",
            "mpq/*.c",
            "mpz/*.c",
        ],
        # Nothing of ours needs these, which want more of configure.
        exclude = [
            "**/inp_*",
            "**/logops_n.c",
            "**/out_*",
            "**/popham.c",
            "**/sec_*",
            "**/udiv_w_sdiv.c",
        ],
    ) + [
        "assert.c",
        "errno.c",
        "extract-dbl.c",
        "invalid.c",
        "memory.c",
        "mp_clz_tab.c",
        "mp_dv_tab.c",
        "mp_get_fns.c",
        "mp_minv_tab.c",
        "mp_set_fns.c",
        "tal-reent.c",
    ],
    hdrs = [
        "gmp.h",
        "gmpxx.h",
    ],
    copts = [
        "-w",
        "-Iexternal/wasm_gmp/mpn/generic",
    ],
    includes = ["."],
    linkopts = ["-lwasi-emulated-signal"],
    local_defines = [
        "_WASI_EMULATED_SIGNAL",
        "__GMP_WITHIN_GMP",
    ],
    textual_hdrs = ["config.h"] + glob([
        "*.h",
        "mpn/generic/*.h",
        "mpz/*.h",
    ]),
    visibility = ["//visibility:public"],
)
