// Usage: node seed.js FILE. Writes a small glTF with some of everything that we read.
const d = require("gltf").start(), json = d.json;
json.nodes.push({mesh: d.square(1), skin: 0, weights: [0.5]}, {mesh: 0, children: [2], scale: [1, -2, 1]},
                {mesh: d.square(2), matrix: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 1, 0, 1]});
const [first, second] = json.meshes.map(mesh => mesh.primitives[0]), each = value => Array(5).fill(value);
first.targets = [{POSITION: d.accessor("VEC3", each([0, 1, 0]))}];
Object.assign(first.attributes, {JOINTS_0: d.accessor("VEC4", each([0, 0, 0, 0]), Uint8Array), WEIGHTS_0: d.accessor("VEC4", each([1, 0, 0, 0]))});
const view = accessor => json.accessors[accessor].bufferView;
json.accessors[second.attributes.POSITION].sparse = {
    count: 1, values: {bufferView: view(first.targets[0].POSITION)},
    indices: {bufferView: view(first.attributes.JOINTS_0), componentType: 5121}};
Object.assign(second, {mode: 5, material: 0});
json.materials = [{alphaMode: "MASK", pbrMetallicRoughness: {baseColorTexture: {
    index: 0, extensions: {KHR_texture_transform: {scale: [2, 2], rotation: 1, texCoord: 0}}}}}];
json.textures = [{source: 0}];
json.images = [{uri: "a%20b.png"}];
json.skins = [{joints: [2], inverseBindMatrices: d.accessor("MAT4", [json.nodes[2].matrix])}];
const input = d.accessor("SCALAR", [0, 1]);
json.animations = [{
    channels: [{sampler: 0, target: {node: 1, path: "rotation"}}, {sampler: 1, target: {node: 0, path: "weights"}}],
    samplers: [{input, output: d.accessor("VEC4", [[0, 0, 0, 1], [1, 0, 0, 0]])},
               {input, output: d.accessor("SCALAR", [0, 0, 1, 1, 1, 0]), interpolation: "CUBICSPLINE"}]}];
d.write(process.argv[2]);
