"""Compiles the files of a package as one unit.

Reading the standard and Abseil headers takes longer than compiling most of our
files, so reading them once for each package makes the build, the sanitizers and
clang-tidy about three times as quick. The price is that two files of a package
cannot use the same name, even in their anonymous namespaces.
"""

def _as_unit(rule, name, srcs, apart, system_srcs, deps, **rest):
    joined = [src for src in srcs if src.endswith(".cc") and src not in apart]
    lines = [
        '#include "%s/%s"  // NOLINT(bugprone-suspicious-include)' % (native.package_name(), src)
        for src in joined
    ]
    native.genrule(
        name = name + "_unit",
        outs = [name + "_unit.cc"],
        cmd = "cat >$@ <<'END'\n%s\nEND" % "\n".join(lines),
    )
    native.cc_library(name = name + "_files", textual_hdrs = joined)
    rule(
        name = name,
        srcs = [name + "_unit.cc"] + [src for src in srcs if src not in joined] + system_srcs,
        deps = deps + [name + "_files"],
        **rest
    )

def unit_library(name, srcs, apart = [], system_srcs = [], deps = [], **rest):
    """A cc_library whose .cc files are one unit, but for `apart` and `system_srcs`, a select."""
    _as_unit(native.cc_library, name, srcs, apart, system_srcs, deps, **rest)

def unit_test(name, srcs, deps, **rest):
    """The same for a cc_test."""
    _as_unit(native.cc_test, name, srcs, [], [], deps, **rest)
