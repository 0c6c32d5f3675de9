#!/usr/bin/env bats
# bake-ao with glTF in and out.

load helpers

# A small floor, and a roof of half side 1 at a height of 1. The script may change them first.
shelter() {
    javascript <<END
const d = g.start(), json = d.json;
json.nodes.push({name: "floor", mesh: d.square(0.01)}, {name: "roof", mesh: d.square(1), translation: [0, 1, 0]});
const floor = json.meshes[0].primitives[0], roof = json.meshes[1].primitives[0];
$(cat)
d.write("${1:-in.gltf}");
END
}

# floor_is FILE EXPRESSION: its ao in the middle of the floor.
floor_is() {
    javascript <<<"const f = g.read('$1'); g.near(f.values(f.primitive('floor').attributes._AO)[0], $2, 0.01)"
}

# bats test_tags=long
@test "everything else in a document survives" {
    pattern paint.png checker 8x8 3 -d uint8
    shelter <<'END'
json.extensionsUsed = ["KHR_materials_clearcoat", "KHR_lights_punctual", "ACME_own"];
json.extensions = {KHR_lights_punctual: {lights: [{type: "point", intensity: 0.1}]}, ACME_own: {a: [1, 2.5, null]}};
json.extras = {"é\n": 0.1234567890123456, big: 1e300, whole: 9007199254740991};
json.asset.copyright = "Acme";
json.images = [{uri: "data:image/png;base64," + fs.readFileSync("paint.png").toString("base64")}];
json.samplers = [{wrapS: 33648}];
json.textures = [{source: 0, sampler: 0}];
json.materials = [{name: "m", pbrMetallicRoughness: {baseColorTexture: {index: 0}},
                   extensions: {KHR_materials_clearcoat: {clearcoatFactor: 0.3}}}];
json.cameras = [{type: "perspective", perspective: {yfov: 0.7, znear: 0.1}}];
json.nodes.push({camera: 0, extras: {tag: true}, extensions: {KHR_lights_punctual: {light: 0}}});
json.animations = [{channels: [{sampler: 0, target: {node: 2, path: "translation"}}],
                    samplers: [{input: d.accessor("SCALAR", [0, 1]), output: d.accessor("VEC3", [0, 0, 0, 1, 2, 3])}]}];
Object.assign(roof, {material: 0, extras: {id: 7}});
json.meshes[0].primitives.push({mode: 1, attributes: {POSITION: d.accessor("VEC3", [0, 0, 0, 0, -1, 0])}});
END
    valid in.gltf
    for out in out.glb out.gltf; do
        exits 0 "left out 1 points and lines" bake-ao in.gltf -o $out
        valid $out
        floor_is $out 'g.aoUnder(1)'
        javascript <<END
const before = JSON.parse(fs.readFileSync("in.gltf")), f = g.read("$out"), after = f.json;
before.bufferViews.forEach((view, i) => assert.deepEqual(
    Buffer.from(f.view(i)), Buffer.from(before.buffers[view.buffer].uri.split(",")[1], "base64")));
for (const {attributes} of [f.primitive("floor"), f.primitive("roof")]) {
    for (const name of ["_AO", "_BENT_NORMAL", "_APERTURE"]) {
        assert(name in attributes);
        delete attributes[name];
    }
}
delete after.asset.extras;
after.accessors.length = before.accessors.length;
for (const json of [before, after]) {
    delete json.buffers;
    delete json.bufferViews;
}
assert.deepStrictEqual(after, before);
END
    done
}

# bats test_tags=long
@test "sparse, interleaved and quantised accessors are read" {
    shelter sparse.gltf <<'END'
const positions = json.accessors[roof.attributes.POSITION];
positions.sparse = {count: 4, indices: {bufferView: d.view(Uint16Array.of(1, 2, 3, 4)), componentType: 5123},
                    values: {bufferView: d.view(Float32Array.of(-1, 0, -1, -1, 0, 1, 1, 0, 1, 1, 0, -1))}};
delete positions.bufferView;
END
    shelter interleaved.gltf <<'END'
const corners = [[0, 0], [-1, -1], [-1, 1], [1, 1], [1, -1]];
const bufferView = d.view(Float32Array.from(corners.flatMap(([x, z]) => [0, 1, 0, x, 0, z])), {byteStride: 24});
Object.assign(json.accessors[roof.attributes.NORMAL], {bufferView});
Object.assign(json.accessors[roof.attributes.POSITION], {bufferView, byteOffset: 12});
END
    shelter quantised.gltf <<'END'
json.extensionsUsed = json.extensionsRequired = ["KHR_mesh_quantization"];
const corners = [[0, 0], [-1, -1], [-1, 1], [1, 1], [1, -1]];
const bufferView = d.view(Int8Array.from(corners.flatMap(([x, z]) => [64 * x, 0, 64 * z, 0])), {byteStride: 4});
Object.assign(json.accessors[roof.attributes.POSITION],
              {bufferView, componentType: 5120, normalized: true, min: [-64, 0, -64], max: [64, 0, 64]});
json.nodes[1].scale = [127 / 64, 1, 127 / 64];
END
    shelter fan.gltf <<<'Object.assign(roof, {mode: 6, indices: d.accessor("SCALAR", [0, 1, 2, 3, 4, 1], Uint32Array)})'
    shelter strip.gltf <<<'Object.assign(roof, {mode: 5, indices: d.accessor("SCALAR", [1, 2, 4, 3], Uint16Array)})'
    for name in sparse interleaved quantised fan strip; do
        bake-ao $name.gltf -o out.glb
        valid $name.gltf out.glb
        floor_is out.glb 'g.aoUnder(1)'
    done
}

@test "each instance gets its own bake, unless they are kept" {
    shelter <<<'json.nodes.push({name: "outside", mesh: 0, translation: [0, 2, 0]})'
    bake-ao in.gltf -o out.glb --size 8
    bake-ao in.gltf -o kept.glb --keep-instances
    valid out.glb kept.glb
    floor_is out.glb 'g.aoUnder(1)'
    floor_is kept.glb '(1 + g.aoUnder(1)) / 2'
    javascript <<'END'
const f = g.read("out.glb");
assert.equal(f.values(f.primitive("outside").attributes._AO)[0], 1);
assert.equal(f.primitive("outside").attributes.POSITION, f.primitive("floor").attributes.POSITION);
assert.notEqual(f.primitive("outside").material, f.primitive("floor").material);
assert.equal(g.read("kept.glb").json.meshes.length, 2);
END
}

@test "bent normals are in the mesh's own space" {
    shelter <<'END'
json.nodes[0].rotation = [0, Math.SQRT1_2, 0, Math.SQRT1_2];
Object.assign(json.nodes[1], {translation: [1, 0, 0], rotation: [0, 0, Math.SQRT1_2, Math.SQRT1_2], scale: [1e4, 1e4, 1e4]});
END
    bake-ao in.gltf --select floor -o out.glb
    javascript <<'END'
const f = g.read("out.glb"), {attributes} = f.primitive("floor");
[0, Math.SQRT1_2, -Math.SQRT1_2].forEach((x, i) => g.near(f.values(attributes._BENT_NORMAL)[i], x, 0.01));
g.near(f.values(attributes._APERTURE)[0], Math.PI / 3, 0.01);
assert(!("_AO" in f.primitive("roof").attributes));
END
}

@test "--size gives each material an occlusion texture" {
    shelter <<<'json.materials = [{name: "a", occlusionTexture: undefined}, {name: "b"}]; floor.material = 0; roof.material = 1'
    bake-ao in.gltf --size 4 --rays 2048 -o out.glb
    valid out.glb
    javascript <<'END'
const f = g.read("out.glb");
for (const {name, occlusionTexture} of f.json.materials) {
    fs.writeFileSync(name + ".png", f.view(f.json.images[f.json.textures[occlusionTexture.index].source].bufferView));
}
END
    texel a.png 1 1 0.446
    texel b.png 1 1 1
}

@test "--colors multiplies the file's own, once however often it is baked" {
    shelter <<<'floor.attributes.COLOR_0 = d.accessor("VEC4", Array(5).fill([255, 51, 0, 102]), Uint8Array, {normalized: true})'
    bake-ao in.gltf --colors -o once.glb
    bake-ao once.glb --colors -o twice.glb
    bake-ao twice.glb -o undone.glb
    valid twice.glb undone.glb
    javascript <<'END'
const f = g.read("twice.glb"), ao = g.aoUnder(1), undone = g.read("undone.glb");
[ao, 0.2 * ao, 0, 0.4].forEach((x, i) => g.near(f.values(f.primitive("floor").attributes.COLOR_0)[i], x, 0.01));
assert.equal(undone.values(undone.primitive("floor").attributes.COLOR_0)[1], 51);
assert(!("COLOR_0" in undone.primitive("roof").attributes));
END
}

@test "compressed geometry is refused by its extension's name" {
    for name in KHR_draco_mesh_compression EXT_meshopt_compression; do
        shelter <<<"json.extensionsUsed = json.extensionsRequired = ['$name']"
        exits 1 "in.gltf: its geometry is compressed by $name" bake-ao in.gltf -o out.glb
    done
    [[ ! -e out.glb ]]
}

@test "a damaged document is refused" {
    while IFS='|' read -r change message; do
        shelter <<<"$change"
        exits 1 "$message" bake-ao in.gltf -o out.glb
        [[ $output == *in.gltf:* ]]
    done <<'END'
json.accessors[0].count = 1e9|promises more
json.accessors[0].byteOffset = 4|accessor
json.bufferViews[0].byteLength = 1000|buffer view 0
json.buffers[0].uri = "gone.bin"|gone.bin
json.nodes[0].mesh = 9|mesh of node 0
json.nodes[0].children = [1]; json.nodes[1].children = [0]|below itself
json.nodes[0].scale = [1, "a", 1]|transform of node 0
floor.indices = d.accessor("SCALAR", [0, 1, 5], Uint8Array)|vertex 5 of 5
json.asset.version = "1.0"|version 2
END
}

@test "other formats convert, and bake as they do to a PLY" {
    pattern paint.png checker 8x8 3 -d uint8
    printf 'newmtl red\nKd 1 0 0\nmap_Kd paint.png\n' >m.mtl
    { printf 'mtllib m.mtl\nusemtl red\n' && grep -v mtl corner.obj; } >painted.obj
    bake-ao painted.obj -o out.glb --apertures 2 --harmonics
    bake-ao painted.obj -o out.ply --apertures 2 --harmonics
    bake-ao "$DATA/box.obj" -o 'a box.gltf'
    valid out.glb 'a box.gltf'
    for name in ao cap0_radius sh3; do
        near "$(channel out.glb $name mean)" "$(channel out.ply $name mean)" 0.01
    done
    javascript <<<'const f = g.read("out.glb"); assert.deepEqual(Buffer.from(f.view(f.json.images[0].bufferView)), fs.readFileSync("paint.png"))'
}

@test "images go with a document that moves, and are in its depfile" {
    pattern 'a b.png' checker 8x8 3 -d uint8
    shelter <<<'json.images = [{uri: "a%20b.png"}]'
    mkdir elsewhere
    bake-ao in.gltf -o elsewhere/out.gltf --depfile deps
    bake-ao in.gltf -o here.gltf
    valid elsewhere/out.gltf here.gltf
    grep -F 'a\ b.png' deps
    jq -e '.images[0].bufferView' elsewhere/out.gltf
    jq -e '.images[0].uri == "a%20b.png"' here.gltf
}

# One mesh has both, and its two shapes double the roof and move nothing.
morphing() {
    shelter <<END
const corners = [[0, 0], [-1, -1], [-1, 1], [1, 1], [1, -1]], still = {POSITION: d.accessor("VEC3", Array(15).fill(0))};
roof.attributes.POSITION = d.accessor("VEC3", corners.map(([x, z]) => [x, 1, z]));
roof.targets = [{POSITION: d.accessor("VEC3", corners.map(([x, z]) => [x, 0, z]))}, still];
floor.targets = [still, still];
json.meshes.pop();
json.nodes.pop();
json.meshes[0].primitives.push(roof);
$(cat)
END
}

@test "a morph target holds what it adds to the bake" {
    morphing <<<'json.meshes[0].weights = [0.5, 0]'
    bake-ao in.gltf -o out.glb
    valid out.glb
    floor_is out.glb 'g.aoUnder(1)'
    javascript <<'END'
const f = g.read("out.glb"), [wide, still] = f.primitive("floor").targets;
g.near(f.values(wide._AO)[0], g.aoUnder(2) - g.aoUnder(1), 0.01);
assert(f.values(wide._APERTURE)[0] < -0.1);
assert([still._AO, still._BENT_NORMAL, still._APERTURE].flatMap(f.values).every(x => x == 0));
END
}

# frames_are FILE EXPRESSION: the floor's 5 frames, where t is the time.
frames_are() {
    javascript <<END
const f = g.read("$1"), [clip] = f.primitive("floor").extras.bake;
assert.deepEqual([clip.animation, clip.fps, clip.frames], [0, 4, 5]);
[0, 0.25, 0.5, 0.75, 1].forEach((t, i) => g.near(f.values(clip._AO)[5 * i], $2, 0.01));
END
}

@test "each frame of a skin is baked" {
    shelter <<'END'
delete json.nodes[1].translation;
json.nodes[1].skin = 0;
json.nodes.push({children: [3]}, {translation: [0, 3, 0]});
const lowered = y => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, -y, 0, 1];
json.skins = [{joints: [2, 3], inverseBindMatrices: d.accessor("MAT4", [lowered(0), lowered(1)])}];
roof.attributes.JOINTS_0 = d.accessor("VEC4", Array(5).fill([0, 1, 0, 0]), Uint8Array);
roof.attributes.WEIGHTS_0 = d.accessor("VEC4", Array(5).fill([0.5, 0.5, 0, 0]));
json.animations = [{name: "lift", channels: [{sampler: 0, target: {node: 3, path: "translation"}}],
                    samplers: [{input: d.accessor("SCALAR", [0, 1]), output: d.accessor("VEC3", [0, 2, 0, 0, 5, 0])}]}];
END
    bake-ao in.gltf --animation 'li*' --fps 4 -o out.glb
    valid out.glb
    floor_is out.glb 'g.aoUnder(1)'
    frames_are out.glb 'g.aoUnder(2 / (1 + 3 * t))'
    exits 1 "no animation is named 'walk'" bake-ao in.gltf --animation walk -o out.glb
    bake-ao in.gltf --animation 0 --fps 4 -j1 -o again.glb
    cmp out.glb again.glb
}

@test "frames follow steps, lines and splines" {
    while IFS='|' read -r easing keys weight; do
        morphing <<END
json.animations = [{channels: [{sampler: 0, target: {node: 0, path: "weights"}}], samplers: [{interpolation: "$easing",
    input: d.accessor("SCALAR", [0, 1]), output: d.accessor("SCALAR", [$keys].map(x => [x, 0]))}]}];
END
        bake-ao in.gltf --animation 0 --fps 4 -o out.glb
        frames_are out.glb "g.aoUnder(1 + $weight)"
    done <<'END'
STEP|0, 1|Math.floor(t)
LINEAR|0, 1|t
CUBICSPLINE|0, 0, 0, 3, 1, 0|t ** 3
END
}

# bats test_tags=long
@test "rays pass through a material's holes" {
    # Its left half is clear.
    oiiotool --pattern constant:color=1,1,1,1 64x64 4 --fill:color=1,1,1,0 32x64+0+0 -d uint8 -o leaf.png
    while IFS='|' read -r material ao; do
        shelter <<END
json.images = [{uri: "leaf.png"}];
json.textures = [{source: 0}];
json.materials = [{pbrMetallicRoughness: {baseColorTexture: {index: 0}}, $material}];
roof.material = 0;
END
        bake-ao in.gltf -o out.glb
        floor_is out.glb "$ao"
        bake-ao in.gltf --opaque -o solid.glb
        floor_is solid.glb 'g.aoUnder(1)'
    done <<'END'
alphaMode: "OPAQUE"|g.aoUnder(1)
alphaMode: "MASK", alphaCutoff: 0|g.aoUnder(1)
alphaMode: "BLEND"|(1 + g.aoUnder(1)) / 2
alphaMode: "MASK"|(1 + g.aoUnder(1)) / 2
END
    javascript <<<'const f = g.read("out.glb"); assert(f.values(f.primitive("floor").attributes._BENT_NORMAL)[0] < -0.1)'
}

@test "bake-diff and bake-info read a baked glTF" {
    morphing </dev/null
    bake-ao in.gltf -o a.glb
    bake-ao in.gltf -o b.gltf
    bake-ao in.gltf --distance 1.1 -o c.glb
    silent bake-diff -q a.glb b.gltf
    exits 1 ao bake-diff a.glb c.glb
    exits 0 gltf-occlusion bake-info a.glb
}

# retextured FILE IMAGE: out.gltf, with this as the occlusion texture of the roof.
retextured() {
    javascript <<END
const {json} = g.read("out.gltf"), png = fs.readFileSync("$2");
const buffer = json.buffers.push({uri: "data:application/octet-stream;base64," + png.toString("base64"), byteLength: png.length}) - 1;
const image = json.images[json.textures[json.materials[1].occlusionTexture.index].source];
image.bufferView = json.bufferViews.push({buffer, byteLength: png.length}) - 1;
fs.writeFileSync("$1", JSON.stringify(json));
END
}

# bats test_tags=long
@test "bake-diff holds each occlusion texture to the bounds" {
    shelter <<<'json.materials = [{}, {}]; floor.material = 0; roof.material = 1'
    bake-ao in.gltf --size 4 -o out.gltf
    oiiotool --pattern constant:color=1 4x4 1 -d uint8 -o white.png --fill:color=0.8 1x1+2+1 -o spot.png --resize 8x8 -o large.png
    head -c 60 spot.png >cut.png
    for name in white spot large cut; do
        retextured $name.gltf $name.png
    done
    silent bake-diff out.gltf white.gltf
    silent bake-diff out.gltf spot.gltf --max 0.21 --rms 0.051
    exits 1 "! map1" bake-diff out.gltf spot.gltf --rms 0.049
    exits 1 "" bake-diff out.gltf spot.gltf --json -o heat.png
    jq -e '.channels[-1] | .name == "map1" and .worst.x == 2 and .worst.y == 1' <<<"$output"
    near "$(jq '.channels[-1].max' <<<"$output")" 0.2 1e-6
    texel heat.png 2 1 1 1 1
    texel heat.png 1 1 0 0 0
    exits 1 "in map1, the sizes differ: 4x4 and 8x8" bake-diff out.gltf large.gltf --max 1
    exits 2 "cut.gltf: an occlusion texture: " bake-diff out.gltf cut.gltf
}

# bats test_tags=long
@test "the player shows each material's occlusion texture, on its own UV set" {
    shelter <<'END'
json.materials = [{}, {}];
floor.material = 0;
roof.material = 1;
floor.attributes.TEXCOORD_1 = floor.attributes.TEXCOORD_0;
roof.attributes.TEXCOORD_1 = d.accessor("VEC2", [[0.25, 0.75], [0.1, 0.6], [0.1, 0.9], [0.4, 0.9], [0.4, 0.6]]);
END
    bake-ao in.gltf --size 4 --uv-set 1 -o out.gltf
    oiiotool --pattern constant:color=1 8x8 1 --fill:color=0.2 4x4+0+4 -d uint8 -o corner.png
    retextured dark.gltf corner.png
    bake-play dark.gltf --size 33 --camera 0,90 --screenshot shot.exr
    texel shot.exr 16 16 0.2 0.2 0.2
    bake-play dark.gltf --size 33 --camera 0,90 --no-bake --screenshot shot.exr
    texel shot.exr 16 16 1 1 1
    bake-play dark.gltf --verify -q
}
