# Abseil's strings, formatting, hashing and tables. The rest wants threads.

cc_library(
    name = "library",
    srcs = [
        "absl/base/internal/raw_logging.cc",
        "absl/base/internal/throw_delegate.cc",
        "absl/container/internal/raw_hash_set.cc",
        "absl/numeric/int128.cc",
    ] + glob(
        [
            "absl/hash/internal/*.cc",
            "absl/strings/**/*.cc",
        ],
        exclude = [
            "**/*benchmark*",
            "**/*fuzz*",
            "**/*test*",
            "**/cord*",
            "**/print_hash_of.cc",
        ],
    ),
    hdrs = glob([
        "absl/**/*.h",
        "absl/**/*.inc",
    ]),
    copts = ["-w"],
    includes = ["."],
    visibility = ["//visibility:public"],
)
