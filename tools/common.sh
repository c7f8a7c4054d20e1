# shellcheck shell=bash
# What the scripts of this folder share. All chatter goes to standard error.

root=$(cd "$(dirname "$(realpath "${BASH_SOURCE[0]}")")/.." && pwd)
# shellcheck disable=SC2034  # For the scripts that package it.
version=$(sed -n 's/.* kVersion = "\(.*\)";/\1/p' "$root/tools/command/flags.h")

# Runs a command, and shows what it printed only if it fails.
quietly() {
  local log status=0
  log=$(mktemp)
  "$@" </dev/null >"$log" 2>&1 || status=$?
  ((status == 0)) || tail -n 40 "$log" >&2
  rm -f "$log"
  return $status
}

has_apt() { command -v apt-get >/dev/null; }
has_native_code() { [[ $(uname -m) == x86_64 ]]; }

# Installs those of these Debian packages that are missing, and says so. With no
# apt it cannot tell, and need_build_packages looks for what matters most.
need_packages() {
  local package missing=() as_root=()
  has_apt || return 0
  for package in "$@"; do
    [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing missing packages: ${missing[*]}" >&2
  # It asks for a password now, while that can be seen.
  ((EUID == 0)) || { as_root=(sudo) && sudo true; } || return
  quietly "${as_root[@]}" apt-get update &&
    quietly "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
      apt-get install --yes --no-install-recommends "${missing[@]}"
}

# Prints the name of a clang of version 19 or later: $CC if that is one.
find_clang() {
  local name major
  for name in "${CC:-clang-19}" clang-19 clang clang-{20..30}; do
    major=$("$name" -E -P -x c - <<<__clang_major__ 2>/dev/null) || continue
    [[ $major =~ ^[0-9]+$ ]] && ((major >= 19)) && echo "$name" && return
  done
  return 1
}

# For a system with no apt: names what the build needs and does not find.
check_build_needs() {
  local name missing=()
  find_clang >/dev/null || missing+=('clang, version 19 or later')
  for name in bazel esbuild pkg-config; do
    command -v $name >/dev/null || missing+=("the command $name")
  done
  for name in absl_strings bdw-gc CLI11 gmpxx libedit libmd libutf8proc nlohmann_json zlib; do
    pkg-config --exists $name 2>/dev/null || missing+=("the library that pkg-config calls $name")
  done
  ! has_native_code || [[ -d /usr/include/asmjit ]] || missing+=('the library AsmJit')
  [[ -d /usr/share/unicode ]] || missing+=("Unicode's data files, in /usr/share/unicode")
  [[ -d /usr/share/nodejs/d3-hierarchy ]] || missing+=('d3-hierarchy 1, in /usr/share/nodejs')
  ((${#missing[@]} > 0)) || return 0
  echo 'There is no apt here to install with. Building Funclang also needs:' >&2
  printf '  %s\n' "${missing[@]}" >&2
  echo 'Each library must have its static archive. The Node command needs none of this: see the README.' >&2
  return 1
}

need_build_packages() {
  local packages=(bazel-bootstrap esbuild libabsl-dev libcli11-dev libedit-dev libgc-dev libgmp-dev
    libutf8proc-dev nlohmann-json3-dev node-d3-hierarchy pkgconf unicode-data zlib1g-dev)
  has_apt || { check_build_needs; return; }
  find_clang >/dev/null || packages+=(clang-19)
  ! has_native_code || packages+=(libasmjit-dev)
  need_packages "${packages[@]}"
}

need_test_packages() {
  need_build_packages
  need_packages libgtest-dev ncurses-base python3 time
}

need_cross_packages() {
  need_build_packages
  need_packages clang-19 debian-archive-keyring lld-19 llvm-19
}

need_wasm_packages() {
  need_cross_packages
  need_packages dpkg-dev libc++-19-dev-wasm32 libc++abi-19-dev-wasm32 libclang-rt-19-dev-wasm32 \
    llvm-19-dev wasi-libc
}

# Debian 12's own Node is too old for WebAssembly's tail calls.
need_node() {
  command -v npm >/dev/null || need_packages npm
  (($(node --print 'parseInt(process.versions.node)') < 20)) || return 0
  need_npm_packages
  [[ -x $root/node_modules/node/bin/node ]] ||
    (cd "$root" && npm install --silent --no-save --no-audit --no-fund --no-package-lock node@20) >&2
  PATH=$root/node_modules/node/bin:$PATH
}

# copy_checkout FOLDER: the files as they are now, committed or not.
copy_checkout() {
  mkdir -p "$1"
  (cd "$root" && git ls-files -z --cached --others --exclude-standard |
    tar --null --files-from=- --ignore-failed-read -cf -) | tar -xf - -C "$1"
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
# In CI, a warning is an error.
run_bazel() {
  (cd "$root" && bazel "$1" "--repo_env=CC=$(find_clang)" ${CI:+--config=strict} \
    ${FUNCLANG_CACHE:+"--disk_cache=$FUNCLANG_CACHE"} "${@:2}") </dev/null >&2
}

# build ARGUMENT...
build() {
  quietly run_bazel build "$@"
}

# Builds the command, and prints its path.
build_funclang() {
  need_build_packages || return
  [[ -e $root/bazel-bin/tools/funclang ]] ||
    echo 'Building Funclang, which takes two or three minutes the first time.' >&2
  build //tools:funclang || return
  echo "$root/bazel-bin/tools/funclang"
}

# add_up LOG BROKEN: prints the sum of the counts of tests, and fails if any did.
add_up() {
  awk -v broken="$2" '
    /^[0-9]+ passed, [0-9]+ failed$/ { passed += $1; failed += $3 }
    /^\[  PASSED  \] [0-9]+ test/ { passed += $4 }
    /^\[  FAILED  \] [0-9]+ test/ { failed += $4 }
    END {
      if (failed < broken) failed = broken
      printf "%d passed, %d failed\n", passed, failed
      exit failed > 0
    }' "$1"
}
