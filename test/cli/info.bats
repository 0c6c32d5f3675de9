#!/usr/bin/env bats
load helpers

@test "a mesh's parts and bounds" {
    holds corner.obj '.triangles == 6 and .min == [-10000, 0, -10000] and
        [.parts[] | [.name, .uv_sets]] == [["floor", 1], ["east", 0], ["north", 0]]'
    exits 0 "name=floor" bake-info corner.obj
}

@test "a baked file says what it is and how it was made" {
    for format in png tga exr; do
        floor_map --distance 2.5 -o "ao.$format"
        holds "ao.$format" '.kind == "ao" and .version == 1 and .width == 4 and
            .parameters.distance == 2.5 and .parameters.rays == 2048'
    done
    exits 0 "kind: ao" bake-info ao.png
}

@test "big-endian and text PLY" {
    local header='element vertex 2\nproperty short x\nproperty double y\nend_header\n'
    printf '%b' "ply\nformat ascii 1.0\n$header-2 0\n258 1.5\n" >text.ply
    printf '%b' "ply\nformat binary_big_endian 1.0\n$header" \
        '\xff\xfe\0\0\0\0\0\0\0\0\x01\x02\x3f\xf8\0\0\0\0\0\0' >big.ply
    holds big.ply '[.channels[] | .min, .mean, .max] == [-2, 128, 258, 0, 0.75, 1.5]'
    bake-diff text.ply big.ply
}

@test "a bad file fails the run but does not stop the others" {
    exits 1 "bake-info: gone.png: No such file" bake-info gone.png corner.obj
    [[ $output == *"triangles: 6"* ]]
}

@test "frozen files of format version 1 open whole" {
    cd "$ROOT/test/frozen/v1"
    for format in png tga exr; do
        holds "ao.$format" '.kind == "ao" and .version == 1 and .width == 6 and .height == 4'
        near "$(channel "ao.$format" Y mean)" 0.25 0.005
        holds "bent.$format" '.kind == "bent-normal" and .parameters.space == "tangent"'
        bake-diff "bent.$format" bent.exr --max 0.005
        bake-diff "aperture.$format" aperture.exr --max 0.005
    done
    near "$(channel bent.exr G mean)" -0.577 0.005
    near "$(channel aperture.exr A mean)" 0.723 0.005
    holds vertices.ply '.kind == "vertex-occlusion" and .vertices == 4 and .faces == 2'
    near "$(channel vertices.ply aperture mean)" 0.723 0.005
    holds ggx.ktx2 '.kind == "ggx" and .version == 1 and .levels == 3 and .width == 4'
    holds ggx.dds '.kind == "ggx" and .parameters.curve == "linear" and .depth == 9'
    holds sky.hdr '.kind == "sky" and .layout == "latlong"'
    holds sky.hdr '[.channels[].mean * 1000 | round] == [500, 1000, 2000]'
    holds ggx.ktx2 '[.channels[].mean * 1000 | round] == [range(3) | 500, 1000, 2000, 1000]'
    bake-diff ggx.ktx2 ggx.dds
    holds sh.json '.kind == "irradiance-sh" and (.channels[1].max - 3.545 | fabs) < 0.001'
    bake-diff sh.json sh.glsl
    holds sun.json '.kind == "sun" and (.channels[0].mean - 0.45 | fabs) < 0.01'
}

@test "frozen files of motion and detail open whole" {
    cd "$ROOT/test/frozen/v1"
    holds moving.glb '.kind == "gltf-occlusion" and .version == 1 and .shapes_and_frames == 4'
    near "$(channel moving.glb ao min)" 0.169 0.01
    near "$(channel moving.glb sh0 max)" 1.772 0.01
    near "$(channel caps.ply cap0_weight mean)" 1 0.1
    near "$(channel frames.cage ao min)" 0.169 0.01
    near "$(channel frames.cage ao max)" 0.446 0.01
    holds height.png '.kind == "height" and .parameters.reach == 2'
    bake-diff height.png height.exr --max 0.01
    near "$(channel height.exr Y mean)" 1 0.001
    holds thickness.exr '.kind == "thickness" and .channels[0].mean == 2'
}
