workspace(name = "funclang")

load("//tools/build_defs:offline.bzl", "offline_repositories")

offline_repositories()
