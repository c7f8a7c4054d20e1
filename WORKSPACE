workspace(name = "funclang")

load("//tools/build_defs:offline.bzl", "offline_repositories")
load("//tools/cross:sources.bzl", "wasm_sources")

offline_repositories()

wasm_sources()
