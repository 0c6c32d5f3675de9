#!/usr/bin/env bats
# Models whose parts share meshes, against the same models with a mesh for each part.
load helpers

# scatter SEED [OFFSET]: writes shared.gltf, copies.gltf and gpu.gltf, and the first two as Collada.
# Each has a ground, and 24 tetrahedra and leaves that are turned, mirrored and unevenly scaled.
# Those of the first 8 are under an animated node, and one is squashed flat.
scatter() {
    oiiotool --pattern checker:width=2:height=2:color1=1,1,1,1:color2=0,0,0,0 4x4 4 -d uint8 -o leaf.png
    SEED=$1 OFFSET=${2:-0} javascript <<'END'
let seed = +process.env.SEED;
const far = +process.env.OFFSET;
const random = (low, high) => low + (high - low) * (seed = (seed * 48271 + 11) % 2147483647) / 2147483647;
const chunks = [], bufferViews = [], accessors = [];
const add = (type, rows) => {
    const data = Buffer.from(new Float32Array(rows.flat()).buffer);
    const ends = pick => rows[0].map((_, i) => Math.fround(pick(...rows.map(row => row[i]))));
    bufferViews.push({buffer: 0, byteOffset: Buffer.concat(chunks).length, byteLength: data.length});
    chunks.push(data);
    return accessors.push({bufferView: chunks.length - 1, componentType: 5126, count: rows.length, type,
                           min: ends(Math.min), max: ends(Math.max)}) - 1;
};
const square = [[0, 0], [0, 1], [1, 1], [0, 0], [1, 1], [1, 0]];
const ground = square.map(([u, v]) => [8 * u - 4, 0, 8 * v - 4]);
const solid = [0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3].map(i => [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]][i]);
const places = Array.from({length: 24}, (_, i) => {
    const turn = [0, 0, 0, 0].map(() => random(-1, 1));
    return {translation: [random(-3, 3), random(-0.3, 1), random(-3, 3)].map(Math.fround),
            rotation: turn.map(x => Math.fround(x / Math.hypot(...turn))),
            scale: [0, 1, 2].map(k => Math.fround(i == 23 && k == 1 ? 0 : random(0.3, 2) * Math.sign(random(-1, 1))))};
});
const TEXCOORD_0 = add("VEC2", square);
const floor = {primitives: [{attributes: {POSITION: add("VEC3", ground), TEXCOORD_0}}]};
const plant = {primitives: [{attributes: {POSITION: add("VEC3", solid)}},
    {attributes: {POSITION: add("VEC3", square.map(([u, v]) => [-u, 0.5, v])), TEXCOORD_0}, material: 0}]};
const animations = [{channels: [{sampler: 0, target: {node: 2, path: "translation"}}],
    samplers: [{input: add("SCALAR", [[0], [1]]), output: add("VEC3", [[0, 0, 0], [2, 0.5, 2]])}]}];
const attributes = {TRANSLATION: add("VEC3", places.map(p => p.translation)),
    ROTATION: add("VEC4", places.map(p => p.rotation)), SCALE: add("VEC3", places.map(p => p.scale))};
const write = (name, meshes, plants) => {
    const indices = plants.map((_, i) => i + 3), data = Buffer.concat(chunks);
    fs.writeFileSync(name, JSON.stringify({asset: {version: "2.0"}, scene: 0, scenes: [{nodes: [0]}],
        nodes: [{translation: [far, far, -far], children: [1, 2, ...indices.slice(8)]},
                {name: "ground", mesh: 0}, {children: indices.slice(0, 8)}, ...plants],
        meshes: [floor, ...meshes], animations, accessors, bufferViews,
        materials: [{alphaMode: "MASK", pbrMetallicRoughness: {baseColorTexture: {index: 0}}}],
        textures: [{source: 0}], images: [{uri: "leaf.png"}],
        buffers: [{byteLength: data.length, uri: "data:application/octet-stream;base64," + data.toString("base64")}]}));
};
write("shared.gltf", [plant], places.map(p => ({mesh: 1, ...p})));
write("copies.gltf", places.map(() => plant), places.map((p, i) => ({mesh: i + 1, ...p})));
write("gpu.gltf", [plant], [{mesh: 1, extensions: {EXT_mesh_gpu_instancing: {attributes}}}]);

const source = (id, rows, names) => `<source id="${id}"><float_array id="${id}a" count="${rows.flat().length}">${rows.flat().join(" ")}</float_array>
<technique_common><accessor source="#${id}a" count="${rows.length}" stride="${names.length}">${[...names].map(n => `<param name="${n}" type="float"/>`).join("")}</accessor></technique_common></source>`;
const geometry = (id, points, uvs) => `<geometry id="${id}"><mesh>${source(id + "p", points, "XYZ")}${uvs ? source(id + "t", uvs, "ST") : ""}
<vertices id="${id}v"><input semantic="POSITION" source="#${id}p"/></vertices><triangles count="${points.length / 3}"><input semantic="VERTEX" source="#${id}v" offset="0"/>
${uvs ? `<input semantic="TEXCOORD" source="#${id}t" offset="0" set="0"/>` : ""}<p>${points.map((_, i) => i).join(" ")}</p></triangles></mesh></geometry>`;
const node = (p, i, id) => `<node id="n${i}"><translate>${p.translation.join(" ")}</translate>${i == 0 ? "<scale>1 2 1</scale>" : ""}
<rotate>0.6 0 0.8 ${360 * p.rotation[0]}</rotate><scale>${p.scale.join(" ")}</scale><instance_geometry url="#${id}"/></node>`;
for (const [name, id] of [["shared.dae", () => "s"], ["copies.dae", i => "s" + i]]) {
    fs.writeFileSync(name, `<?xml version="1.0"?><COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
<library_geometries>${geometry("g", ground, square)}${[...new Set(places.map((_, i) => id(i)))].map(s => geometry(s, solid)).join("")}</library_geometries>
<library_visual_scenes><visual_scene id="all"><node id="ground"><instance_geometry url="#g"/></node>${places.map((p, i) => node(p, i, id(i))).join("")}
</visual_scene></library_visual_scenes><scene><instance_visual_scene url="#all"/></scene></COLLADA>`);
}
END
}

# same INSTANCES MODEL COPIES OUTPUT ARGUMENT...: baking the ground of either model gives the same,
# but for a stray ray, and the first has so many instances. MODEL in an argument stands for each.
same() {
    for model in "$2" "$3"; do
        local arguments=("${@:5}")
        bake-ao -q "${arguments[@]/MODEL/$model}" --rays 64 -o "$model.$4" --report "$model.json"
    done
    jq -e ".counts.instances | debug == $1" "$2.json"
    jq -e '.counts.instances == null' "$3.json"
    bake-diff "$2.$4" "$3.$4" --max 0.02 --rms 0.001
}

@test "a glTF's instances shade as copies do, near the origin and far from it" {
    local map=(MODEL --select ground --size 24)
    for seed in 1 2; do
        scatter $seed $(((seed - 1) * 50000000))
        same 46 shared.gltf copies.gltf ao.exr "${map[@]}"
        holds shared.gltf.ao.exr '.channels[0] | .min < 0.5 and .max > 0.9'
        same 46 gpu.gltf copies.gltf ao.exr "${map[@]}" --ignore-back-faces --distance 2 --falloff 1
        same 46 shared.gltf copies.gltf ao.exr "${map[@]}" --ground --two-sided --opaque
        same 46 shared.gltf copies.gltf ao.exr "${map[@]}" --thickness MODEL.t.exr
        bake-diff {shared,copies}.gltf.t.exr --rms 0.01
    done
}

@test "so do an occluder's, and those of a low mesh steer the search for the high one" {
    scatter 3
    same 46 shared.gltf copies.gltf ao.exr copies.gltf --select ground --size 24 --opaque --occluder MODEL
    same 46 gpu.gltf copies.gltf v.ply corner.obj --occluder MODEL
    for model in shared copies; do
        bake-ao -q $model.gltf --select ground --size 24 --high shared.gltf --height $model.exr
    done
    bake-diff shared.exr copies.exr --max 0.0001
}

@test "what an animation moves is flattened, and the rest stay instances" {
    scatter 4
    same 30 shared.gltf copies.gltf glb MODEL --select ground --animation 0 --fps 2
    same 46 shared.gltf copies.gltf glb MODEL --select ground --size 16
    valid shared.gltf.glb
}

@test "Collada's instances shade as copies do, and still share their mesh in a glTF" {
    scatter 5
    same 23 shared.dae copies.dae ao.exr MODEL --select ground --size 24 --ignore-back-faces
    for model in shared copies; do
        bake-ao -q $model.dae --select ground --size 16 -o $model.glb
    done
    valid shared.glb
    # The part that is sheared cannot be a node's placement of the shared mesh.
    same 22 shared.glb copies.glb ao.exr MODEL --select ground --size 24 --ignore-back-faces
    bake-diff shared.{dae,glb}.ao.exr --rms 0.001
}

@test "so do an FBX's" {
    scatter 8
    for model in shared copies; do
        assimp export $model.dae $model.fbx -ffbxa >/dev/null
    done
    same 23 shared.fbx copies.fbx ao.exr MODEL --select ground --size 24
}

@test "instances may have more triangles than one mesh can, but their number has a limit" {
    # The accessors without a view are zeros: 10,000 copies of a mesh of 30,000 triangles.
    javascript <<'END'
const write = (name, primitiveCount) => fs.writeFileSync(name, JSON.stringify({asset: {version: "2.0"},
    nodes: [{mesh: 0, extensions: {EXT_mesh_gpu_instancing: {attributes: {TRANSLATION: 1}}}}],
    meshes: [{primitives: Array(primitiveCount).fill({attributes: {POSITION: 0}})}],
    accessors: [90000, 10000].map(count => ({componentType: 5126, type: "VEC3", count})),
    buffers: [{byteLength: 1200000, uri: "zeros.bin"}]}));
fs.writeFileSync("zeros.bin", Buffer.alloc(1200000));
write("many.gltf", 1);
write("too-many.gltf", 2000);
END
    bake-info --json many.gltf | jq -e '.[0].triangles == 300000000'
    exits 1 "many.gltf: 268440000 triangles" bake-ao many.gltf -o v.ply
    exits 1 "too-many.gltf: too many placements" bake-info too-many.gltf
}

@test "bake-info counts and bounds instances as it does copies" {
    scatter 6
    for format in gltf dae; do
        bake-info --json {shared,copies}.$format | jq -e '
            map([.vertices, .triangles, .min[], .max[], .parts[].triangles]) | debug | transpose |
            all(.[0] - .[1] | fabs < 1e-5)'
    done
}

@test "a shard lists its occluders and masks, but does not carry them" {
    scatter 7
    local job=(shared.gltf --select ground --size 8 --rays 8 --occluder copies.gltf)
    bake-ao -q "${job[@]}" -o whole.png
    bake-ao -q "${job[@]}" --shard 1/1 -o alone
    grep -qa leaf.png alone
    exits 1 "" grep -qa IDAT alone
    (($(wc -c <alone) < $(cat shared.gltf copies.gltf | wc -c)))
    for i in 1 2; do
        bake-ao -q "${job[@]}" --shard $i/2 -o $i
    done
    echo >>copies.gltf
    bake-ao -q "${job[@]}" --shard 2/2 -o stale
    exits 1 "inputs with other contents" bake-merge 1 stale -o merged.png
    # A mask that a glTF output embeds is carried.
    bake-ao -q "${job[@]}" -o whole.glb
    bake-ao -q "${job[@]}" --shard 1/1 -o merged.glb.1
    rm leaf.png ./*.gltf
    bake-merge -q 1 2 -o merged.png
    bake-merge -q merged.glb.1 -o merged.glb
    cmp whole.png merged.png
    cmp whole.glb merged.glb
}
