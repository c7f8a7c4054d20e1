"""Runs write_index.cc on the files of stdlib/."""

def _library_index_impl(context):
    arguments = [context.outputs.out.path]
    for file in context.files.srcs:
        # The name within stdlib/ is the same from whichever workspace we are built.
        arguments += [file.owner.name, file.path]
    context.actions.run(
        executable = context.executable.writer or context.executable.host_writer,
        arguments = arguments,
        inputs = context.files.srcs,
        outputs = [context.outputs.out],
        env = {"ASAN_OPTIONS": "detect_leaks=0"},
    )

library_index = rule(
    implementation = _library_index_impl,
    attrs = {
        # For a program that cannot run here.
        "host_writer": attr.label(executable = True, cfg = "exec"),
        "out": attr.output(),
        "srcs": attr.label_list(allow_files = True),
        # Built as the program is, so that the reader is not compiled twice.
        "writer": attr.label(executable = True, cfg = "target"),
    },
)
