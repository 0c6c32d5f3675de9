#!/usr/bin/env bats
load helpers

# image FILE COLOUR [SPOT]: 8x4, with another colour at x 5, y 2.
image() {
    pattern "$1" "constant:color=$2" 8x4 3 --fill:color="${3:-$2}" 1x1+5+2 -d float
}

@test "equal files are alike, silently" {
    image a.exr 0.1,0.2,0.3
    silent bake-diff a.exr a.exr
    exits 0 "are alike" bake-diff a.exr a.exr -v
}

@test "max, rms and the worst place are right for each channel" {
    image a.exr 0,0,1 && image b.exr 0,0.125,1 0.5,0.125,1
    exits 1 "at x 5, y 2" bake-diff a.exr b.exr
    exits 1 "" bake-diff a.exr b.exr --json
    jq -e '.alike == false and ([.channels[].name] == ["R", "G", "B"]) and
        (.channels[0] | .max == 0.5 and (.rms - 0.5 / (32 | sqrt) | fabs) < 1e-8 and
            .worst == {x: 5, y: 2, a: 0, b: 0.5}) and
        (.channels[1] | .max == 0.125 and .rms == 0.125) and .channels[2].alike' <<<"$output"
}

@test "each bound that is given must hold" {
    image a.exr 0,0,1 && image b.exr 0,0,1 0.5,0,1
    bake-diff a.exr b.exr --max 0.5
    bake-diff a.exr b.exr --rms 0.09
    bake-diff a.exr b.exr --angle 26.6
    exits 1 "" bake-diff a.exr b.exr --max 0.49 --rms 1
    exits 1 "" bake-diff a.exr b.exr --max 1 --rms 0.08
    exits 1 "26.565" bake-diff a.exr b.exr --max 1 --angle 26.5
    exits 1 "" bake-diff a.exr b.exr -q
    [[ -z $output ]]
}

@test "NaN is never alike, not even to itself" {
    image a.exr 0,0,0 0,nan,0
    exits 1 "NaN or infinite in 1, first at x 5, y 2" bake-diff a.exr a.exr --max 1e30
    holds a.exr '[.channels[].not_finite] == [0, 1, 0]'
}

@test "another size, channel set or topology is never alike" {
    image a.exr 0,0,0
    oiiotool a.exr --transpose -o tall.exr a.exr --chnames R,G,Z -o renamed.exr \
        a.exr --ch R,G,B,A=1 -o alpha.exr
    exits 1 "the sizes differ: 8x4 and 4x8" bake-diff a.exr tall.exr --max 9 -o heat.png
    exits 1 "the channels differ: R G B, and R G Z" bake-diff a.exr renamed.exr --max 9
    exits 1 "the channels differ" bake-diff a.exr alpha.exr --max 9 --json
    bake-ao corner.obj -o a.ply
    sed 's/^f 5 6 7 8/f 6 7 8 5/' corner.obj >turned.obj && bake-ao turned.obj -o b.ply
    exits 1 "the faces differ" bake-diff a.ply b.ply --max 9
    exits 1 "one is a mesh" bake-diff a.ply a.exr
}

@test "directions are compared as angles, across formats too" {
    floor_map --aperture up.png --bent up.exr
    floor_map --aperture same.exr
    floor_map --bent down.png --flip-green
    bake-diff up.png same.exr --max 0.005 --angle 0.5
    near "$(bake-diff up.exr down.png --json | jq '.angles[0].rms')" 70.5 1
}

@test "baked meshes are compared by property" {
    bake-ao corner.obj --select floor -o a.ply
    bake-ao corner.obj --select floor --distance 1e-9 -o b.ply
    exits 1 "at vertex" bake-diff a.ply b.ply -o heat.png
    near "$(bake-diff a.ply b.ply --json | jq '.channels[] | select(.name == "ao").rms')" 0.75 0.01
    near "$(bake-diff a.ply b.ply --json | jq '.angles[] | select(.name == "bent").rms')" 54.7 1
    texel heat.png 16 256 1 1 1
}

@test "the heat map is white where the difference is largest" {
    image a.exr 0,0,0 && image b.exr 0,0,0.1 0.3,0,0
    exits 1 "" bake-diff a.exr b.exr -o heat.png
    texel heat.png 5 2 1 1 1
    texel heat.png 0 0 1 0 0
}

# bats test_tags=long
@test "other programs' images are read: tiled EXR, run-length TGA, 16-bit PNG" {
    oiiotool --pattern checker:width=3:height=5:color1=0.2,0.4,0.6 40x37 3 -d uint8 -o a.png
    oiiotool a.png -d float --tile 16 16 --compression piz -o tiled.exr
    oiiotool a.png --compression rle -o packed.tga
    oiiotool a.png -d uint16 -o deep.png
    for file in tiled.exr packed.tga deep.png; do
        bake-diff a.png $file --max 1e-6
    done
}

@test "trouble exits 2" {
    image a.exr 0,0,0 && head -c 300 a.exr >cut.exr
    exits 2 "gone.png: No such file" bake-diff a.exr gone.png
    exits 2 "cut.exr: damaged EXR" bake-diff a.exr cut.exr
    exits 2 "corner.obj: not a PNG" bake-diff corner.obj a.exr
    exits 2 "both an input and an output" bake-diff a.exr a.exr -o a.exr
}
