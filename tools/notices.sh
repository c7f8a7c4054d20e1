# shellcheck shell=bash
# shellcheck disable=SC2154  # root and version are set by common.sh.
# The notices that must go with the program wherever it is handed out.

# Every build has something of these Debian packages.
always_built_in=(libcli11-dev nlohmann-json3-dev node-d3-hierarchy unicode-data)

# All that the static program has something of.
built_in_packages() {
  local archive
  printf '%s\n' "${always_built_in[@]}" libabsl-dev libbsd-dev libc6-dev libedit-dev libgc-dev \
    libgmp-dev libmd-dev libncurses-dev libutf8proc-dev zlib1g-dev
  ! has_native_code || echo libasmjit-dev
  # These have the compiler's version in their names.
  for archive in libgcc.a libstdc++.a; do
    dpkg-query --search "$(realpath "$("$(find_clang)" -print-file-name=$archive)")" | cut -d: -f1
  done
}

# copy_terms FOLDER PACKAGE...: also prints a row of the table for each.
copy_terms() {
  local package
  for package in "${@:2}"; do
    install -D --mode=644 "/usr/share/doc/$package/copyright" "$1/licenses/$package"
  done
  dpkg-query --show --showformat='  ${Package;-28}${source:Package} ${source:Version}\n' "${@:2}"
}

# write_notices FOLDER TEMPLATE TABLE SOURCES
write_notices() {
  local text
  # Version 3 of the LGPL is written as additions to the GPL.
  for text in GPL-3 $(grep -rhoP '(?<=/common-licenses/)[\w.+-]*\w' "$1/licenses" | sort -u); do
    [[ ! -e /usr/share/common-licenses/$text ]] ||
      install -D --mode=644 "/usr/share/common-licenses/$text" "$1/licenses/common/$text"
  done
  text=$(cat "$root/tools/NOTICES.in" "$2")
  text=${text/@VERSION@/$version}
  text=${text/@PACKAGES@/$(sort -u <<<"$3")}
  install -D --mode=644 /dev/stdin "$1/NOTICES" <<<"${text/@SOURCES@/$4}"
}

# install_notices FOLDER
install_notices() {
  local packages table sources
  if ! has_apt; then
    echo "Only Debian's packages say whose work is built in, so no NOTICES is installed." >&2
    return
  fi
  mapfile -t packages < <(built_in_packages)
  table=$(copy_terms "$1" "${packages[@]}")
  sources=$(dpkg-query --show --showformat='  apt-get source ${source:Package}=${source:Version}\n' \
    libgmp-dev libc6-dev | sort -u)
  write_notices "$1" "$root/tools/debian/NOTICES.in" "$table" "$sources"
}

# install_wasm_notices FOLDER
install_wasm_notices() {
  local external library name origin table
  external=$(cd "$root" && bazel info output_base)/external
  table=$(copy_terms "$1" "${always_built_in[@]}" libc++-19-dev-wasm32 libclang-rt-19-dev-wasm32 wasi-libc)
  for library in "$root"/tools/cross/libraries/*.BUILD; do
    library=$external/wasm_$(basename "$library" .BUILD)
    read -r name origin <"$library/ORIGIN"
    install -D --mode=644 "$library/debian/copyright" "$1/licenses/$name"
    table+=$(printf '\n  %-28s%s %s' "$name" "$name" "$origin")
  done
  write_notices "$1" "$root/tools/node/NOTICES.in" "$table" \
    "  apt-get source $(tr ' ' = <"$external/wasm_gmp/ORIGIN")"
}
