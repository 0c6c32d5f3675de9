#!/bin/sh
# Usage: soname.sh CC-AND-FLAGS... -lNAME
# Prints the name by which the loader finds the last of these libraries.
set -eu
probe=$(mktemp)
trap 'rm -f "$probe"' EXIT
cc=$1
shift
for library; do :; done
echo 'int main(void) { return 0; }' | "$cc" -x c - -x none -o "$probe" -Wl,--no-as-needed "$@"
readelf -d "$probe" 2>/dev/null | sed -n "s/.*\[\(lib${library#-l}[.-].*\)\]/\1/p" | head -n 1
