# shellcheck shell=bash
# shellcheck disable=SC2154  # root is set by common.sh.
# The notices that must go with the program wherever it is handed out.

# The Debian packages that the static program has something of.
built_in_packages() {
  local archive
  printf '%s\n' libabsl-dev libasmjit-dev libbsd-dev libc6-dev libcli11-dev libedit-dev libgc-dev \
    libgmp-dev libmd-dev libncurses-dev libutf8proc-dev nlohmann-json3-dev node-d3-hierarchy \
    unicode-data zlib1g-dev
  # These have the compiler's version in their names.
  for archive in libgcc.a libstdc++.a; do
    dpkg-query --search "$(realpath "$(clang-19 -print-file-name=$archive)")" | cut -d: -f1
  done
}

# install_notices FOLDER VERSION
install_notices() {
  local package packages text table sources
  mapfile -t packages < <(built_in_packages)
  for package in "${packages[@]}"; do
    install -D --mode=644 "/usr/share/doc/$package/copyright" "$1/licenses/$package"
  done
  # Version 3 of the LGPL is written as additions to the GPL.
  for text in GPL-3 $(grep -rhoP '(?<=/common-licenses/)[\w.+-]*\w' "$1/licenses" | sort -u); do
    [[ ! -e /usr/share/common-licenses/$text ]] ||
      install -D --mode=644 "/usr/share/common-licenses/$text" "$1/licenses/common/$text"
  done
  table=$(dpkg-query --show --showformat='  ${Package;-22}${source:Package} ${source:Version}\n' \
    "${packages[@]}" | sort -u)
  sources=$(dpkg-query --show --showformat='  apt-get source ${source:Package}=${source:Version}\n' \
    libgmp-dev libc6-dev | sort -u)
  text=$(<"$root/tools/NOTICES.in")
  text=${text/@VERSION@/$2}
  text=${text/@PACKAGES@/$table}
  install -D --mode=644 /dev/stdin "$1/NOTICES" <<<"${text/@SOURCES@/$sources}"
}
