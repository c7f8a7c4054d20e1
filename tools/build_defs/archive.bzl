"""Gathers a library, and all of ours that it depends on, into one archive."""

def _objects_of(target):
    return [
        file
        for linked in target[CcInfo].linking_context.linker_inputs.to_list()
        for library in linked.libraries
        for file in library.objects or library.pic_objects
    ]

def _archive_impl(context):
    left_out = _objects_of(context.attr.without) if context.attr.without else []
    objects = [file for file in _objects_of(context.attr.library) if file not in left_out]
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
        "without": attr.label(providers = [CcInfo], doc = "What another archive has."),
    },
)
