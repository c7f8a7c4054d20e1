"""Stand-ins for the repositories that Bazel would otherwise download."""

def _files_impl(context):
    for path, text in context.attr.files.items():
        context.file(path, text)

_files = repository_rule(
    implementation = _files_impl,
    attrs = {"files": attr.string_dict()},
)

def _forward_to_native(rules):
    return "".join([
        "def {0}(**kwargs):\n    native.{0}(**kwargs)\n".format(rule)
        for rule in rules
    ])

# buildifier: disable=unnamed-macro
def offline_repositories():
    """Declares rules_cc, rules_java and remote_coverage_tools locally."""
    _files(name = "rules_cc", files = {
        "cc/BUILD": "",
        "cc/defs.bzl": _forward_to_native(
            ["cc_binary", "cc_library", "cc_test", "cc_toolchain", "cc_toolchain_suite"],
        ),
    })
    _files(name = "rules_java", files = {
        "java/BUILD": "",
        "java/defs.bzl": _forward_to_native(
            ["java_binary", "java_import", "java_library", "java_runtime", "java_toolchain"],
        ),
    })
    _files(name = "remote_coverage_tools", files = {
        "BUILD": "".join([
            "filegroup(name = '{}', visibility = ['//visibility:public'])\n".format(name)
            for name in ["coverage_report_generator", "lcov_merger"]
        ]),
    })
