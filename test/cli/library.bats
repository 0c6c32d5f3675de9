#!/usr/bin/env bats
# The shared library as other programs meet it, and the tools as its clients.
load helpers
load samples

setup_file() {
    export LD_LIBRARY_PATH=$BUILD/public${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
}

# With the library's own compiler and flags, which a sanitizer needs.
compile() {
    # shellcheck disable=SC2086 # Each may be several words.
    ${CC:-cc} $CFLAGS -std=c11 -I"$ROOT/libbake/include" "$@" $LDFLAGS
}

@test "the C sample bakes a GLB" {
    compile "$ROOT/samples/library/bake_glb.c" "$BUILD/public/libbake.so.1" -o bake_glb
    sample_bakes ./bake_glb
}

@test "the Python sample bakes a GLB" {
    # A sanitizer's runtime must be loaded first, and the interpreter's own leaks are not ours.
    local sanitizer
    sanitizer=$(ldd "$BUILD/public/libbake.so.1" | awk '/libasan/ { print $3 }')
    sample_bakes env LD_PRELOAD="${sanitizer:+$sanitizer libstdc++.so.6}" ASAN_OPTIONS=detect_leaks=0 \
        /usr/bin/python3 -B "$ROOT/samples/library/bake_glb.py"
}

# The tool is built on the shared library alone, as a host that has chosen a locale.
# bats test_tags=long
@test "a host's locale changes no option, label or report" {
    mkdir locales && localedef -i de_DE -f UTF-8 locales/de_DE.UTF-8
    printf '%s\n' '#include <locale.h>' '#include <stdlib.h>' \
        '__attribute__((constructor)) static void choose(void) { if (!setlocale(LC_ALL, "de_DE.UTF-8")) abort(); }' >german.c
    compile -D_XOPEN_SOURCE=700 -fopenmp german.c "$ROOT"/tools/{bake-ao.c,cli/*.c} "$BUILD/public/libbake.so.1" -lm -o host
    LOCPATH=$PWD/locales ./host corner.obj --distance 0.5 -o host.glb --report host.json
    bake-ao corner.obj --distance 0.5 -o tool.glb
    cmp host.glb tool.glb
    jq -e '.parameters.distance == 0.5' host.json
}

@test "the library exports the functions of 0.1.0 and 0.2.0, and no other" {
    nm -D --defined-only -j "$BUILD/public/libbake.so.1" | LC_ALL=C sort |
        diff - <(LC_ALL=C sort "$ROOT"/test/frozen/symbols*)
}

@test "a program that only calls the bakers links statically as it did with 0.1.0" {
    local embree
    embree=$(ldd "$BUILD/public/libbake.so.1" | grep -o 'libembree[0-9]' | head -n 1)
    compile "$ROOT/test/released/client.c" "$BUILD/public/libbake.a" -fopenmp "-l${embree#lib}" -lz -lm -o client
    ./client "$ROOT/test/frozen/v1/box.cage"
}

# bats test_tags=long
@test "the build refuses a baker's program that uses anything private" {
    local command
    command=$(env -u MAKEFLAGS make -n -C "$ROOT" BUILD="$PWD/out" "$PWD/out/obj/tools/bake-ao.o" | grep -e '-c tools/bake-ao.c')
    [[ $(grep -oE -- ' -(I|isystem) ?[^ ]+' <<<"$command") == " -Ilibbake/include" ]]
    echo 'void bake_model_read(void), bake_job_run(void); void f(void) { bake_job_run(); CALL; }' >tool.c
    cc -c -DCALL= tool.c
    silent "$ROOT/mk/check-clients.sh" "$BUILD/public/symbols" tool.o
    cc -c '-DCALL=bake_model_read()' tool.c
    exits 1 "bake_model_read is not a public function" "$ROOT/mk/check-clients.sh" "$BUILD/public/symbols" tool.o
    env -u MAKEFLAGS make -n -C "$ROOT" BUILD="$PWD/out" "$PWD/out/bin/bake-ao" | grep 'check-clients.sh .*/bake-ao.o'
}

@test "dependencies point one way, and no folder of sources is crowded" {
    cd "$ROOT"
    exits 1 "" grep -rE '#include "(formats|jobs|tools)/' libbake
    exits 1 "" grep -rE '#include "(jobs|tools)/' formats
    exits 1 "" grep -rE '#include "tools/' jobs
    find formats jobs tools -name '*.c' -printf '%h\n' | sort | uniq -c | awk '$1 > 22 { print; bad = 1 } END { exit bad }'
}

@test "an exit status follows the cause, whatever the message says" {
    exits 2 "unknown option --out of memory" bake-ao '--out of memory'
    exits 1 "damaged: No such file" bake-ao damaged -o v.ply
    exits 1 "no part is named 'out of memory'" bake-ao corner.obj --select 'out of memory' -o v.ply
    # A mask that is missing is passed over with a warning, which a lack of memory never is.
    printf 'newmtl m\nmap_d out of memory\n' >m.mtl
    { printf 'mtllib m.mtl\nusemtl m\n' && cat corner.obj; } >holes.obj
    exits 0 "taken to be solid" bake-ao holes.obj --rays 1 -o v.ply
}

@test "pictures for people may be JPEG, and baked values may not" {
    bake-cube "$DATA/chroma.exr" --size 8 -o sky.jpg --sh sh.json
    bake-hair --size 8 --plot lobes.jpeg
    floor_map -o a.png && floor_map --rays 4 -o b.png
    exits 1 "differ" bake-diff a.png b.png -o heat.jpg
    bake-play a.png --size 32 --screenshot shot.jpg
    for pair in sky.jpg:preview lobes.jpeg:preview heat.jpg:heat shot.jpg:screenshot; do
        holds "${pair%:*}" ".format == \"JPEG\" and .kind == \"${pair#*:}\""
    done
    texel shot.jpg 16 16 0.25 0.25 0.25
    exits 2 "must end in .png, .tga or .exr" floor_map -o ao.jpg
    exits 2 "must end in" bake-lut dfg -o dfg.jpg
}

@test "a comb's length does not matter" {
    bake-groom "$DATA/box.obj" --strands 8 --comb 1,0,0 -o short.hair
    bake-groom "$DATA/box.obj" --strands 8 --comb 1e300,0,0 -o long.hair
    cmp short.hair long.hair
}
