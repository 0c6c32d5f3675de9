#!/usr/bin/env bats
# The player on what moves, and on more than one cap.
load helpers

# middle ARGUMENT... -- GREY: the linear light in the middle of a picture from above.
middle() {
    bake-play --size 33 --camera 0,90 "${@:1:$#-2}" --screenshot shot.exr &&
        texel shot.exr 16 16 "${!#}" "${!#}" "${!#}"
}

white_sky() {
    pattern white.exr constant:color=1,1,1 32x16 3 -d float
}

# A floor that a shape lifts by 1/2, under a roof that a bone lifts from 1 to 2 in a second.
write_shelter() {
    javascript <<'END'
const d = g.start(), json = d.json;
json.nodes.push({name: "floor", mesh: d.square(0.01)}, {name: "roof", mesh: d.square(1), skin: 0}, {translation: [0, 1, 0]});
const [floor, roof] = json.meshes.map(mesh => mesh.primitives[0]);
floor.targets = [{POSITION: d.accessor("VEC3", Array(5).fill([0, 0.5, 0]))}];
json.skins = [{joints: [2]}];
roof.attributes.JOINTS_0 = d.accessor("VEC4", Array(5).fill([0, 0, 0, 0]), Uint8Array);
roof.attributes.WEIGHTS_0 = d.accessor("VEC4", Array(5).fill([1, 0, 0, 0]));
json.animations = [{channels: [{sampler: 0, target: {node: 2, path: "translation"}}],
                    samplers: [{input: d.accessor("SCALAR", [0, 1]), output: d.accessor("VEC3", [0, 1, 0, 0, 2, 0])}]}];
d.write("in.gltf");
END
}

# bats test_tags=long
@test "a shape and a frame bring their own occlusion" {
    write_shelter && white_sky
    bake-ao in.gltf --animation 0 --fps 8 -o out.glb
    # From between the two, so that the floor fills the middle.
    local floor=(out.glb white.exr --set blood=0 --set front=0 --set side=0 --set bloom=0)
    at() {
        bake-play "${floor[@]}" --size 33 --camera "0,90,200,0,$1,0" "${@:3}" --screenshot shot.exr &&
            texel shot.exr 16 16 "$2" "$2" "$2"
    }
    at -0.333 0.446 --time 0
    at -0.333 0.641 --time 0.5
    at -0.333 0.446 --time 1
    at -0.333 0.446 --time 0.5 --set animation=-1
    at -0.333 1 --time 0.5 --no-bake
    at 0 0.169 --set shape=0
    at -0.166 0.307 --set shape=0 --set weight=0.5
    exits 1 "out.glb: no animation 1; it has 1" at 0 0 --set animation=1
    exits 1 "out.glb: no shape 1; it has 1" at 0 0 --set shape=1
    exits 2 "a whole number" at 0 0 --set shape=0.5
}

@test "what moves calls for mode skin, and white skin vanishes in a white sky" {
    write_shelter && white_sky
    bake-play in.gltf white.exr --size 64 --screenshot shot.exr --report r.json
    jq -e '.parameters.mode == "skin"' r.json
    near "$(channel shot.exr R min)" 1 0.005
    near "$(channel shot.exr R max)" 1 0.005
    silent bake-play in.gltf --select roof --verify -q
    exits 1 "mode skin needs a glTF" bake-play corner.obj --mode skin --screenshot shot.png
}

# bats test_tags=long
@test "a bright sky blooms over the silhouette, and reddens it" {
    oiiotool --pattern constant:color=0.1,0.1,0.1 64x32 3 --fill:color=9,9,9 16x16+8+8 -d float -o sky.exr
    shot() {
        bake-play "$SAMPLES/figure.glb" sky.exr --size 64 --camera 0,0 "${@:2}" --screenshot "$1"
    }
    shot plain.exr --set bloom=0 --set blood=0
    shot blood.exr --set bloom=0 --set blood=1,0,0
    shot bloom.exr --set bloom=1 --set blood=0
    [[ $(channel blood.exr G mean) == "$(channel plain.exr G mean)" ]]
    jq -en "$(channel blood.exr R mean) > $(channel plain.exr R mean)"
    jq -en "$(channel bloom.exr G min) > 2 * $(channel plain.exr G min)"
}

# bats test_tags=long
@test "the sample figure is valid, has about a hundred bones, and verifies" {
    valid "$SAMPLES/figure.glb"
    javascript <<<"assert.equal(g.read('$SAMPLES/figure.glb').json.skins[0].joints.length, 98)"
    bake-ao "$SAMPLES/figure.glb" --rays 16 -o figure.glb
    silent bake-play figure.glb --verify -q
}

# bats test_tags=long
@test "each function for skin and for caps fails when it is broken" {
    write_shelter
    bake-ao in.gltf --apertures 2 --harmonics -o out.glb
    silent bake-play out.glb --set shape=0 --verify -q
    broken() {
        rm -rf own && mkdir own && sed "$2" "$ROOT/shaders/$1.glsl" >"own/$1.glsl"
        exits 1 "$3" bake-play out.glb --set shape=0 --verify -q --shaders own
    }
    broken skinning 's/ivec2(row, joints/ivec2(2 - row, joints/' "out.glb: posed positions"
    broken skinning 's/< 0.0 ? -1.0/> 0.0 ? -1.0/' "out.glb: posed normals"
    broken skinning 's/weight \* shape.ao/0.0/' "out.glb: posed ao"
    broken skin 's/thin \* thin/thin/' "skin.glsl: each term"
    broken aperture 's/weights\[i\] \* bake/abs(weights[i]) * bake/' "aperture.glsl: light through caps"
    broken aperture 's/d.y \* d.xz/d.y * d.zx/' "aperture.glsl: light through harmonics"
}

# bats test_tags=long
@test "an anti-aperture shades the floor under a roof, and one cap cannot" {
    write_shelter
    oiiotool --pattern constant:color=0,0,0 32x16 3 -d float -o black.exr
    jq -n '{bake: "kind=sun version=1", direction: [0, 1, 0], radius: 0.005,
        irradiance: [3.1416, 3.1416, 3.1416], radiance: [4e4, 4e4, 4e4]}' >sun.json
    bake-ao in.gltf --select floor --apertures 2 --harmonics -o v.ply
    local lit=(-q v.ply sun.json black.exr --mode aperture --set albedo=1)
    middle "${lit[@]}" --light 0,90 --set visibility=cap -- 1
    # The roof is square, and a cap is round.
    bake-play "${lit[@]}" --size 33 --camera 0,90,4 --light 0,90 --screenshot shot.exr
    near "$(channel shot.exr G max)" 0 0.05
    middle "${lit[@]}" --light 0,20 -- 0.342
    bake-play "${lit[@]}" --size 33 --camera 0,90 --light 0,90 --set visibility=harmonics --screenshot shot.exr
    near "$(channel shot.exr G min)" 0.2 0.2
    bake-ao in.gltf --select floor -o v.ply
    exits 1 "needs vertices from bake-ao --harmonics" middle "${lit[@]}" --set visibility=harmonics -- 0
}

# bats test_tags=long
@test "each frame of a cage is shown with its own occlusion" {
    printf 'v -1 0 1\nv 1 0 1\nv 1 0 -1\nv -1 0 -1\nf 1 2 3 4\n' >0.obj
    sed 's/^\(v [^ ]*\) 0/\1 0.01/' 0.obj >1.obj
    sed 's/^v \(-*\)1 0 \(-*\)1/v \19 0.005 \29/' 0.obj >roof.obj
    white_sky
    bake-cage 0.obj 1.obj --fps 1 -o still.cage
    bake-ao still.cage --occluder roof.obj -o lit.cage
    for time in 0 1; do
        bake-play lit.cage white.exr --size 33 --camera 0,90,4 --light 0,-80 --time $time --screenshot $time.exr
    done
    near "$(channel 0.exr G mean)" 0 0.02
    jq -en "$(channel 1.exr G mean) > 0.2"
}
