#!/usr/bin/env bash
# Prints a linker script for libraries that pkg-config knows:
# link_script.sh FLAGS_IF_IT_DOES_NOT PACKAGE...
set -euo pipefail

flags=$1
shift
if [[ -z $flags ]] || pkg-config --exists "$@"; then
  flags=$(pkg-config --static --libs-only-L --libs-only-l "$@")
fi
folder=$(pkg-config --variable=libdir bdw-gc)

inputs=()
for flag in $flags; do
  name=${flag:2}
  if [[ $flag == -L* ]]; then
    echo "SEARCH_DIR(\"$name\")"
    folder=$name
  # The C library's own parts must be linked in the same way as the rest of it.
  elif [[ -e $folder/lib$name.a && ! $name =~ ^(c|dl|m|pthread|rt)$ ]]; then
    inputs+=("lib$name.a")
  else
    inputs+=("$flag")
  fi
done
echo "GROUP(AS_NEEDED(${inputs[*]}))"
