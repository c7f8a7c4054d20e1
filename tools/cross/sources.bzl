"""The libraries of the WebAssembly build, from Debian's source packages.

Bazel fetches one only when a build needs it, so a native build fetches none.
"""

def _debian_source_impl(context):
    fetched = context.execute(
        [context.path(context.attr._fetcher), context.attr.package] + context.attr.only,
        timeout = 3600,
    )
    if fetched.return_code != 0:
        fail("Cannot get the source of %s:\n%s" % (context.attr.package, fetched.stderr))
    context.symlink(context.attr.build_file, "BUILD.bazel")

_debian_source = repository_rule(
    implementation = _debian_source_impl,
    attrs = {
        "build_file": attr.label(),
        "only": attr.string_list(doc = "The folders that are wanted, if not all."),
        "package": attr.string(),
        "_fetcher": attr.label(default = "//tools/cross:fetch_source.sh"),
    },
)

# buildifier: disable=unnamed-macro
def wasm_sources():
    """Declares a repository for each, built as libraries/ says."""
    for name, package, only in [
        ("abseil", "abseil", []),
        ("boehm", "libgc", []),
        ("exceptions", "llvm-toolchain-19", ["libcxx/src", "libcxxabi", "libunwind"]),
        ("gmp", "gmp", []),
        ("utf8proc", "utf8proc", []),
    ]:
        _debian_source(
            name = "wasm_" + name,
            build_file = "//tools/cross:libraries/%s.BUILD" % name,
            only = only,
            package = package,
        )
