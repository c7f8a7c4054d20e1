# shellcheck shell=bash
# What the scripts of this folder share. All chatter goes to standard error.

root=$(cd "$(dirname "$(realpath "${BASH_SOURCE[0]}")")/.." && pwd)

# Installs those of these Debian packages that are missing, and says so.
need_packages() {
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing missing packages: ${missing[*]}" >&2
  ((EUID == 0)) || as_root=(sudo)
  {
    "${as_root[@]}" apt-get update --quiet --quiet
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
      apt-get install --yes --quiet --quiet --no-install-recommends "${missing[@]}"
  } </dev/null >&2
}

need_build_packages() {
  need_packages bazel-bootstrap clang-19 esbuild libabsl-dev libasmjit-dev libcli11-dev libedit-dev \
    libgc-dev libgmp-dev libutf8proc-dev nlohmann-json3-dev node-d3-hierarchy unicode-data zlib1g-dev
}

need_test_packages() {
  need_build_packages
  need_packages libgtest-dev ncurses-base python3 time
}

# The linters and the driver of the browser: see package.json.
need_npm_packages() {
  command -v npm >/dev/null || need_packages npm
  [[ ! $root/node_modules/.installed -nt $root/package.json ]] || return 0
  echo 'Installing development tools from npm' >&2
  (cd "$root" && npm install --silent --no-audit --no-fund --no-package-lock) >&2
  touch "$root/node_modules/.installed"
}

# run_bazel COMMAND ARGUMENT...
run_bazel() {
  (cd "$root" && bazel "$1" ${FUNCLANG_CACHE:+"--disk_cache=$FUNCLANG_CACHE"} "${@:2}") </dev/null >&2
}

# Builds the command, and prints its path.
build_funclang() {
  need_build_packages || return
  [[ -e $root/bazel-bin/tools/funclang ]] ||
    echo 'Building Funclang, which takes a minute or two the first time.' >&2
  run_bazel build --ui_event_filters=-info --noshow_progress --show_result=0 //tools:funclang || return
  echo "$root/bazel-bin/tools/funclang"
}

# version_of BINARY
version_of() {
  "$1" --version | cut -d' ' -f2
}
