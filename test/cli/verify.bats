#!/usr/bin/env bats
# bake-play --verify passes what the bakers make, and fails each kind of damage.
load helpers

verify() {
    env -u DISPLAY bake-play --verify "$@"
}

# poke FILE OFFSET BYTES: overwrites, with printf's escapes.
poke() {
    printf '%b' "$3" | dd of="$1" bs=1 seek="$2" conv=notrunc status=none
}

# face_at FILE LEVEL FACE: prints its offset and its size, from a KTX2's index of levels.
face_at() {
    local offset size
    read -r offset size < <(od -An -tu8 -j $((80 + 24 * $2)) -N 16 "$1")
    echo $((offset + $3 * size / 6)) $((size / 6))
}

# copy_face FROM LEVEL FACE TO FACE
copy_face() {
    local from to size
    read -r from size < <(face_at "$1" "$2" "$3")
    read -r to size < <(face_at "$4" "$2" "$5")
    dd if="$1" of="$4" iflag=skip_bytes,count_bytes oflag=seek_bytes skip="$from" seek="$to" \
        count="$size" conv=notrunc status=none
}

@test "the bakers' files pass, in every encoding" {
    bake-ao "$SAMPLES/rotunda.obj" --size 128 --rays 16 -o ao.png --aperture cap.png
    bake-ao "$SAMPLES/rotunda.obj" --size 128 --rays 16 -o ao.exr --bent bent.exr --flip-green
    bake-ao "$SAMPLES/rotunda.obj" --rays 16 -o v.ply
    bake-cube "$SAMPLES/lake.hdr" --size 32 -o ggx.ktx2 --sh sh.json --sun sun.json
    bake-cube "$SAMPLES/lake.hdr" --size 24 --curve filament --depth 9e5 -o ggx.dds
    bake-cube "$SAMPLES/lake.hdr" --filter diffuse --size 8 --depth 32 -o diffuse.ktx2
    exits 0 "cap.png: aperture on the mesh" verify "$SAMPLES/rotunda.obj" ao.png cap.png ggx.ktx2 sh.json sun.json
    [[ $output != *FAIL* ]]
    silent verify -q "$SAMPLES/rotunda.obj" ao.exr bent.exr ggx.dds diffuse.ktx2 --report report.json
    jq -e '.counts.checks > 20' report.json
    exits 0 "v.ply: bent normal on the mesh" verify v.ply
}

@test "two swapped cube faces fail, in the mirror level alone or in a rough one" {
    bake-cube "$SAMPLES/lake.hdr" --size 64 -o good.ktx2
    for level in 0 2; do
        cp good.ktx2 bad.ktx2
        copy_face good.ktx2 $level 0 bad.ktx2 1 && copy_face good.ktx2 $level 1 bad.ktx2 0
        exits 1 "bake-play: bad.ktx2: step across a seam of face" verify bad.ktx2 -q
        [[ $output == *"level $level"* ]]
    done
}

# bats test_tags=long
@test "true edges along the seams pass" {
    local patterns=()
    for i in 1 2 3 4 5 6; do
        patterns+=(--pattern "constant:color=$i,1,$((i * i))" 32x32 3 -d float -o "$i.exr")
    done
    oiiotool "${patterns[@]}"
    bake-cube [1-6].exr --size 32 -o room.ktx2
    silent verify room.ktx2 -q
}

# bats test_tags=long
@test "a cube with a NaN or a negative texel fails" {
    bake-cube "$SAMPLES/lake.hdr" --size 8 -o good.ktx2
    read -r offset _ < <(face_at good.ktx2 1 3)
    for half in '\x00\x7e' '\x00\xc4'; do
        cp good.ktx2 bad.ktx2 && poke bad.ktx2 "$offset" "$half"
        exits 1 "bad.ktx2: texels that are negative or not finite: 1," verify bad.ktx2
    done
}

# bats test_tags=long
@test "a corrupt normal or range fails, and is located" {
    bake-ao corner.obj --select floor -o good.ply
    # Each vertex has 55 bytes; this is the third.
    local start=$(($(grep -abo end_header good.ply | cut -d: -f1) + 11 + 2 * 55))
    damaged() {
        cp good.ply bad.ply && poke bad.ply $((start + 4 * $1)) "$2"
        exits 1 "bad.ply: $3, at vertex 2" verify bad.ply --screenshot shot.png
    }
    local two='\x00\x00\x00\x40' zero='\x00\x00\x00\x00'
    damaged 4 "$two" "normal's length off 1"
    damaged 6 "$two" "ao outside 0 to 1"
    damaged 7 "$two" "bent normal's length off 1"
    damaged 7 "$zero"'\x00\x00\x80\xbf'"$zero" "bent normal below the surface"
    damaged 8 '\x00\x00\xc0\x7f' "values that are not finite"
    damaged 10 "$two" "aperture outside 0 to pi/2"
    [[ ! -e shot.png ]]

    floor_map --bent good.png
    oiiotool good.png --fill:color=0.5,0.5,0.6 1x1+3+1 -o bad.png
    exits 1 "bad.png: bent normal's length off 1, at texel 3,1" verify --texture bent=bad.png
}

# bats test_tags=long
@test "each shipped function fails when it is broken" {
    floor_map --aperture cap.png
    bake-cube "$SAMPLES/lake.hdr" --size 16 -o linear.ktx2
    bake-cube "$SAMPLES/lake.hdr" --size 16 --curve filament -o filament.ktx2
    # broken SHADER SED CHECK [CUBE]
    broken() {
        rm -rf own && mkdir own && sed "$2" "$ROOT/shaders/$1.glsl" >"own/$1.glsl"
        exits 1 "$3" verify -q corner.obj --select floor cap.png "${4:-linear.ktx2}" --shaders own
    }
    broken aperture 's/whole \* past.yx/whole * past/' "aperture.glsl: exact overlap"
    broken aperture 's/2.0 \* smaller/2.2 * smaller/' "aperture.glsl: smoothstep overlap"
    broken aperture 's/open - lit/open/' "aperture.glsl: exact overlap"
    broken aperture 's/squared - radius/squared + radius/' "aperture.glsl: a ball's cap"
    broken aperture 's/1.57079633 \* stored/stored/' "cap.png: aperture on the mesh"
    broken bent_normal 's/cross(normal, tangent.xyz)/cross(tangent.xyz, normal)/' "cap.png: bent normal"
    broken ggx 's/return roughness \* (level/return roughness * roughness * (level/' "ggx.glsl: radiance"
    broken ggx 's/(2.0 - roughness)/1.0/' "ggx.glsl: radiance" filament.ktx2
    broken ggx 's/chain, reflected,/chain, reflected.zyx,/' "linear.ktx2: lookups"
    broken ggx 's/n_dot_v, roughness), 0/roughness, n_dot_v), 0/' "ggx.glsl: reflectance"
    broken harmonics 's/0.54627422/0.546/' "harmonics.glsl: basis"
    broken specular_occlusion 's/2.0 \* atan/atan/' "specular_occlusion.glsl: visibility"
    broken harmonics '7s/vec3 linear/vec3 linear oops/' "bake-play: own/harmonics.glsl:7: error"
    silent verify -q cap.png --shaders "$ROOT/shaders"
    exits 1 "none: holds none of the player's shaders" verify cap.png --shaders none
}

# bats test_tags=long
@test "a cage passes, and fails with a wrong stencil or broken shaders" {
    grep -v '^t hole' "$DATA/box.obj" >box.obj && bake-cage box.obj -o good.cage
    exits 0 "good.cage: pixels that look through a crack" verify good.cage
    # Doubles the weights, and mends the checksum from gzip's trailer.
    node -e '
        const bytes = new Uint8Array(fs.readFileSync("good.cage"));
        const head = new Uint32Array(bytes.buffer, 0, 400);
        new Float32Array(bytes.buffer, head[116], head[118] / 4).forEach((w, i, all) => all[i] = 2 * w);
        const packed = zlib.gzipSync(bytes.subarray(16));
        head[3] = packed.readUInt32LE(packed.length - 8);
        fs.writeFileSync("bad.cage", bytes);'
    exits 1 "bad.cage: stencils against subdivision" verify -q bad.cage
    mkdir -p own/play
    sed 's/normal - (rises/normal + (rises/' "$ROOT/shaders/bump.glsl" >own/bump.glsl
    sed 's/dot(slope, offset)/0.0/' "$ROOT/shaders/soft_shadow.glsl" >own/soft_shadow.glsl
    # Moves every other vertex, which opens the seams.
    sed 's/mix(position,/mix(position + 0.02 * float(gl_VertexID % 2),/' \
        "$ROOT/shaders/play/lines.vert" >own/play/lines.vert
    exits 1 "3 of " verify -q good.cage --shaders own
    [[ $output == *bump.glsl*soft_shadow.glsl*crack* ]]
}
