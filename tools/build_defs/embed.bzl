"""Builds a text file into the program."""

def embed_file(name, src, out):
    """Writes the file as a string literal of C++, to be included.

    Args:
      name: the target's name.
      src: the text file.
      out: the file to write.
    """
    native.genrule(
        name = name,
        srcs = [src],
        outs = [out],
        cmd = """(printf 'R"embedded('; cat $<; printf ')embedded"\\n') > $@""",
    )
