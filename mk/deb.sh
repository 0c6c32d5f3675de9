#!/bin/sh
# Usage: deb.sh FOLDER VERSION DESTINATION
# Packs FOLDER/debian/bake, an installed tree. FOLDER/lazy is a program that links the libraries that
# the tools load when they need them. Run it from the top of the tree.
set -eu
umask 022
version=$2
destination=$3
maintainer="${DEBFULLNAME:-The bake authors} <${DEBEMAIL:-nobody@example.org}>"
export SOURCE_DATE_EPOCH="${SOURCE_DATE_EPOCH:-$(git log -1 --format=%ct 2>/dev/null || date +%s)}"
root=$1/debian/bake
docs=$root/usr/share/doc/bake

install -d "$root/DEBIAN" "$docs"
install -m 644 LICENSE "$docs/copyright"
install -m 644 README.md docs/*.md "$docs"
printf 'bake (%s) unstable; urgency=medium\n\n  * Version %s.\n\n -- %s  %s\n' "$version" "$version" \
    "$maintainer" "$(date -Ru -d "@$SOURCE_DATE_EPOCH")" >"$docs/changelog"
cd "$1"
gzip -9n "$docs/changelog" "$root"/usr/share/man/*/*
strip --strip-unneeded -R .comment -R .note "$root"/usr/bin/* "$root"/usr/lib/*/libbake.so.*
strip --strip-debug -R .comment -D "$root"/usr/lib/*/libbake.a

soname=$(basename "$root"/usr/lib/*/libbake.so.*)
echo "libbake ${soname##*.} bake (>= $version)" >"$root/DEBIAN/shlibs"
echo "activate-noawait ldconfig" >"$root/DEBIAN/triggers"
printf 'Source: bake\n\nPackage: bake\nArchitecture: any\n' >debian/control
libraries=$(dpkg-shlibdeps --warnings=0 -O lazy "$root"/usr/bin/* "$root"/usr/lib/*/"$soname")

# libepoxy loads EGL and OpenGL by itself.
cat >"$root/DEBIAN/control" <<END
Package: bake
Version: $version
Architecture: $(dpkg --print-architecture)
Maintainer: $maintainer
Installed-Size: $(du -sk --apparent-size "$root/usr" | cut -f1)
Depends: ${libraries#*=}, libegl1, libgl1
Recommends: make
Suggests: slurm-client, pkg-config, libembree-dev, libjansson-dev, zlib1g-dev
Section: graphics
Priority: optional
Description: precomputes what real-time renderers look up
 Command-line tools for ambient occlusion, bent normals, filtered cube maps,
 hair tables, surround maps and Catmull-Clark cages; a player that shows and
 verifies them; and the C library that they are built on.
END
(cd "$root" && find usr -type f | LC_ALL=C sort | xargs md5sum >DEBIAN/md5sums)
dpkg-deb --root-owner-group --build "$root" "$destination"
