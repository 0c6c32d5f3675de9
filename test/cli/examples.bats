#!/usr/bin/env bats
# Every example in the manual, the README and --help runs, on small stand-ins for the files it names.
load helpers

make_files() {
    # Its chart is small, so that a large map of it is quick.
    awk '$1 == "vt" { $2 /= 50; $3 /= 50 } 1' corner.obj | sed 's/^o floor/o scalp/' >chair.obj
    for name in head car hills; do cp chair.obj $name.obj; done
    for name in ogre walk-1 walk-2; do cp "$DATA/box.obj" $name.obj; done
    bake-ao -q chair.obj --rays 1 -o sculpt.ply
    javascript <<'END'
const d = g.start(), json = d.json;
json.nodes.push({name: "wall", mesh: d.square(1)});
const {attributes} = json.meshes[0].primitives[0];
attributes.TEXCOORD_0 = attributes.TEXCOORD_1 = d.accessor("VEC2", [[1, 1], [0, 2], [2, 2], [2, 0], [0, 0]].flat().map(x => x / 100));
json.animations = [{name: "walk", channels: [{sampler: 0, target: {node: 0, path: "translation"}}],
                    samplers: [{input: d.accessor("SCALAR", [0, 0.1]), output: d.accessor("VEC3", [0, 0, 0, 1, 0, 0])}]}];
d.write("hero.gltf");
END
    bake-ao hero.gltf -o hero.glb
    for name in room chair city model; do cp hero.glb $name.glb; done
    oiiotool "$DATA/bottom-up.exr" -o sky.exr -o sky.hdr --mulc 0.001 -o skin.exr
    oiiotool --pattern checker 8x8 1 -d uint8 -o hills.png
    for name in px nx py ny pz nz reveal wood height bubbles speed; do cp hills.png $name.png; done
    for name in a b c; do head -c 128 /dev/zero >$name.r16; done
    bake-ao -q chair.obj --size 64 -o ao.png --bent bent.png --aperture aperture.png
    bake-ao -q chair.obj -o chair.ply
    bake-cube -q sky.exr --size 16 -o sky.ktx2
    mkdir -p golden assets skies && cp ao.png sky.ktx2 golden && cp chair.obj assets && cp sky.exr skies
}

# In place of a window, a picture; and in place of Slurm, an empty queue and a job's number.
stand_ins() {
    mkdir bin
    printf '#!/bin/sh\nexec "%s/bin/bake-play" --screenshot window.png --size 16 "$@"\n' "$BUILD" >bin/bake-play
    printf '#!/bin/sh\necho 7\n' >bin/sbatch
    printf '#!/bin/sh\n' >bin/squeue
    chmod +x bin/*
    PATH=$PWD/bin:$PATH
}

# runs COMMAND...: with the example on its standard input, in a folder of its own.
runs() {
    cat >example && cat example && [[ -s example ]]
    rm -rf own && cp -r files own
    (cd own && "$@" ../example)
}

# bats test_tags=long
@test "the examples run" {
    mkdir files && cp corner.obj files && (cd files && make_files)
    stand_ins
    example_of() {
        sed -n '/^.Sh EXAMPLES/,/^.Ed/{/^\./d;s/\\e/\\/;p}' "$1"
    }
    for page in "$ROOT"/man/*.1; do
        example_of "$page" | runs bash -eo pipefail
        "$(basename "$page" .1)" --help | sed -n 's/^Example: //p' >>from-help
    done
    # shellcheck disable=SC2016 # The parts that bake-merge's example joins.
    { echo 'for i in 1 2 3; do bake-ao chair.obj --size 64 --shard $i/3 -o ao.png.$i; done' &&
        grep -v bake-diff from-help; } | runs bash -e
    grep bake-diff from-help | runs bash -e
    # The README's ao.png has a golden one by then.
    sed -n 's/^bake-diff/cp ao.png golden \&\& &/; /^bake-\|^cp /p' "$ROOT/README.md" | runs bash -e

    local make=(env -u MAKEFLAGS make -I "$ROOT/share" bake bake-accept -f)
    example_of "$ROOT/man/bake.mk.7" | runs "${make[@]}"
    [[ -e own/golden/sky.ktx2 && -e own/golden/chair-bent.png ]]
    sed -n '/^include/,/^.(call/p' "$ROOT/README.md" | runs "${make[@]}"
    sed -n '/^bake-/p' "$ROOT/docs/engines.md" | runs bash -e
}
