cc_library(
    name = "library",
    srcs = ["utf8proc.c"],
    hdrs = ["utf8proc.h"],
    copts = ["-w"],
    defines = ["UTF8PROC_STATIC"],
    includes = ["."],
    textual_hdrs = ["utf8proc_data.c"],
    visibility = ["//visibility:public"],
)
