#!/usr/bin/env bats
# bake-ao --shard, and bake-merge.
load helpers

# merges COUNT 'OUTPUT OPTIONS' ARGUMENT...: the parts, far from their inputs and in reverse order,
# give the files of a single run. The first output is -o's.
merges() {
    local names=() here=$PWD
    read -ra names <<<"$2"
    rm -rf whole parts && mkdir whole parts
    bake-ao -q "${@:3}" -o "whole/${names[0]}" "${names[@]:1}"
    for ((i = 1; i < ${#names[@]}; i += 2)); do
        mv "${names[i + 1]}" whole
    done
    for ((i = 1; i <= $1; i++)); do
        bake-ao -q "${@:3}" --shard "$i/$1" -j $((i % 2 + 1)) -o "parts/${names[0]}.$i" "${names[@]:1}"
    done
    mapfile -t parts < <(printf '%s\n' "$here"/parts/* | sort -r)
    rm -rf merged && mkdir merged
    (cd merged && bake-merge -q "${parts[@]}" -o "${names[@]}") && diff -r whole merged
}

@test "maps are the very bytes of a single run, filtered and padded" {
    cp "$SAMPLES/rotunda.obj" .
    merges 5 'ao.exr --bent bent.png --aperture cap.exr' rotunda.obj --size 333x200 --rays 16 --ground
    merges 3 'ao.png' rotunda.obj --size 100 --rays 8 --padding 2 --depth 16 --occluder corner.obj
    merges 1 'ao.tga' corner.obj --select floor --size 40 --exhaustive
    merges 9 'ao.png' corner.obj --select floor --size 4
    merges 2 'ao-{material}.png' corner.obj --select floor --size 4
}

@test "so are terrain, thickness and high to low" {
    cp "$SAMPLES"/{churn-velocity.png,egg.obj} .
    merges 3 'ao.png --aperture cap.png' churn-velocity.png --height-scale 90 --rays 16
    merges 3 'ao.png --normal n.exr --height h.png --thickness t.png' egg.obj --high egg.obj --size 70 --rays 16
}

# bats test_tags=long
@test "so are vertices, a glTF and a cage" {
    cp "$SAMPLES"/{knot.obj,figure.glb,octopus-0[06].obj} .
    merges 4 v.ply knot.obj --rays 16 --apertures 2 --harmonics
    merges 3 v.ply corner.obj --fit --rays 16
    merges 3 baked.glb figure.glb --select body --animation 0 --fps 0.5 --rays 16 --size 32 --colors
    merges 2 baked.gltf corner.obj
    bake-cage octopus-0[06].obj --level 0 -o two.cage
    merges 2 lit.cage two.cage --rays 4
}

@test "shards are balanced" {
    for options in '--size 512' '-v'; do
        for i in 1 2 3 4; do
            # shellcheck disable=SC2086
            bake-ao "$SAMPLES/knot.obj" $options --rays 16 --shard $i/4 -o part --report $i.json
        done
        jq -es 'map(.counts.rays) | debug | max < 1.2 * add / 4' [1-4].json
    done
}

@test "a missing, doubled, damaged or foreign shard is named, and nothing is written" {
    for i in 1 2 3 4; do
        floor_map --shard $i/4 -o $i
    done
    holds 2 '.kind == "shard" and .version == 2 and .shard == 2 and .shards == 4'
    exits 1 "missing, of 4 shards: 2 4" bake-merge 1 3 -o ao.png
    cp 3 again
    exits 1 "again: shard 3 is doubled; 3 is it too" bake-merge 1 2 3 4 again -o ao.png
    head -c -1 2 >short
    exits 1 "short: damaged shard: it is cut short" bake-merge 1 short 3 4 -o ao.png
    sed 's/floor/flour/' 2 >changed
    exits 1 "changed: damaged shard: its checksum" bake-merge 1 changed 3 4 -o ao.png
    exits 1 "corner.obj: not a shard" bake-merge 1 corner.obj -o ao.png
    floor_map --shard 1/4 --rays 9 -o foreign
    exits 1 "foreign: is from another bake than 3, with other options" bake-merge foreign 2 3 4 -o ao.png
    floor_map --shard 1/5 -o foreign
    exits 1 "another number of shards" bake-merge foreign 2 3 4 -o ao.png
    echo "# Changed." >>corner.obj
    floor_map --shard 1/4 -o foreign
    exits 1 "foreign: is from another bake than 2, with inputs with other contents" bake-merge 2 3 foreign 4 -o ao.png
    exits 2 "baked without --bent" bake-merge 1 2 3 4 -o ao.png --bent bent.png
    exits 2 "another kind of output" bake-merge 1 2 3 4 -o ao.glb
    [[ ! -e ao.png && ! -e ao.glb ]]
    bake-merge 1 2 3 4 -o ao.png --depfile deps
    grep -x 'ao.png: 1 2 3 4' deps
}

@test "--shard says what it takes" {
    for value in 0/4 5/4 1 1/ /4 1/4x -1/4 1.5/4 1/1000000; do
        exits 2 "--shard takes I/N" floor_map --shard "$value" -o part
    done
}

@test "the frozen shards of each version merge" {
    for version in 1 2; do
        local frozen=$ROOT/test/frozen/shards-v$version
        holds "$frozen/ao.png.1" ".version == $version and .product == \"mesh-maps\" and .maps == [\"ao\", \"bent-normal\"]"
        bake-merge "$frozen"/ao.png.* -o ao.png --bent bent.png
        near "$(channel ao.png Y mean)" 0.25 0.005
        near "$(channel bent.png G mean)" 0.211 0.005
        bake-merge "$frozen"/moving.glb.* -o moving.glb
        bake-diff moving.glb "$ROOT/test/frozen/v1/moving.glb" --max 0.001
    done
    # A farm may be upgraded in the middle of a bake.
    bake-merge "$ROOT"/test/frozen/shards-v{1/ao.png.1,2/ao.png.2} -o mixed.png --bent mixed-bent.png
    bake-diff ao.png mixed.png --max 0.01
}

@test "a version 1 shard of every other product merges to what a single run bakes" {
    local frozen=$ROOT/test/frozen
    mkdir merged whole
    bake-merge "$frozen/shards-v1/lit.cage.1" -o merged/lit.cage
    bake-ao "$frozen/v1/box.cage" --rays 4 -o whole/lit.cage
    bake-merge "$frozen/shards-v1/terrain.png.1" -o merged/terrain.png
    bake-ao "$frozen/v1/ao.png" --rays 4 -o whole/terrain.png
    bake-merge "$frozen/shards-v1/v.ply.1" -o merged/v.ply
    bake-ao corner.obj --rays 4 --fit -o whole/v.ply
    bake-merge "$frozen/shards-v1/split.1" -o 'merged/a{material}{udim}.png' --thickness 'merged/t{material}{udim}.png'
    floor_map --rays 4 -o 'whole/a{material}{udim}.png' --thickness 'whole/t{material}{udim}.png'
    diff <(ls merged) <(ls whole)
    for file in whole/*; do
        bake-diff "$file" "merged/${file#*/}" --max 0.01
    done
    exits 2 "another kind of output" bake-merge "$frozen/shards-v1/split.1" -o a.png --thickness t.png
}

@test "a shard holds its job, and no output's name" {
    floor_map --shard 1/1 -o first.png.1 --bent first-bent.png
    floor_map --shard 1/1 -o second.exr.1 --bent second-bent.tga
    cmp first.png.1 second.exr.1
    [[ $(tail -c +57 first.png.1 | tr '\0' ' ') == "input=corner.obj product=mesh-maps map=ao map=bent-normal options size=4x4 "* ]]
    # A job from a later release is refused, and not half understood.
    javascript <<'END'
const file = fs.readFileSync("first.png.1");
file.write("map=xx", file.indexOf("map=ao"));
file.writeUInt32LE(require("zlib").gzipSync(file.subarray(16)).subarray(-8).readUInt32LE(), 12);
fs.writeFileSync("later", file);
END
    exits 1 "later: its job has 'map=xx', which is damaged or from a later release" bake-merge later -o ao.png --bent b.png
}

@test "bake-slurm checks the bake before it submits anything" {
    exits 2 "give --shards N" bake-slurm -- bake-ao corner.obj -o v.ply
    exits 2 "bake-ao: --rays takes" bake-slurm --shards 2 -- bake-ao corner.obj --rays 0 -o v.ply
    exits 2 "go before the --" bake-slurm --shards 2 -- bake-ao corner.obj -j2 -o v.ply
    exits 2 "add --size" bake-slurm --shards 2 -- bake-ao corner.obj -o ao.png
    exits 1 "gone.obj: No such file" bake-slurm --shards 2 -- bake-ao gone.obj -o v.ply
    exits 1 "cannot run squeue" env PATH=/nowhere "$BUILD/bin/bake-slurm" --shards 2 -- bake-ao corner.obj -o v.ply
    mkdir bin && printf '#!/bin/sh\n' >bin/squeue && chmod +x bin/squeue
    exits 1 "cannot run sbatch" env PATH="$PWD/bin" "$BUILD/bin/bake-slurm" --shards 2 -- bake-ao corner.obj -o v.ply
}
