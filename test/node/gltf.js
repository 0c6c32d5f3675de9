// Reading and writing glTF for the tests, with nothing shared with libbake.
"use strict";
const fs = require("fs");
const path = require("path");

const WIDTHS = {SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT4: 16};
const TYPES = {5120: Int8Array, 5121: Uint8Array, 5122: Int16Array, 5123: Uint16Array, 5125: Uint32Array, 5126: Float32Array};

const beside = (file, uri) => fs.readFileSync(path.join(path.dirname(file), decodeURIComponent(uri)));

// Gives the JSON, and functions for a view's bytes and for a packed accessor's numbers.
exports.read = file => {
    const bytes = fs.readFileSync(file);
    const end = file.endsWith(".glb") ? 20 + bytes.readUInt32LE(12) : 0;
    const json = JSON.parse(end ? bytes.subarray(20, end) : bytes);
    const binary = end ? bytes.subarray(end + 8) : beside(file, json.buffers[0].uri);
    const view = index => {
        const {byteOffset = 0, byteLength} = json.bufferViews[index];
        return new Uint8Array(binary.subarray(byteOffset, byteOffset + byteLength));
    };
    const values = index => {
        const a = json.accessors[index];
        return [...new TYPES[a.componentType](view(a.bufferView).buffer, a.byteOffset, a.count * WIDTHS[a.type])];
    };
    const primitive = name => json.meshes[json.nodes.find(node => node.name == name).mesh].primitives[0];
    return {json, view, values, primitive};
};

// Starts a document. Each view gets a buffer of its own, in a data URI.
exports.start = () => {
    const json = {asset: {version: "2.0"}, buffers: [], bufferViews: [], accessors: [], meshes: [], nodes: []};
    const view = (array, more) => {
        const uri = "data:application/octet-stream;base64," + Buffer.from(array.buffer).toString("base64");
        const buffer = json.buffers.push({uri, byteLength: array.byteLength}) - 1;
        return json.bufferViews.push({buffer, byteLength: array.byteLength, ...more}) - 1;
    };
    const accessor = (type, numbers, Type = Float32Array, more = {}) => {
        const array = Type.from(numbers.flat());
        const bound = pick => [...Array(WIDTHS[type]).keys()].map(c => pick(...array.filter((_, i) => i % WIDTHS[type] == c)));
        const componentType = Number(Object.keys(TYPES).find(key => TYPES[key] == Type));
        return json.accessors.push({bufferView: view(array), componentType, type, count: array.length / WIDTHS[type],
            min: bound(Math.min), max: bound(Math.max), ...more}) - 1;
    };
    // A square about the origin that faces up, with its first vertex in the middle.
    const square = (half, more = {}) => {
        const corners = [[0, 0], [-1, -1], [-1, 1], [1, 1], [1, -1]];
        const attributes = {POSITION: accessor("VEC3", corners.map(([x, z]) => [half * x, 0, half * z])),
            NORMAL: accessor("VEC3", corners.map(() => [0, 1, 0])),
            TEXCOORD_0: accessor("VEC2", corners.map(corner => corner.map(x => x / 2 + 0.5)))};
        const indices = accessor("SCALAR", [0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 1], Uint8Array);
        return json.meshes.push({primitives: [{attributes, indices, ...more}]}) - 1;
    };
    const write = file => {
        const children = json.nodes.flatMap(node => node.children ?? []);
        const scenes = [{nodes: [...json.nodes.keys()].filter(i => !children.includes(i))}];
        fs.writeFileSync(file, JSON.stringify({scenes, ...json}));
    };
    return {json, view, accessor, square, write};
};

exports.near = (value, expected, tolerance) => {
    if (!(Math.abs(value - expected) <= tolerance)) {
        throw new Error(`${value} is not within ${tolerance} of ${expected}`);
    }
};

// The ao under the middle of a square of this half side, at a height of 1.
exports.aoUnder = half => 1 - 4 / Math.PI * half / Math.hypot(1, half) * Math.atan(half / Math.hypot(1, half));

// Fails if Khronos's validator finds an error.
exports.validate = async file => {
    const {issues} = await require("gltf-validator").validateBytes(new Uint8Array(fs.readFileSync(file)),
        {externalResourceFunction: async uri => new Uint8Array(beside(file, uri))});
    if (issues.numErrors) {
        throw new Error(file + ": " + JSON.stringify(issues.messages.filter(message => message.severity == 0), null, 1));
    }
};
