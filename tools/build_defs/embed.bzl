"""Builds text files into the program."""

def embed_files(name, srcs, out):
    """Writes `{"path", R"(text)"},` for each file, to include in an array.

    Args:
      name: the target's name.
      srcs: the text files.
      out: the file to write.
    """
    native.genrule(
        name = name,
        srcs = srcs,
        outs = [out],
        cmd = """
for file in $(SRCS); do
  printf '{"%s", R"embedded(' "$$file"
  cat "$$file"
  printf ')embedded"},\\n'
done > $@
""",
    )
