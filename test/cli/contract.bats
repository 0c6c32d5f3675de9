#!/usr/bin/env bats
# What every tool promises: bake(7).
load helpers

tools() {
    ls "$BUILD/bin"
}

@test "--help fits a screen and has an example; the man page has the same options" {
    for tool in $(tools); do
        exits 0 "Example: $tool " "$tool" --help
        ((${#lines[@]} <= 40))
        (($(wc -L <<<"$output") <= 80))
        diff <({ grep -oE '^  (-., |    )--[a-z-]+' <<<"$output" && sed -n '/^See the manual/,/^$/p' <<<"$output"; } |
            grep -oE -- '--[a-z-]+' | cut -c3- | sort -u) \
            <(grep -h '^\.It ' "$ROOT/man/$tool.1" "$ROOT/man/bake.7" |
                grep -oE 'Fl -[a-z-]+' | cut -c5- | sort -u)
        exits 0 "$tool 0." "$tool" -V
    done
}

@test "a bad option exits 2 and says what is allowed" {
    for tool in $(tools); do
        exits 2 "$tool: unknown option --nonsense" "$tool" --nonsense
        exits 2 "--threads takes a whole number from 1 to 1024, not '0'" "$tool" -j0
        exits 2 "--report needs a value" "$tool" --report
        exits 2 "write --threads in full" "$tool" --thr 2
        exits 2 "Try '$tool --help'" "$tool"
    done
    for value in -1 1.5 12x "" 99999999999999999999; do
        exits 2 "--rays takes a whole number from 1 to 65536" bake-ao --rays "$value"
    done
    exits 2 "--size takes N or WxH" bake-ao --size 8x0
    exits 2 "--distance takes a number" bake-ao --distance nan
    exits 2 "--space takes one of tangent|object" bake-ao --space tan
}

@test "the bytes depend on neither the threads nor the folder" {
    for threads in 1 3; do
        mkdir $threads && cp "$SAMPLES/rotunda.obj" $threads
        bake-ao "$PWD/$threads/rotunda.obj" -j$threads --size 200x300 --rays 16 \
            -o $threads/ao.png --bent $threads/bent.tga --aperture $threads/cap.exr
        bake-ao $threads/rotunda.obj -j$threads --rays 16 --distance 2 --falloff 1 -o $threads/v.ply
        bake-cube "$SAMPLES/lake.hdr" -j$threads --size 40 --depth 32 -o $threads/sky.ktx2 \
            --sh $threads/sh.json --sun $threads/sun.json
    done
    diff -r 1 3
}

@test "--report has parameters, counts and times, and odd names stay text" {
    cp corner.obj $'caf\xe9 "x".obj'
    bake-ao $'caf\xe9 "x".obj' --rays 9 -o out.ply --report report.json
    jq -e '.parameters.rays == 9 and .counts.rays == 108 and .warnings == [] and
        .inputs == ["café \"x\".obj"] and
        (.seconds | .read > 0 and .compute > 0 and .write > 0 and .total > .compute)' report.json
    exits 0 "rays: 108" bake-ao corner.obj --rays 9 -o out.ply -v
}

@test "make understands --depfile, odd names and deleted side files included" {
    # shellcheck disable=SC2016
    local side='a b#$x:%=[1]*.mtl'
    mkdir 'my dir' && touch "my dir/$side"
    { echo "mtllib $side" && cat corner.obj; } >'my dir/m.obj'
    bake-ao 'my dir/m.obj' --occluder corner.obj -o out.ply --depfile out.d
    printf 'out.ply:\n\ttrue\ninclude out.d\n' >Makefile
    is_current() { env -u MAKEFLAGS make -q out.ply; }
    for input in "my dir/$side" 'my dir/m.obj' corner.obj; do
        exits 0 "" is_current
        touch -d '1 hour' "$input"
        exits 1 "" is_current
        touch -d '-1 hour' "$input"
    done
    sed -i '1s/.*/mtllib plain.mtl/' 'my dir/m.obj' && touch 'my dir/plain.mtl'
    bake-ao 'my dir/m.obj' -o out.ply --depfile out.d
    rm 'my dir/plain.mtl'
    exits 1 "" is_current
}

@test "--depfile lists a glTF's buffer" {
    assimp export corner.obj corner.gltf -fgltf2 >/dev/null
    bake-ao corner.gltf -o out.ply --depfile out.d
    grep -E '^out.ply: corner.gltf (\./)?corner.bin$' out.d
}

@test "a failed write leaves every earlier output, and no other file" {
    echo old | tee ao.png >bent.tga
    limited() { ulimit -f 4 && floor_map --size 64 --rays 4 -o ao.png --bent bent.tga; }
    exits 1 "bent.tga: File too large" limited
    [[ $(cat ao.png bent.tga) == $'old\nold' && $(ls -A) == $'ao.png\nbent.tga\ncorner.obj' ]]
}

@test "a killed run leaves the earlier output" {
    echo old >ao.png
    exits 124 "" timeout 0.3 bake-ao corner.obj --select floor --size 2048 --rays 65536 -o ao.png
    [[ $(cat ao.png) == old && $(ls -A) == $'ao.png\ncorner.obj' ]]
}

@test "an output never replaces an input or another output" {
    bake-ao corner.obj -o mesh.ply && cp mesh.ply before.ply && ln -s mesh.ply link.ply
    exits 1 "both an input and an output" bake-ao mesh.ply -o link.ply
    cmp mesh.ply before.ply
    exits 2 "two outputs" floor_map -o a.png --bent ./a.png
}

@test "an output that is a link stays one" {
    touch real.png && ln -s real.png link.png
    floor_map -o link.png
    [[ -L link.png && -s real.png ]]
}

# bats test_tags=long
@test "long work shows its progress on a terminal only" {
    local slow="timeout 2 bake-ao corner.obj --select floor --size 1024 --rays 4096 -o ao.png"
    exits 124 " left" script -qec "$slow" /dev/null
    exits 124 "" sh -c "$slow"
    [[ -z $output ]]
}

@test "a tool loads only the libraries that it uses" {
    [[ $(ldd "$BUILD/bin/bake-ao") == *embree* ]]
    [[ $(ldd "$BUILD/bin/bake-info") != *embree* && $(ldd "$BUILD/bin/bake-play") != *embree* ]]
    for tool in $(tools | grep -v bake-play); do
        [[ ! $(ldd "$BUILD/bin/$tool") =~ glfw|epoxy|libE?GL ]]
    done
    [[ $(ldd "$BUILD/bin/bake-cube") != *embree* && $(ldd "$BUILD/bin/bake-cube") != *assimp* ]]
    [[ $(ldd "$BUILD/bin/bake-diff") != *embree* && $(ldd "$BUILD/bin/bake-diff") != *assimp* ]]
    [[ ! $(LD_DEBUG=libs bake-ao corner.obj -o v.ply 2>&1) =~ assimp|tiff|OpenEXR ]]
    assimp export corner.obj corner.stl
    [[ $(LD_DEBUG=libs bake-ao corner.stl -o w.ply 2>&1) =~ assimp ]]
}
