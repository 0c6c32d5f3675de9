#!/usr/bin/env bats
# What is committed, installed from a clone and from its package. The clone is gone before any test.
# shellcheck disable=SC2317 # in_each calls the checks.
load ../cli/helpers
load ../cli/samples

setup_file() {
    PLACE=$(mktemp -d)
    export PLACE
    git clone -q "file://$ROOT" "$PLACE/clone"
    project_make() {
        env -u MAKEFLAGS make -s -C "$PLACE/clone" -j"$(nproc)" "$@"
    }
    project_make install PREFIX="$PLACE/prefix"
    project_make deb
    mv "$PLACE"/clone/build/bake_*.deb "$PLACE/bake.deb"
    dpkg-deb -x "$PLACE/bake.deb" "$PLACE/package"
    project_make install DESTDIR="$PLACE/my stage" PREFIX=/opt/bake
    find "$PLACE/my stage" ! -type d >"$PLACE/installed"
    project_make uninstall DESTDIR="$PLACE/my stage" PREFIX=/opt/bake
    rm -rf "$PLACE/clone"
}

teardown_file() {
    rm -rf "$PLACE"
}

# in_each FUNCTION: calls it for each installation, with only that one to be found.
in_each() {
    for prefix in "$PLACE/prefix" "$PLACE/package/usr"; do
        local libdir
        libdir=$(dirname "$(find "$prefix" -name libbake.so)")
        mkdir "${prefix##*/}" && cp corner.obj "${prefix##*/}" && cd "${prefix##*/}" || return
        PATH=$prefix/bin:/usr/bin:/bin LD_LIBRARY_PATH=$libdir PKG_CONFIG_PATH=$libdir/pkgconfig \
            PKG_CONFIG_SYSROOT_DIR=$([[ $prefix != */usr ]] || echo "$PLACE/package") "$1"
        cd ..
    done
}

@test "the tools and the player run" {
    check() {
        for tool in "$ROOT"/tools/bake-*.c; do
            exits 0 " 0." "$(basename "$tool" .c)" --version
            [[ $(echo "$prefix/share/man/man1/$(basename "$tool" .c)".1*) != *'*' ]]
        done
        floor_map -o ao.png
        assimp export corner.obj corner.stl && bake-ao corner.stl -o v.ply
        bake-play corner.obj --select floor ao.png --size 33 --camera 0,90 --verify -q --screenshot shot.exr \
            --shaders "$prefix/share/bake/shaders"
        texel shot.exr 16 16 0.25 0.25 0.25
    }
    in_each check
}

@test "the example in libbake(3) builds with pkg-config, shared and static" {
    check() {
        zcat -f "$prefix"/share/man/man3/libbake.3* | sed -n '/^#include/,/^}/{s/\\e/\\/;p}' >wall.c
        read -ra flags < <(pkg-config --cflags --libs bake)
        cc -Wall -Werror wall.c "${flags[@]}" -o shared
        [[ $(./shared) == 0.50 && $(readelf -d shared) == *'[libbake.so.1]'* ]]
        read -ra flags < <(pkg-config --cflags --libs --static bake | sed 's/-lbake/-l:libbake.a/')
        cc wall.c "${flags[@]}" -o static
        [[ $(./static) == 0.50 && $(readelf -d static) != *libbake* ]]
    }
    in_each check
}

@test "the samples bake a GLB through the installed library, from C and from Python" {
    check() {
        read -ra flags < <(pkg-config --cflags --libs bake)
        cc -Wall -Werror "$ROOT/samples/library/bake_glb.c" "${flags[@]}" -o shared
        sample_bakes ./shared
        read -ra flags < <(pkg-config --cflags --libs --static bake | sed 's/-lbake/-l:libbake.a/')
        cc "$ROOT/samples/library/bake_glb.c" "${flags[@]}" -o static
        sample_bakes ./static
        sample_bakes python3 -B "$ROOT/samples/library/bake_glb.py"
    }
    in_each check
}

@test "each header stands alone as C and as C++, and only their functions are exported" {
    check() {
        for header in "$prefix"/include/bake/*.h; do
            cc -std=c99 -Wall -Wextra -Wpedantic -Werror -fsyntax-only -I"$prefix/include" "$header"
            c++ -std=c++11 -Wall -Wextra -Wpedantic -Werror -fsyntax-only -I"$prefix/include" -x c++ "$header"
        done
        LC_ALL=C sort "$ROOT"/test/frozen/symbols* >symbols
        nm -D --defined-only -j "$libdir/libbake.so" | LC_ALL=C sort | diff - symbols
        nm -g --defined-only -j "$libdir/libbake.a" | grep . | grep -v : | LC_ALL=C sort | diff - symbols
        { echo '#include <bake/bake.h>' && sed 's/.*/auto p& = \&&;/' symbols && echo 'int main() {}'; } >all.cpp
        c++ -I"$prefix/include" all.cpp -L"$libdir" -lbake
    }
    in_each check
}

@test "bake.mk finds its tools, and the shell completes options" {
    check() {
        # shellcheck disable=SC2016
        printf 'include bake.mk\n$(call bake,ao,%%.obj,-o baked/%%.ply)\n' >Makefile
        env -u MAKEFLAGS PATH=/usr/bin:/bin make -I "$prefix/include"
        holds baked/corner.ply '.kind == "vertex-occlusion"'
        # shellcheck disable=SC1091
        . "$prefix/share/bash-completion/completions/bake-ao"
        for tool in "$prefix"/bin/*; do
            complete -p "${tool##*/}"
        done
        _bake bake-ao --high- corner.obj && [[ ${COMPREPLY[*]} == "--high-cage --high-distance" ]]
        _bake bake-cube f --curve && [[ ${COMPREPLY[*]} == filament ]]
    }
    in_each check
}

@test "uninstall leaves no file" {
    grep -F "/my stage/opt/bake/bin/bake-play" "$PLACE/installed"
    [[ -z $(find "$PLACE/my stage" ! -type d) ]]
}

@test "the package has no lintian errors, and depends on every library that the tools load" {
    lintian --allow-root --fail-on error "$PLACE/bake.deb"
    apt-get install --simulate "$PLACE/bake.deb"
    local depends
    depends=", $(dpkg-deb -f "$PLACE/bake.deb" Depends),"
    for library in $(strings "$PLACE"/package/usr/bin/* | grep -xE 'lib[A-Za-z0-9_+-]+\.so[.0-9]*' | sort -u); do
        package=$(dpkg -S "*-linux-*/$library" | cut -d: -f1 | head -n 1)
        echo "$library is in $package"
        [[ $depends == *", $package"[\ ,]* ]]
    done
}
