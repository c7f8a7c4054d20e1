"""Compiler options that the collector needs."""

# For code whose frames are on the native stack while a program runs. The
# collector scans them, and would take an old word in a local's unused bytes for
# a pointer. One such word can keep a whole stream alive.
CLEARED_LOCALS = ["-ftrivial-auto-var-init=zero"]
