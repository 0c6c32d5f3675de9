#!/usr/bin/env bats
# bake-ao's further maps: high to low, thickness, terrain, materials and tiles.

load helpers

# square NAME X Y HALF [U]: faces up, about (X, Y, 0). Its UVs fill the tile that starts at U.
square() {
    awk -v x="$2" -v y="$3" -v h="$4" -v u="${5:-0}" -v name="$1" 'BEGIN {
        print "o " name "\nusemtl " name
        for (i = 0; i < 4; i++) {
            s = i == 1 || i == 2; t = i > 1
            print "v", x + (2 * s - 1) * h, y, (1 - 2 * t) * h; print "vt", u + s, t
        }
        print "f -4/-4 -3/-3 -2/-2 -1/-1"
    }'
}

@test "parts are matched by name" {
    { square lid_low 0 0 1 && square other_low 9 0 1 1; } >low.obj
    { square Lid_high.001 0 -0.1 1.1 && square other_high 0 0.2 20; } >high.obj
    bake-ao low.obj --select lid_low --size 4 --high high.obj --high-distance 0.5 --height h.exr --report r.json
    texel h.exr 1 1 -0.1
    jq -e '.counts.matched_parts == 2' r.json
    sed -i 's/other_high/stray/' high.obj
    bake-ao low.obj --select lid_low --size 4 --high high.obj --high-distance 0.5 --height h.png
    # An integer map has the reach from end to end.
    texel h.png 1 1 0.7
}

# bats test_tags=long
@test "a high surface that lies on another part of the low mesh gives way" {
    # A floor and a shelf over it, far from the origin. The stray square gives the high mesh another.
    { square floor 9000 0 1 && square shelf 9000 0.3 1; } >low.obj
    { square stray 0 -5 1 && square a 9000 0.05 2 && square b 9000 0.35 2; } >high.obj
    height_of() {
        bake-ao low.obj --select "$1" --size 4 --high high.obj --high-distance 0.5 --height h.exr && texel h.exr 1 1 "$2"
    }
    height_of floor 0.05
    height_of shelf 0.05
    # What floats over a lone surface is a detail of it.
    cp low.obj both.obj && square floor 9000 0 1 >low.obj
    height_of floor 0.35
    # With nothing nearer, it is kept.
    mv both.obj low.obj && square b 9000 0.35 2 >high.obj
    height_of floor 0.35
}

@test "a cage says where the search starts" {
    square low 0 0 1 >low.obj
    { square a 0 0.1 2 && square b 0 0.4 2; } >high.obj
    square cage 0 0.2 1 >near.obj
    square cage 0 0.5 1 >far.obj
    bake-ao low.obj --size 4 --high high.obj --high-cage near.obj --height near.exr -o ao.exr
    bake-ao low.obj --size 4 --high high.obj --high-cage far.obj --height far.exr
    texel near.exr 1 1 0.1
    texel far.exr 1 1 0.4
    near "$(channel ao.exr Y max)" 0 0.1
    exits 1 "a cage is the low mesh pushed out" bake-ao low.obj --size 4 --high high.obj --high-cage high.obj -o ao.exr
    exits 0 "16 texels did not find it within 0.05" bake-ao low.obj --size 4 --high high.obj --high-distance 0.05 -o ao.exr
}

@test "thickness is the mean chord: 4/3 of a ball's radius" {
    javascript <<'END'
let text = "";
const n = 48, at = (i, k) => `${i * (n + 1) + k + 1}/${i * (n + 1) + k + 1}`;
for (let i = 0; i <= n; i++) for (let k = 0; k <= n; k++) {
    const a = Math.PI * i / n, b = 2 * Math.PI * (k % n) / n, ring = i % n ? 3 * Math.sin(a) : 0;
    text += `v ${ring * Math.sin(b)} ${-3 * Math.cos(a)} ${ring * Math.cos(b)}\nvt ${k / n} ${i / n}\n`;
    text += i && k ? `f ${at(i - 1, k - 1)} ${at(i - 1, k)} ${at(i, k)} ${at(i, k - 1)}\n` : "";
}
fs.writeFileSync("ball.obj", text);
END
    bake-ao ball.obj --size 32 --ground --thickness t.exr
    bake-ao ball.obj --size 32 --high ball.obj --thickness high.exr
    for file in t.exr high.exr; do
        near "$(channel $file Y min)" 4 0.1
        near "$(channel $file Y max)" 4 0.1
    done
}

# The low mesh is a wavy sheet with sheared UVs, whose right half is a mirrored chart. An engine that
# takes its tangents from mikktspace must get the high mesh's normal back from our map.
# bats test_tags=long
@test "normal maps decode with mikktspace's tangents, mirrored UVs too" {
    javascript <<'END'
const corners = [];
for (let i = 0; i < 6; i++) for (let k = 0; k < 6; k++) {
    for (const [a, b] of [[0, 0], [0, 1], [1, 1], [0, 0], [1, 1], [1, 0]]) {
        const x = (i + a) / 3 - 1, z = (k + b) / 3 - 1;
        const n = [-0.45 * Math.cos(3 * x + z), 1, -0.15 * Math.cos(3 * x + z)];
        corners.push({p: [x, 0.15 * Math.sin(3 * x + z), z], n: n.map(c => c / Math.hypot(...n)),
                      uv: [(i < 3 ? 0.45 + 0.35 * x : 0.92 - 0.35 * x) + 0.04 * z * z, 0.5 + 0.38 * z + 0.08 * x]});
    }
}
fs.writeFileSync("corners.json", JSON.stringify(corners));
const d = g.start();
d.json.meshes.push({primitives: [{attributes: {POSITION: d.accessor("VEC3", corners.map(c => c.p)),
    NORMAL: d.accessor("VEC3", corners.map(c => c.n)), TEXCOORD_0: d.accessor("VEC2", corners.map(c => c.uv))}}]});
d.json.nodes.push({mesh: 0});
d.write("low.gltf");
fs.writeFileSync("high.obj", "v -9 0 9\nv 9 0 9\nv 0 0 -9\nvn 0.48 0.8 -0.36\nf 1//1 2//1 3//1\n");
END
    bake-ao low.gltf --size 128 --high high.obj --high-distance 1 --normal n.exr --depth 32
    oiiotool --dumpdata n.exr >n.txt
    javascript <<'END'
const corners = JSON.parse(fs.readFileSync("corners.json")), column = key => Float32Array.from(corners.flatMap(c => c[key]));
const tangents = require("mikktspace").generateTangents(column("p"), column("n"), column("uv"));
const counts = {"1": 0, "-1": 0};
for (const [, x, y, texel] of fs.readFileSync("n.txt", "utf8").matchAll(/Pixel \((\d+), (\d+)\): (.*)/g)) {
    const stored = texel.split(" ").map(Number), uv = [(+x + 0.5) / 128, (+y + 0.5) / 128];
    for (let first = 0; first < corners.length; first += 3) {
        const to = i => corners[first + i % 3].uv.map((c, axis) => c - uv[axis]);
        const areas = [0, 1, 2].map(i => to(i + 1)[0] * to(i + 2)[1] - to(i + 1)[1] * to(i + 2)[0]);
        const weights = areas.map(a => a / (areas[0] + areas[1] + areas[2]));
        if (weights.every(w => w > 0.01)) {
            const mix = get => [0, 1, 2].map(axis => weights.reduce((sum, w, i) => sum + w * get(first + i, axis), 0));
            const n = mix((i, axis) => corners[i].n[axis]), t = mix((i, axis) => tangents[4 * i + axis]);
            // Its manual has the sign flipped for glTF, whose v runs down.
            const sign = -tangents[4 * first + 3];
            const normal = [0, 1, 2].map(a => stored[0] * t[a] + stored[2] * n[a] +
                stored[1] * sign * (n[(a + 1) % 3] * t[(a + 2) % 3] - n[(a + 2) % 3] * t[(a + 1) % 3]));
            [0.48, 0.8, -0.36].forEach((c, axis) => g.near(normal[axis] / Math.hypot(...normal), c, 1e-4));
            counts[sign]++;
        }
    }
}
assert(counts[1] > 3000 && counts[-1] > 3000);
END
}

# bats test_tags=long
@test "a height map is a terrain, on its own grid" {
    # A step of 1000 texels, between columns 7 and 8.
    oiiotool --pattern constant:color=0 16x1001 1 --fill:color=1 8x1001+8+0 -d uint16 -o step.png
    bake-ao step.png --height-scale 1000 -o ao.exr --aperture cap.exr --space object --bent bent.png
    holds ao.exr '.width == 16 and .height == 1001'
    texel ao.exr 5 500 0.5
    texel ao.exr 12 500 1
    texel cap.exr 5 500 -0.707 0.707 0 1.047
    oiiotool step.png --transpose -o turned.png
    bake-ao turned.png --height-scale 1000 --aperture cap.exr
    # In tangent space, green is up the picture.
    texel cap.exr 500 5 0 0.707 0.707 1.047
    exits 2 "omit --size" bake-ao step.png --size 8 -o ao.exr
    oiiotool --pattern constant:color=0 1x8 1 -d uint8 -o line.png
    exits 1 "line.png: a terrain needs at least 2x2" bake-ao line.png -o ao.exr
}

# bats test_tags=long
@test "materials and UDIM tiles get a map each" {
    { square wood 0 0 0.01 && square ../steel 0 1 1 && square wood 50 5 1 2; } >set.obj
    bake-ao set.obj --size 4 --rays 1024 -o 'ao-{material}.<UDIM>.png' --bent 'bent-{material}.{udim}.png' --depfile deps
    [[ $(echo ao-*) == "ao-___steel.1001.png ao-wood.1001.png ao-wood.1003.png" ]]
    texel ao-wood.1001.png 1 1 0.446
    texel ao-wood.1003.png 1 1 1
    texel bent-___steel.1001.png 1 1 0.5 0.5 1
    grep -F ao-wood.1003.png deps
    exits 2 "alike" bake-ao set.obj --size 4 -o 'ao-{udim}.png' --bent bent.png
    square below 0 0 1 -1 >below.obj
    exits 1 "no UDIM tile" bake-ao below.obj --size 4 -o 'ao-{udim}.png'
}

# bats test_tags=long
@test "an OBJ's map_d cuts holes, in an occluder too" {
    oiiotool --pattern constant:color=1 64x64 1 --fill:color=0 32x64+0+0 -d uint8 -o mask.png
    printf 'newmtl fence\nmap_d -clamp on mask.png\n' >m.mtl
    square floor 0 0 0.01 >floor.obj
    { echo "mtllib m.mtl" && square fence 0 1 1; } >fence.obj
    bake-ao floor.obj --occluder fence.obj --size 4 --rays 2048 -o ao.exr --depfile deps
    texel ao.exr 1 1 0.723
    grep -F mask.png deps
    rm mask.png
    exits 0 "taken to be solid" bake-ao floor.obj --occluder fence.obj --size 4 --rays 2048 -o ao.exr
    texel ao.exr 1 1 0.446
}

@test "a material library is found by a Windows path, and one that is a pipe is passed over" {
    mkdir 'my looks' && mkfifo pipe.mtl
    oiiotool --pattern constant:color=0 4x4 1 -d uint8 -o 'my looks/mask.png'
    printf 'newmtl fence\nmap_d mask.png\n' >'my looks/m.mtl'
    square floor 0 0 0.01 >floor.obj
    { printf '%s\n' 'mtllib pipe.mtl' 'mtllib .\my looks\m.mtl' && square fence 0 1 1; } >fence.obj
    timeout 20 bake-ao floor.obj --occluder fence.obj -o v.ply
    near "$(channel v.ply ao min)" 1 0
}

@test "a missing file's name is not mistaken for the cause" {
    printf 'newmtl fence\nmap_d out of memory.png\n' >m.mtl
    { echo "mtllib m.mtl" && square fence 0 1 1; } >fence.obj
    exits 0 "taken to be solid: out of memory.png: No such file" bake-ao fence.obj -o v.ply
}

@test "--fit lights a floor whose corners are all covered" {
    { square floor 0 0 1 && square left -1.9 0.001 1.001 && square right 1.9 0.001 1.001; } >covered.obj
    bake-ao covered.obj --select floor -o plain.ply
    bake-ao covered.obj --select floor --fit -o fitted.ply
    near "$(channel plain.ply ao max)" 0 0.4
    near "$(channel fitted.ply ao mean)" 0.9 0.03
}

@test "each frame of a cage is baked" {
    square floor 0 0 0.01 >0.obj
    square floor 0 0.5 0.01 >1.obj
    square roof 0 1 1 >roof.obj
    bake-cage 0.obj 1.obj -o still.cage
    bake-ao still.cage --occluder roof.obj -o lit.cage
    near "$(channel lit.cage ao max)" 0.446 0.01
    near "$(channel lit.cage ao min)" 0.169 0.01
}
