#!/usr/bin/env bats
# bake-play without a window. Pictures are held to closed forms; golden.bats guards their looks.
load helpers

# shot FILE ARGUMENT...: a small picture from straight above.
shot() {
    env -u DISPLAY bake-play --size 33 --camera 0,90 "${@:2}" --screenshot "$1"
}

# middle ARGUMENT... -- R G B: the linear light in the middle of the picture.
middle() {
    shot shot.exr "${@:1:$#-4}" && texel shot.exr 16 16 "${@: -3}"
}

# mode_of MODE ARGUMENT...
mode_of() {
    shot shot.png "${@:2}" --report report.json && jq -e ".parameters.mode == \"$1\"" report.json
}

plain_sky() {
    pattern "$2" "constant:color=$1" 32x16 3 -d float
}

floor=(corner.obj --select floor)

# bats test_tags=long
@test "the files choose the mode" {
    floor_map -o ao.png --bent bent.tga --aperture cap.exr
    bake-ao corner.obj -o v.ply
    plain_sky 1,1,1 sky.hdr
    bake-cube -q sky.hdr --size 8 -o ggx.dds --sh sh.glsl --sun sun.json
    mode_of ao corner.obj ao.png
    mode_of ao v.ply
    mode_of ao corner.obj v.ply
    mode_of bent ao.png bent.tga corner.obj
    mode_of aperture corner.obj ao.png bent.tga cap.exr
    mode_of aperture v.ply sun.json
    mode_of ibl corner.obj ao.png ggx.dds
    mode_of ibl v.ply sh.glsl
    mode_of ibl corner.obj --texture albedo=ao.png
    mode_of bent v.ply --mode bent
    mode_of ibl corner.obj
    mode_of ibl sh.glsl
    mode_of image cap.exr
    mode_of sky ggx.dds
    mode_of sky sky.hdr
    holds shot.png '.kind == "screenshot" and .width == 33'
}

# bats test_tags=long
@test "every frozen file is shown alone, and verifies" {
    for file in "$ROOT"/test/frozen/v1/*; do
        silent shot shot.png "$file" --verify -q
    done
}

@test "mode ao shows the bake, per texel and per vertex, or leaves it out" {
    floor_map -o ao.png
    bake-ao "${floor[@]}" -o v.ply
    middle "${floor[@]}" ao.png -- 0.25 0.25 0.25
    middle v.ply -- 0.25 0.25 0.25
    middle v.ply --exposure 1 -- 0.5 0.5 0.5
    middle v.ply --no-bake -- 1 1 1
    shot shot.png v.ply && texel shot.png 16 16 0.537 0.537 0.537
}

# bats test_tags=long
@test "mode bent gives one direction from every space and format" {
    local colour=(0.211 0.789 0.789)
    for options in 'b.png' 'b.tga --flip-green' 'b.exr' 'b.png --space object --depth 16'; do
        read -ra words <<<"$options"
        floor_map --bent "${words[@]}"
        shot shot.png "${floor[@]}" "${words[0]}" && texel shot.png 16 16 "${colour[@]}"
    done
    bake-ao "${floor[@]}" -o v.ply
    shot shot.png v.ply --mode bent && texel shot.png 16 16 "${colour[@]}"
}

# bats test_tags=long
@test "a map lies the right way up, flat and on a mesh, at any level" {
    oiiotool --pattern constant:color=0,0,0 16x16 3 --fill:color=1,0,0 8x8 \
        --fill:color=0,1,0 8x8+8+0 -d uint8 -o map.png
    shot flat.png map.png
    shot laid.png "${floor[@]}" --texture ao=map.png
    texel flat.png 10 10 1 0 0 && texel flat.png 22 10 0 1 0 && texel flat.png 10 22 0 0 0
    texel laid.png 12 12 1 1 1 && texel laid.png 20 12 0 0 0 && texel laid.png 12 20 0 0 0
    shot flat.png map.png --level 9 && texel flat.png 10 10 0.25 0.25 0
    shot flat.png map.png --set channel=g && texel flat.png 22 10 1 1 1
    middle "${floor[@]}" --texture ao=map.png --level 4 -- 0.25 0.25 0.25
}

# bats test_tags=long
@test "a white model vanishes in a white sky" {
    plain_sky 1,1,1 sky.exr
    for material in 0,0.1 0,0.9 1,0 1,0.5 1,1; do
        shot shot.exr sky.exr --mode ibl --set albedo=1 --set "metallic=${material%,*}" \
            --set "roughness=${material#*,}"
        near "$(channel shot.exr G min)" 1 0.005
        near "$(channel shot.exr G max)" 1 0.005
    done
}

# bats test_tags=long
@test "diffuse light comes along the bent normal, from a cube, harmonics or a bare sky" {
    # Light from -x only. Along (-1, 1, 1) that gives (1 + 1/sqrt 3) / 2, and ao is 1/4.
    oiiotool --pattern constant:color=4,4,4 64x32 3 --fill:color=0,0,0 32x32+16+0 -d float -o sky.exr
    bake-cube sky.exr --filter diffuse -o diffuse.ktx2 --sh sh.json --sh-no-window
    bake-cube sky.exr --sh radiance.h --sh-radiance --sh-no-window
    plain_sky 0,0,0 black.exr
    bake-ao "${floor[@]}" -o v.ply
    for light in diffuse.ktx2 sh.json radiance.h '--texture=sky=sky.exr'; do
        # Of that, 0.96 passes the coat, and 0.04 of the shaded surroundings is mirrored.
        middle v.ply "$light" --texture specular=black.exr --set albedo=1 --set roughness=0 -- \
            0.757 0.757 0.757
    done
    middle v.ply sh.json sky.exr --texture specular=black.exr --set albedo=1 --set roughness=0 \
        --light 90,0 -- 0.203 0.203 0.203
}

# bats test_tags=long
@test "artists' maps give colour in sRGB, bumps and metal" {
    plain_sky 1,1,1 sky.exr
    oiiotool --pattern constant:color=1,0.5,0 4x4 3 -d uint8 -o orange.png \
        --pattern constant:color=0,0,1 4x4 3 -d uint8 -o packed.png \
        --pattern constant:color=0.8,0.5,0.9 4x4 3 -d uint16 -o normal.png
    middle "${floor[@]}" sky.exr --texture albedo=orange.png -- 1 0.247 0.04
    middle "${floor[@]}" sky.exr --texture albedo=orange.png --texture metallic=packed.png \
        --texture roughness=packed.png -- 1 0.216 0
    write_sun && plain_sky 0,0,0 black.exr
    floor_map --distance 1e-6 --aperture open.exr
    # The normal is (0.6, 0.8, 0), and the light (1, 1, 0) / sqrt 2.
    middle -q "${floor[@]}" open.exr sun.json black.exr --mode aperture --set albedo=1 \
        --texture normal=normal.png --light 90,45 -- 0.99 0.99 0.99
}

# Overhead, and as bright as makes a white floor 1.
write_sun() {
    jq -n '{bake: "kind=sun version=1", direction: [0, 1, 0], radius: 0.005,
        irradiance: [3.1416, 3.1416, 3.1416], radiance: [4e4, 4e4, 4e4]}' >sun.json
}

# bats test_tags=long
@test "mode aperture clips the sun by the cap, and fills the rest with sky" {
    write_sun && plain_sky 0,0,0 black.exr && plain_sky 1,1,1 white.exr
    floor_map --aperture cap.png --depth 16
    bake-ao "${floor[@]}" -o v.ply
    # The cap has radius acos 3/4, which is 41.4 degrees, about azimuth -45 and elevation 35.3.
    for bake in 'corner.obj --select floor cap.png' v.ply; do
        read -ra files <<<"-q $bake sun.json --mode aperture --set albedo=1"
        middle "${files[@]}" black.exr --light -45,30 -- 0.5 0.5 0.5
        middle "${files[@]}" black.exr --light 135,30 -- 0 0 0
        middle "${files[@]}" black.exr --light 135,30 --no-bake -- 0.5 0.5 0.5
        middle "${files[@]}" white.exr --light 135,30 -- 0.253 0.253 0.253
        # Half a large light passes, and its centroid is lower than the light.
        middle "${files[@]}" black.exr --light -45,76.7,20 -- 0.43 0.43 0.43
        middle "${files[@]}" black.exr --light -45,76.7,20 --set overlap=smoothstep -- 0.466 0.466 0.466
    done
}

@test "--time moves the sun through a day of 24 seconds" {
    bake-ao "${floor[@]}" -o v.ply
    for time in 0 6 24; do
        shot $time.png v.ply --mode aperture --time $time
    done
    cmp 0.png 24.png
    exits 1 "" bake-diff 0.png 6.png --max 0.05
}

# bats test_tags=long
@test "mode sky looks at the face that the camera faces, in a chain of any format" {
    local face patterns=() faces=({1..6}.exr) i=0
    for face in 1,0,0 0,1,1 0,1,0 1,0,1 0,0,1 1,1,0; do
        patterns+=(--pattern "constant:color=$face" 16x16 3 -d float -o "$((++i)).exr")
    done
    oiiotool "${patterns[@]}"
    bake-cube "${faces[@]}" --size 16 --levels 3 --depth 32 -o sky.ktx2
    middle sky.ktx2 --camera -90,0 -- 1 0 0
    middle sky.ktx2 --camera 0,-90 -- 0 1 0
    middle sky.ktx2 --camera 180,0 -- 0 0 1
    middle sky.ktx2 --camera 0,0 -- 1 1 0
    bake-cube "${faces[@]}" --size 16 --levels 3 --depth 32 -o cross.exr
    bake-cube "${faces[@]}" --size 16 --levels 3 --depth 32 -o faces.exr --out-layout faces
    for first in sky.ktx2 cross.exr faces_px.exr; do
        shot "shot-${first%.*}.exr" "$first" --level 1 --camera 20,10 --depfile shot.d
        bake-diff shot-sky.exr "shot-${first%.*}.exr" --max 0.002
    done
    grep -q faces_m2_nz.exr shot.d
    rm cross_m2.exr
    exits 1 "cross_m2.exr: No such file" shot shot.png cross.exr
}

# bats test_tags=long
@test "a very bright sky is exposed so that it can be seen" {
    plain_sky 3e5,3e5,3e5 sky.exr
    middle sky.exr -- 0.572 0.572 0.572
    middle sky.exr --exposure -20 -- 0.286 0.286 0.286
}

@test "edges are antialiased" {
    bake-ao "${floor[@]}" --distance 1e-6 -o v.ply
    shot shot.exr v.ply --camera 20,90
    (($(oiiotool shot.exr --ch R --rangecheck 0.2 0.9 | awk '/within/ { print $1 }') > 30))
}

@test "a picture depends on neither the threads nor where the player lies" {
    cp "$BUILD/bin/bake-play" elsewhere
    bake-play "$SAMPLES/knot.obj" --size 96x64 -j1 --screenshot a.png
    ./elsewhere "$SAMPLES/knot.obj" --size 96x64 -j3 --screenshot b.png
    cmp a.png b.png
}

@test "what is lacking or at odds is named" {
    floor_map -o ao.png && cp ao.png other.png
    oiiotool --pattern constant:color=1 4x4 1 -d uint8 -o grey.png
    grep -v '^vt' corner.obj | sed 's|/[0-9]||g' >bare.obj
    bake-ao corner.obj -o v.ply
    exits 1 "mode aperture needs a map from bake-ao --aperture" shot x.png corner.obj ao.png --mode aperture
    exits 1 "bare.obj: no UVs to lay ao.png on" shot x.png bare.obj ao.png
    exits 1 "other.png: ao.png gives the ao already" shot x.png ao.png other.png
    exits 1 "as in --texture albedo=grey.png" shot x.png corner.obj grey.png
    exits 1 "grey.png: normal needs 3 channels" shot x.png corner.obj --texture normal=grey.png
    exits 1 "v.ply: this PLY cannot serve as ao" shot x.png corner.obj --texture ao=v.ply
    exits 1 "no part is named 'roof'" shot x.png corner.obj --select roof
    exits 1 "none.png: No such file" shot x.png none.png
    head -c 300 v.ply >short.ply
    exits 1 "short.ply: " shot x.png short.ply
    sed 's/version=1/version=2/' v.ply >later.ply
    exits 1 "later.ply: baked by a later release" shot x.png later.ply
    exits 1 "ao.png: is both an input and an output" shot ao.png ao.png
    exits 1 "cannot open a window" env -u DISPLAY -u WAYLAND_DISPLAY bake-play corner.obj
    exits 1 "no OpenGL 3.3" env -u DISPLAY __EGL_VENDOR_LIBRARY_FILENAMES=none bake-play ao.png --verify
    [[ ! -e x.png ]]
    write_sun && plain_sky 1,1,1 sky.exr
    exits 0 "sky.exr: warning: baked without --sun" shot x.png sky.exr sun.json
}

@test "a wrong option says what is allowed" {
    exits 2 "--mode takes one of image|sky|ao|" bake-play corner.obj --mode x
    exits 2 "the roles are ao bent" bake-play corner.obj --texture colour=a.png
    exits 2 "the names are" bake-play corner.obj --set x=1
    exits 2 "--set roughness takes a number from 0 to 1, not '2'" bake-play corner.obj --set roughness=2
    exits 2 "--set overlap takes one of exact|smoothstep" bake-play corner.obj --set overlap=1
    for camera in 1 1,91 1,2,0 1,2,3,4 1,nan '1,2,'; do
        exits 2 "--camera takes AZ,EL" bake-play corner.obj --camera "$camera"
    done
    exits 2 "--light takes AZ,EL" bake-play corner.obj --light 0,0,0
    exits 2 "x.gif" bake-play corner.obj --screenshot x.gif
}
