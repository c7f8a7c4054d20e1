#!/usr/bin/env bash
# Unpacks one of Debian's source packages here: fetch_source.sh PACKAGE [FOLDER...]
# It asks the mirrors that apt already uses, and changes nothing of the system's.
# Beside the source it leaves debian/copyright, and its name and version in ORIGIN.
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir -p "$scratch/lists/partial"
private=(--quiet --quiet -o "Dir::State::Lists=$scratch/lists" -o "Dir::Cache=$scratch"
  -o "APT::Sandbox::User=$(id -un)")
# Each mirror says whose it is. Somebody else's may fail, and does not matter.
apt-get "${private[@]}" update || true
# shellcheck disable=SC2016  # The fields are apt's.
apt-get "${private[@]}" indextargets 'Origin: Debian' 'Component: main' --format \
  'deb-src [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $(REPO_URI) $(RELEASE) main' |
  sort -u >"$scratch/sources.list"
[[ -s $scratch/sources.list ]] || { echo "None of apt's sources is a mirror of Debian." >&2 && exit 1; }
apt=(apt-get "${private[@]}" -o Dir::Etc::SourceParts=- -o "Dir::Etc::SourceList=$scratch/sources.list")
"${apt[@]}" update
(cd "$scratch" && "${apt[@]}" source --download-only "$1")

if (($# == 1)); then
  dpkg-source --no-check --no-copy --extract "$scratch"/*.dsc "$scratch/source"
  # Bazel would take a folder with one of these for a package of its own.
  find "$scratch/source" \( -name BUILD.bazel -o -name BUILD -o -name WORKSPACE \) -type f -delete
  mv "$scratch"/source/* .
else
  # All of it would take gigabytes. Debian's patches are left out with the rest.
  folders=("${@:2}")
  tar --extract --file "$scratch"/*.orig.tar.xz --strip-components=1 --wildcards \
    --no-wildcards-match-slash "${folders[@]/#/*/}"
  tar --extract --file "$scratch"/*.debian.tar.xz debian/copyright
fi
echo "$1 $(sed -n 's/^Version: //p' "$scratch"/*.dsc | head -n 1)" >ORIGIN
