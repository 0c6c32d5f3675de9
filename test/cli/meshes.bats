#!/usr/bin/env bats
# Reading meshes.
load helpers

# A glTF whose one mesh is the triangle (0 0 0) (1 0 0) (0 0 -1), with normals that lean to +x,
# two UV sets and tangents along -z. The argument is its nodes; all are in the scene.
write_gltf() {
    local o='\x00\x00\x00\x00' p='\x00\x00\x80\x3f' m='\x00\x00\x80\xbf' h='\x00\x00\x00\x3f'
    local normal="\x9a\x99\x19\x3f\xcd\xcc\x4c\x3f$o" tangent="$o$o$m$p"
    printf '%b' "$o$o$o$p$o$o$o$o$m" "$normal$normal$normal" "$o$o$p$o$o$h" "$o$p$p$p$o$h" \
        "$tangent$tangent$tangent" >"mesh data.bin"
    jq -n --argjson nodes "$1" '{
        asset: {version: "2.0"}, scene: 0, scenes: [{nodes: [range($nodes | length)]}],
        nodes: $nodes,
        meshes: [{name: "leaf", primitives: [{attributes:
            {POSITION: 0, NORMAL: 1, TEXCOORD_0: 2, TEXCOORD_1: 3, TANGENT: 4}}]}],
        buffers: [{uri: "mesh data.bin", byteLength: 168}],
        bufferViews: [{buffer: 0, byteLength: 168}],
        accessors: [["VEC3", 0], ["VEC3", 36], ["VEC2", 72], ["VEC2", 96], ["VEC4", 120]] |
            map({bufferView: 0, componentType: 5126, count: 3, type: .[0], byteOffset: .[1]})
    }' >scene.gltf
}

# bats test_tags=long
@test "PLY, STL, glTF, FBX and Collada give what the OBJ gives" {
    sed -i '/^vt/d; s|/[0-9]||g' corner.obj
    bake-ao corner.obj -o expected.ply
    for format in ply:ply plyb:ply stl:stl stlb:stl gltf2:gltf glb2:glb fbxa:fbx collada:dae; do
        assimp export corner.obj "mesh.${format#*:}" "-f${format%:*}" -tri >/dev/null
        bake-ao "mesh.${format#*:}" -o baked.ply
        holds baked.ply '.vertices == 12 and .faces == 6'
        for name in ao aperture bent_x bent_y bent_z; do
            near "$(channel baked.ply $name mean)" "$(channel expected.ply $name mean)" 0.005
        done
    done
}

@test "instances are placed by their nodes, and shade one another" {
    write_gltf '[{"name": "small", "mesh": 0, "translation": [5, 1, -5]},
                 {"name": "roof", "mesh": 0, "translation": [-1e4, 2, 1e4], "scale": [1e5, 1, 1e5]}]'
    bake-ao scene.gltf --select small -o small.ply
    near "$(channel small.ply x max)" 6 0
    near "$(channel small.ply ao max)" 0 0.15
    bake-ao scene.gltf --select roof -o roof.ply
    near "$(channel roof.ply ao min)" 1 0
}

@test "a mirrored, stretched node keeps its front, and normals turn by the inverse transpose" {
    write_gltf '[{"mesh": 0, "scale": [-0.75, 1, 1]}]'
    bake-ao scene.gltf -o mirrored.ply
    near "$(channel mirrored.ply nx mean)" '-(0.5 | sqrt)' 1e-6
    write_gltf '[{"mesh": 0, "translation": [1e4, 1, 1e4], "scale": [-1e5, 1, 1e5]}]'
    printf 'v 0 0 0\nv 0 0 1\nv 1 0 0\nf 1 2 3\n' >below.obj
    bake-ao below.obj --occluder scene.gltf --ignore-back-faces -o below.ply
    near "$(channel below.ply ao min)" 1 0
}

# bats test_tags=long
@test "v = 0 is a glTF's top row, and --uv-set picks the set" {
    write_gltf '[{"mesh": 0}]'
    bake-ao scene.gltf --size 8 --padding 0 --space object --bent first.exr
    bake-ao scene.gltf --size 8 --padding 0 --space object --bent second.exr --uv-set 1
    texel first.exr 0 0 0.6 0.8 0
    texel first.exr 0 7 0 1 0
    texel second.exr 0 0 0 1 0
    texel second.exr 0 7 0.6 0.8 0
}

# bats test_tags=long
@test "bake-play lays a bake on its own UV set and tangents, and an artist's map on the first set" {
    write_gltf '[{"mesh": 0}]'
    local view=(scene.gltf --camera '0,90,8,-0.3,0,0.4' --size 8 --screenshot shot.png)
    bake-ao scene.gltf --size 8 --padding 0 --bent bent.exr --uv-set 1
    bake-play "${view[@]}" bent.exr && texel shot.png 4 4 0.8 0.9 0.5
    oiiotool --pattern constant:color=0,0,0 8x8 3 --fill:color=1,1,1 8x4 -d uint8 -o top.png
    oiiotool --pattern constant:color=1,1,1 8x4 3 -d float -o sky.exr
    bake-play "${view[@]}" bent.exr sky.exr --texture albedo=top.png
    near "$(channel shot.png G min)" 0.9 0.05
    bake-ao scene.gltf --size 8 -o first.png
    exits 1 "first.png: baked on another UV set than bent.exr" bake-play "${view[@]}" bent.exr first.png
}

@test "a file's own tangents win, also when mirrored" {
    printf 'v -1e4 -1e4 -2\nv 1e4 -1e4 -2\nv 0 1e4 -2\nf 1 2 3\n' >wall.obj
    for mirror in 1 -1; do
        write_gltf "[{\"mesh\": 0, \"scale\": [$mirror, 1, 1]}]"
        bake-ao scene.gltf --occluder wall.obj --size 2 --rays 2048 --bent bent.exr
        texel bent.exr 0 0 -0.707 0 0.707
    done
}

@test "an OBJ far from the origin keeps its digits" {
    floor_map --distance 1.5 -o near.exr
    awk '$1 == "v" { printf "v %.3f %.3f %.3f\n", $2 + 123456789.125, $3 - 5e8, $4 + 7e7; next } 1' \
        "$DATA/corner.obj" >corner.obj
    floor_map --distance 1.5 -o far.exr
    bake-diff near.exr far.exr --max 0.01
}

@test "an OBJ's vertices keep their order, and a concave face its outline" {
    printf 'v 2 0 0\nv 1 0 -1\nv 0 0 0\nv 1 0 -3\nf 3 2 1 4\n' >dart.obj
    bake-ao dart.obj -o dart.ply
    holds dart.ply '.vertices == 4 and (.channels[4] | .min == .max)'
    start=$(($(grep -abo end_header dart.ply | cut -d: -f1) + 11))
    for vertex in 0:2 1:1 2:0 3:1; do
        near "$(od -An -tf4 -N4 -j$((start + 47 * ${vertex%:*})) dart.ply)" "${vertex#*:}" 0
    done
}

@test "an OBJ reads the same however it was saved" {
    bake-ao corner.obj -o clean.ply
    { printf '\xef\xbb\xbf' && tail -n +3 corner.obj; } >bom.obj
    iconv -t UTF-16 corner.obj >utf16.obj
    iconv -t UTF-16BE corner.obj >utf16be.obj
    sed 's/^/ \t/; s/$/ \r/' corner.obj >indented.obj
    tr '\n ' '\r\t' <corner.obj >mac.obj
    sed 's/^f 9 10 11 12/f -4 -3 \\\n -2 -1 # north/' corner.obj >continued.obj
    { printf 'mtllib gone.mtl\n# C:\\\n' && tail -n +3 corner.obj | head -c -1; } >"a bé.OBJ"
    for file in bom.obj utf16.obj utf16be.obj indented.obj mac.obj continued.obj "a bé.OBJ"; do
        silent bake-ao "$file" -o same.ply
        cmp clean.ply same.ply
    done
}

@test "points and lines are left out with a warning, and faces of no area do no harm" {
    printf 'l 1 2\np 3\nf 1 2 2\n' >>corner.obj
    exits 0 "left out 2 points and lines" floor_map -o ao.png
    texel ao.png 0 0 0.25
}

@test "a broken mesh is an error that names the file and the cause" {
    broken() { printf '%b' "$2" >"$1" && exits 1 "bake-ao: $1: $3" bake-ao "$1" -o out.ply; }
    broken a.obj '' "the file is empty"
    broken a.glb '' "the file is empty"
    broken a.obj 'v 0 0 0\n' "no faces"
    broken a.obj 'v 0 0 0\nv nan 0 0\n' "line 2: a vertex has a coordinate of nan"
    broken a.obj 'v 0 0 0\nv 1 0' "line 2: a number is missing"
    broken a.obj 'v 0 0 1x\n' "line 1: '1x' is not a number"
    broken a.obj 'v 0 0 0\n\nf 1 1 7\n' "line 3: a face uses v number 7, but the file has 1"
    broken a.obj 'v 0 0 0\nf 1 1 -2\n' "line 2: '-2' is not a corner"
    broken a.obj 'v 0 0 0\n\0' "not a text file"
    broken a.stl 'solid a\nfacet normal 0 0 1\n' "damaged STL: it is cut short"
    broken a.dae '<COLLADA><p>0 1 b</p></COLLADA>' "damaged Collada"
    broken a.fbx 'words' "cannot read it as a mesh"
    local ply='ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\n'
    ply+='property float z\nelement face 1\nproperty list uchar int vertex_indices\nend_header\n'
    broken a.ply "${ply}0 0 0\n1 0 0\n0 1 nan\n3 0 1 2\n" "a vertex has a coordinate of nan"
    broken a.ply "${ply}0 0 0\n1 0 0\n0 1 0\n3 0 1 3\n" "damaged PLY: face 0"
    broken a.ply "${ply}0 0 0\n1 0 0\n" "damaged PLY: vertex 2"
    write_gltf '[{"mesh": 0}]' && rm "mesh data.bin"
    exits 1 "mesh data.bin" bake-ao scene.gltf -o out.ply
    exits 1 "gone.obj: No such file" bake-ao gone.obj -o out.ply
    exits 1 "gone.obj: No such file" bake-ao corner.obj --occluder gone.obj -o out.ply
    [[ ! -e out.ply ]]
}
