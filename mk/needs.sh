#!/bin/sh
# Usage: needs.sh check|install GROUP...
# Finds which Debian packages the groups lack, by looking for their headers and programs, so that
# ones from elsewhere count too. `check` names them and fails; `install` installs them with apt.
set -eu

mode=$1
shift
cc=${CC:-cc}
missing=
PATH=$PATH:/usr/sbin

program() {
    command -v "$2" >/dev/null 2>&1 || missing="$missing $1"
}

# header PACKAGE HEADER...: any one of the headers will do.
header() {
    package=$1
    shift
    for name; do
        # shellcheck disable=SC2086 # These hold several words.
        if printf '#if !__has_include(<%s>)\n#error\n#endif\n' "$name" |
            $cc ${CPPFLAGS-} ${CFLAGS-} -E -x c - >/dev/null 2>&1; then
            return
        fi
    done
    missing="$missing $package"
}

# library PACKAGE PATH: a driver that is loaded at run time, by its path in a folder of libraries.
library() {
    for path in /usr/lib/*/"$2" /usr/lib*/"$2"; do
        [ ! -e "$path" ] || return 0
    done
    missing="$missing $1"
}

is_clang() {
    $cc --version 2>/dev/null | grep -q clang
}

survey() {
    missing=
    for group; do
        case $group in
        build)
            program gcc "${cc%% *}"
            program binutils "${AR:-ar}"
            header libc6-dev stdio.h
            if is_clang; then header libomp-dev omp.h; fi
            header libembree-dev embree4/rtcore.h embree3/rtcore.h
            header libassimp-dev assimp/cimport.h
            header libtinyexr-dev tinyexr.h
            program pkg-config pkg-config
            pkg-config --exists OpenEXR 2>/dev/null || missing="$missing libopenexr-dev"
            header libstb-dev stb/stb_image.h
            header libpng-dev png.h
            header libtiff-dev tiffio.h
            header zlib1g-dev zlib.h
            header libjansson-dev jansson.h
            ;;
        player)
            header libglfw3-dev GLFW/glfw3.h
            header libepoxy-dev epoxy/egl.h
            ;;
        display)
            library libegl-mesa0 libEGL_mesa.so.0
            library libgl1-mesa-dri dri/swrast_dri.so
            ;;
        test)
            program xvfb Xvfb
            program xdotool xdotool
            program netpbm xwdtopnm
            library libglx-mesa0 libGLX_mesa.so.0
            header libcmocka-dev cmocka.h
            program bats bats
            program jq jq
            program openimageio-tools oiiotool
            program assimp-utils assimp
            program bsdutils script
            program openexr exrenvmap
            program libfilament-tools cmgen
            program npm npm
            program python3 /usr/bin/python3
            [ -e /usr/share/i18n/locales/de_DE ] || missing="$missing locales"
            ;;
        peer)
            program g++ "${CXX:-g++}"
            header libosd-dev opensubdiv/version.h
            ;;
        fuzz)
            program clang clang
            find /usr/lib/llvm-*/ -name 'libclang_rt.fuzzer-*' 2>/dev/null | grep -q . || missing="$missing libclang-rt-dev"
            find /usr/lib/llvm-*/ -name omp.h 2>/dev/null | grep -q . || missing="$missing libomp-dev"
            ;;
        deb)
            program dpkg-dev dpkg-shlibdeps
            ;;
        lintian)
            program lintian lintian
            program git git
            ;;
        slurm)
            program slurmctld slurmctld
            program slurmd slurmd
            program slurm-client sbatch
            program munge munged
            ;;
        three)
            program chromium chromium
            ;;
        lint)
            program clang-format clang-format
            program clang-tidy clang-tidy
            program shellcheck shellcheck
            program mandoc mandoc
            program glslang-tools glslangValidator
            program flake8 flake8
            program mypy mypy
            clang-tidy --version >/dev/null 2>&1 &&
                find /usr/lib/llvm-*/ -name omp.h 2>/dev/null | grep -q . ||
                missing="$missing libomp-dev"
            /usr/bin/python3 -c 'import numpy' 2>/dev/null || missing="$missing python3-numpy"
            ;;
        bench)
            program blender blender
            program libfilament-tools cmgen
            program openimageio-tools oiiotool
            program time /usr/bin/time
            /usr/bin/python3 -c 'import numpy' 2>/dev/null || missing="$missing python3-numpy"
            ;;
        esac
    done
}

survey "$@"
[ -n "$missing" ] || exit 0

if [ "$mode" = install ] && command -v apt-get >/dev/null 2>&1; then
    sudo=
    [ "$(id -u)" = 0 ] || sudo=sudo
    echo "Installing with ${sudo:+sudo }apt-get:$missing"
    $sudo apt-get update -qq || echo "Going on with the package lists as they are." >&2
    # shellcheck disable=SC2086
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends $missing
    survey "$@"
    [ -n "$missing" ] || exit 0
fi

echo "Missing, by their Debian and Ubuntu names:$missing" >&2
[ "$mode" = install ] || echo "Install them, or run 'make demo' or 'make test', which do." >&2
exit 1
