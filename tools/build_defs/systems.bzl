"""What differs from one system to another."""

def by_system(linux = [], wasm = []):
    """Selects one of two lists."""
    return select({"//tools/build_defs:wasm": wasm, "//conditions:default": linux})

def system_library(name, packages, wasm = [], otherwise = "", **rest):
    """A library that pkg-config finds on Linux.

    Its static archives are used where there are any, for a quicker start.

    Args:
      name: the target's name.
      packages: what pkg-config calls it.
      wasm: the targets that stand for it in WebAssembly.
      otherwise: its flags for the linker, if pkg-config may not know it.
      **rest: for the cc_library.
    """
    script = name + ".ld"
    native.genrule(
        name = name + "_script",
        srcs = ["link_script.sh"],
        outs = [script],
        cmd = "$< '%s' %s >$@" % (otherwise, " ".join(packages)),
        # The answer is this machine's.
        tags = ["manual", "no-cache"],
        testonly = rest.get("testonly", False),
    )
    native.cc_library(
        name = name,
        linkopts = by_system(linux = ["$(location %s)" % script]),
        deps = by_system(linux = [script], wasm = wasm),
        **rest
    )
