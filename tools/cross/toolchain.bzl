"""Describes clang to Bazel as a compiler for another kind of machine."""

load("@bazel_tools//tools/build_defs/cc:action_names.bzl", "ACTION_NAMES")
load("@bazel_tools//tools/cpp:cc_toolchain_config_lib.bzl", "feature", "flag_group", "flag_set", "tool_path")

_COMPILING = [ACTION_NAMES.c_compile, ACTION_NAMES.cpp_compile]
_LINKING = [ACTION_NAMES.cpp_link_executable]
_SYSTEM_HEADERS = ["/usr/include", "/usr/lib/clang", "/usr/lib/llvm-19", "/usr/local/include"]
_UNUSED_TOOLS = ["cpp", "gcov", "ld", "nm", "objdump", "strip"]

def _flags(actions, flags):
    return flag_set(actions = actions, flag_groups = [flag_group(flags = flags)])

def _config_impl(context):
    target = ["--target=" + context.attr.triple, "-no-canonical-prefixes"]
    target += ["--sysroot=" + folder for folder in context.attr.sysroots]
    plugins = ["-fpass-plugin=" + file.path for file in context.files.plugins]
    optimized = ["-O2", "-DNDEBUG", "-ffunction-sections", "-fdata-sections"]
    return cc_common.create_cc_toolchain_config_info(
        ctx = context,
        toolchain_identifier = context.attr.triple,
        host_system_name = "local",
        target_system_name = context.attr.triple,
        target_cpu = context.attr.triple.split("-")[0],
        target_libc = "unknown",
        compiler = "clang",
        abi_version = "unknown",
        abi_libc_version = "unknown",
        # Bazel watches no header in these, so none may contain the checkout.
        cxx_builtin_include_directories = _SYSTEM_HEADERS + context.attr.sysroots,
        tool_paths = [
            tool_path(name = "gcc", path = "/usr/lib/llvm-19/bin/clang"),
            tool_path(name = "ar", path = "/usr/lib/llvm-19/bin/llvm-ar"),
        ] + [tool_path(name = name, path = "/bin/false") for name in _UNUSED_TOOLS],
        features = [feature(name = "target", enabled = True, flag_sets = [
            _flags(_COMPILING, target + optimized + context.attr.copts),
            _flags([ACTION_NAMES.cpp_compile], ["-std=c++20"] + plugins),
            _flags(_LINKING, ["--driver-mode=g++"] + target + context.attr.linkopts),
        ])],
    )

_config = rule(
    implementation = _config_impl,
    attrs = {
        "copts": attr.string_list(),
        "linkopts": attr.string_list(),
        "plugins": attr.label_list(allow_files = True, cfg = "exec"),
        "sysroots": attr.string_list(doc = "At most one."),
        "triple": attr.string(),
    },
    provides = [CcToolchainConfigInfo],
)

def cross_toolchain(name, plugins = [], headers = [], **config):
    """Declares a cc_toolchain.

    Args:
      name: the target's name.
      plugins: passes that clang runs on all C++.
      headers: those that `copts` make visible.
      **config: the target's `triple` and `sysroots`, and its `copts` and `linkopts`.
    """
    _config(name = name + "_config", plugins = plugins, tags = ["manual"], **config)
    native.filegroup(name = name + "_inputs", srcs = plugins + headers, tags = ["manual"])
    native.filegroup(name = name + "_nothing")
    native.cc_toolchain(
        name = name,
        all_files = name + "_inputs",
        compiler_files = name + "_inputs",
        tags = ["manual"],
        toolchain_config = name + "_config",
        **{use + "_files": name + "_nothing" for use in ["dwp", "linker", "objcopy", "strip"]}
    )
