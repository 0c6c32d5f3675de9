#!/usr/bin/env bats
# bake-ao's options and outputs. test/unit proves the values; OpenImageIO reads the images here.
load helpers

@test "a PLY has the promised properties, and assimp reads it" {
    silent bake-ao corner.obj --select floor -o floor.ply
    holds floor.ply '[.channels[].name] | join(" ") ==
        "x y z nx ny nz ao bent_x bent_y bent_z aperture red green blue s t"'
    grep -aqx 'format binary_little_endian 1.0' floor.ply
    near "$(channel floor.ply ao mean)" 0.25 0.01
    near "$(channel floor.ply green mean)" 0.25 0.01
    near "$(channel floor.ply aperture mean)" '0.75 | acos' 0.01
    near "$(channel floor.ply bent_x mean)" -0.577 0.01
    assimp info floor.ply | grep -E 'Faces: +2$'
}

# bats test_tags=long
@test "every image format holds ao, bent normal and aperture" {
    silent floor_map -o ao.exr --bent bent.exr --aperture cap.exr
    texel ao.exr 1 2 0.25
    texel bent.exr 1 2 -0.577 -0.577 0.577
    texel cap.exr 1 2 -0.577 -0.577 0.577 0.723
    for format in png tga; do
        floor_map -o "ao.$format" --bent "bent.$format" --aperture "cap.$format"
        texel "ao.$format" 1 2 0.25
        texel "bent.$format" 1 2 0.211 0.211 0.789
        texel "cap.$format" 1 2 0.211 0.211 0.789 0.460
    done
}

# bats test_tags=long
@test "--depth sets the bits, and OpenImageIO reads every texel as we do" {
    for kind in png:8:uint8 png:16:uint16 tga:8:uint8 exr:16:half exr:32:float; do
        IFS=: read -r format depth type <<<"$kind"
        bake-ao "$SAMPLES/knot.obj" --size 700x90 --rays 4 --depth "$depth" --bent "bent.$format"
        oiiotool --info "bent.$format" | grep -E "700 x +90, 3 channel, $type"
        oiiotool "bent.$format" -o "copy.$format"
        bake-diff "bent.$format" "copy.$format"
    done
}

@test "--space object and --flip-green" {
    floor_map --bent object.exr --space object
    texel object.exr 0 0 -0.577 0.577 0.577
    floor_map --bent directx.exr --flip-green
    texel directx.exr 0 0 -0.577 0.577 0.577
    holds directx.exr '.kind == "bent-normal" and .parameters.green == "down"'
}

# Over the open quarter, cos * direction integrates to (-1/3, pi/6, 1/3).
# bats test_tags=long
@test "--cosine-bent weighs the open directions by their cosine" {
    for way in --size=4 --size=64 --exhaustive; do
        floor_map --cosine-bent "$way" --space object --bent bent.exr -o ao.exr
        for expected in R:-0.4731 G:0.7432 B:0.4731; do
            near "$(channel bent.exr "${expected%:*}" mean)" "${expected#*:}" 0.003
        done
        texel bent.exr 1 2 -0.473 0.743 0.473
        texel ao.exr 1 2 0.25
    done
    holds bent.exr '.parameters["cosine-bent"] == 1'
    for i in 1 2; do floor_map --cosine-bent --exhaustive --space object --bent bent.exr --shard $i/2 -o ao.exr.$i; done
    bake-merge ao.exr.1 ao.exr.2 -o merged-ao.exr --bent merged.exr
    cmp bent.exr merged.exr
    exits 2 "--cosine-bent is for --bent" floor_map --cosine-bent -o ao.png
    exits 2 "in a run of its own" floor_map --cosine-bent --bent bent.png --aperture cap.png
}

@test "v = 1 is an OBJ's top row, and --padding limits the fill" {
    sed -i 's/^vt \(.\) 0/vt \1 0.75/' corner.obj
    floor_map --size 2x8 --padding 1 -o ao.png
    texel ao.png 0 0 0.25
    texel ao.png 0 2 0.25
    texel ao.png 0 3 1
}

@test "the smallest mip of a sparse map is the chart's own value" {
    sed -i 's/^vt 1/vt 0.2/; s/^\(vt .*\) 1$/\1 0.3/' corner.obj
    floor_map --size 32 -o ao.png
    oiiotool ao.png --resize:filter=box 1x1 -o mip.exr
    texel mip.exr 0 0 0.25
}

@test "--select takes names and patterns, and the other parts still cast shade" {
    bake-ao corner.obj --select 'fl*' --select north -o two.ply
    holds two.ply '.vertices == 8 and .faces == 4'
    near "$(channel two.ply ao min)" 0.25 0.01
    exits 1 "corner.obj: no part is named 'roof'" bake-ao corner.obj --select roof -o x.ply
}

@test "--occluder shades as a part would" {
    grep -v '^f [59]' corner.obj >floor.obj
    grep -v '^f [19]' corner.obj >east.obj
    grep -v '^f [15]' corner.obj >north.obj
    floor_map -o parts.png
    bake-ao floor.obj --occluder east.obj --occluder north.obj --size 4 --rays 2048 -o files.png
    cmp parts.png files.png
}

@test "--ground, --ground-height, --distance, --falloff and --two-sided" {
    printf 'v 0 7 0\nv 0 7 1\nv 1 7 0\nf 3 2 1\n' >down.obj
    ao_with() { bake-ao down.obj "$@" -o x.ply && channel x.ply ao mean; }
    near "$(ao_with)" 1 0
    near "$(ao_with --ground)" 0 0
    near "$(ao_with --ground --two-sided)" 0.5 0.001
    near "$(ao_with --ground-height 6 --distance 2)" 0.25 0.01
    near "$(ao_with --ground-height 6 --distance 2 --falloff 1)" 0.75 0.01
}

@test "--ignore-back-faces" {
    sed -i 's/^f 5 6 7 8/f 8 7 6 5/' corner.obj
    floor_map -o both.png
    floor_map -o front.png --ignore-back-faces
    texel both.png 1 1 0.25
    texel front.png 1 1 0.5
}

@test "--crease-angle decides where made-up normals are smooth" {
    printf 'v 0 0 0\nv 0 0 1\nv 1 -1 0\nv -1 -1 0\nf 1 2 3\nf 2 1 4\n' >ridge.obj
    bake-ao ridge.obj -o hard.ply
    bake-ao ridge.obj --crease-angle 100 -o soft.ply
    holds hard.ply '.vertices == 6'
    holds soft.ply '.vertices == 4'
    near "$(channel soft.ply ny max)" 1 1e-6
}

@test "--exhaustive traces every ray, and the default about a quarter" {
    floor_map --size 256 --rays 64 -o a.png --report shared.json
    floor_map --size 256 --rays 64 -o a.png --report all.json --exhaustive
    near "$(jq '.counts | .rays / .points' shared.json)" 17 1
    near "$(jq '.counts | .rays / .points' all.json)" 64 0.1
}

@test "faulty UVs get a warning with a count" {
    printf 'o floor\nf 1/1 2/2 3/3\nvt 2 0\nf 1/1 2/5 3/1\nf 1/2 2/5 3/3\n' >>corner.obj
    run bake-ao corner.obj --size 16 -o ao.png --report report.json
    [[ $status == 0 ]]
    [[ $output == *"bake-ao: corner.obj: warning: 2 triangles have overlapping UVs"* ]]
    [[ $output == *"1 triangle has collapsed UVs"* ]]
    [[ $output == *"1 triangle has out-of-range UVs"* ]]
    [[ $output == *"4 triangles have no UVs"* ]]
    jq -e '(.warnings | length) == 4 and .counts.overlapping_triangles == 2' report.json
    texel ao.png 8 8 0.25
    silent bake-ao corner.obj --size 16 -o ao.png -q
}

@test "no UVs is an error that says what to do" {
    exits 1 "bake-ao: corner.obj: no UVs; omit --size to bake per vertex" \
        bake-ao corner.obj --select east --size 8 -o ao.png
    exits 1 "no UV set 1; it has 1" floor_map --uv-set 1 -o ao.png
    [[ ! -e ao.png ]]
}

@test "options that cannot work are refused before the mesh is read" {
    exits 2 "add --size" bake-ao none.obj -o ao.png
    exits 2 "add --size" bake-ao none.obj -o ao.ply --bent bent.png
    exits 2 "omit --size" bake-ao none.obj --size 8 -o ao.ply
    exits 2 ".png, .tga or .exr" bake-ao none.obj --size 8 -o ao.bmp
    exits 2 "TGA has 8 bits" bake-ao none.obj --size 8 --depth 16 -o ao.tga
    exits 2 "--falloff needs --distance" bake-ao none.obj --falloff 1 -o ao.ply
    exits 2 "tangent space" bake-ao none.obj --size 8 --space object --flip-green --bent b.png
    exits 2 "name an output" bake-ao none.obj
    exits 2 "name one mesh" bake-ao a.obj b.obj -o ao.ply
    exits 1 "cannot write in nowhere/" bake-ao none.obj -o nowhere/ao.ply
}
