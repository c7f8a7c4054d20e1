"""Gathers a library, and all of ours that it depends on, into one archive."""

def _archive_impl(context):
    objects = [
        file
        for linked in context.attr.library[CcInfo].linking_context.linker_inputs.to_list()
        for library in linked.libraries
        for file in library.objects or library.pic_objects
    ]
    context.actions.run_shell(
        # With q, members of the same name from different packages are all kept.
        command = 'ar qcsD "$@"',
        arguments = [file.path for file in [context.outputs.out] + objects],
        inputs = objects,
        outputs = [context.outputs.out],
        use_default_shell_env = True,
    )

archive = rule(
    implementation = _archive_impl,
    attrs = {
        "library": attr.label(providers = [CcInfo]),
        "out": attr.output(),
    },
)
