#!/usr/bin/env bats
# bake-cage's options and files, and cages in the other tools. test/unit proves the values.
load helpers

# A cube from -1 to 1, and any further lines.
cube() {
    printf 'v %s\n' {-1,1}' '{-1,1}' '{-1,1}
    printf 'f %s\n' '1 2 4 3' '5 7 8 6' '1 5 6 2' '3 4 8 7' '1 3 7 5' '2 6 8 4'
    printf '%s\n' "$@"
}

square() {
    printf '%s\n' 'v 0 0 0' 'v 1 0 0' 'v 1 1 0' 'v 0 1 0' 'vt 0 0' 'vt 1 0' 'vt 1 1' 'vt 0 1' \
        'f 1/1 2/2 3/3 4/4' "$@"
}

# vertex FILE N AXIS: of an OBJ, counting both from 1.
vertex() {
    awk -v n="$2" -v axis="$3" '$1 == "v" && ++seen == n { print $(axis + 1) }' "$1"
}

# Every edge of the OBJ is used once each way.
is_closed() {
    awk '$1 == "f" { for (i = 2; i <= NF; i++) used[($i + 0) " " ($(i < NF ? i + 1 : 2) + 0)]++ }
        END { for (e in used) { split(e, v); if (used[e] != 1 || !((v[2] " " v[1]) in used)) exit 1; n++ }
              exit !n }' "$1"
}

@test "a cube subdivides to its closed forms, in OBJ and PLY" {
    cube >cube.obj
    silent bake-cage cube.obj --level 1 -o one.obj
    near "$(vertex one.obj 8 1)" 5/9 1e-6
    is_closed one.obj
    bake-cage cube.obj --level 3 --limit -o limit.obj
    near "$(vertex limit.obj 1 2)" -0.5 1e-6
    [[ $(grep -m 1 '^vn' limit.obj) == "vn -0.577350 -0.577350 -0.577350" ]]
    bake-cage cube.obj --limit -o limit.ply
    holds limit.ply '.kind == "surface" and .vertices == 98 and .faces == 96 and
        [.channels[].name] == ["x", "y", "z", "nx", "ny", "nz", "tx", "ty", "tz", "tw"]'
    near "$(channel limit.ply x max)" 68/81 1e-6
}

@test "tags count from 0, past unused vertices and short faces" {
    { echo 'v 9 9 9' && cube | awk '$1 == "f" { for (i = 2; i <= NF; i++) $i++ } 1'; } >base.obj
    sed -i '0,/^f/s//f 2 3\nf/' base.obj
    tagged() { { cat base.obj && printf '%s\n' "$@"; } >in.obj && bake-cage -q in.obj --level 1 -o out.obj; }
    tagged 't corner 1/1/0 8 10' && near "$(vertex out.obj 9 1)" 1 0
    tagged 't corner 2/2 1 8 10 0.5' && near "$(vertex out.obj 9 1)" 7/9 1e-6
    tagged 't crease 4/1/0 8 7 8 6 10' && near "$(vertex out.obj 9 1)" 1 0
    near "$(vertex out.obj 9 2)" 0.75 1e-6
    tagged 't crease 4/2/0 8 7 8 6 0.25 0.75' && near "$(vertex out.obj 9 1)" 7/9 1e-6
    tagged 't hole 1/0/0 2' && [[ $(grep -c '^f' out.obj) == 20 ]]
    near "$(awk '$1 == "v" && $2 > most { most = $2 } END { print most }' out.obj)" 0.75 1e-6
}

@test "a faulty tag names its line, and an unknown one is warned of" {
    refused() { cube "$1" >in.obj && exits 1 "bake-cage: in.obj: $2" bake-cage in.obj -o out.obj; }
    refused 't crease 2/1/0 0 8 1' "line 15: t crease: vertex 8 is past the last; tags count from 0"
    refused 't crease 2/1/0 0 1' "line 15: t crease: value 3 of 3 is missing"
    refused 't crease 3/1/0 0 1 3 1' "line 15: t crease: it needs pairs of vertices"
    refused 't corner 1/1/0 0 nan' "line 15: t corner: value 2 of 2"
    refused 't corner 99999999999/1/0 0 1' "line 15: t corner: its counts"
    refused 't hole 1/0/0 6' "line 15: t hole: there is no face 6"
    refused 't crease 2/1/0 0 7 1' "a crease joins vertices 0 and 7, counting from 0, but no edge does"
    [[ ! -e out.obj ]]
    cube 't creasemethod 0/0/1 chaikin' >in.obj
    exits 0 "warning: line 15: ignored 't creasemethod 0/0/1 chaikin'" bake-cage in.obj -o out.obj
}

@test "--border, its tag, and --crease-angle" {
    square >in.obj && square 't interpolateboundary 1/0/0 2' >tagged.obj && cube >cube.obj
    first_x() { bake-cage "${@:2}" --level 1 -o out.obj && near "$(vertex out.obj 1 1)" "$1" 1e-6; }
    first_x 0 in.obj
    first_x 0.125 in.obj --border edge-only
    first_x 0.125 tagged.obj
    first_x 0 tagged.obj --border edge-and-corner
    first_x -1 cube.obj --crease-angle 89
    first_x -5/9 cube.obj --crease-angle 90
}

# bats test_tags=long
@test "other formats keep their polygons and are welded; assimp reads what we write" {
    cube >cube.obj
    bake-cage cube.obj --limit -o expected.ply
    for format in ply:ply plyb:ply fbxa:fbx collada:dae; do
        assimp export cube.obj "cube.${format#*:}" "-f${format%:*}" >/dev/null
        bake-cage "cube.${format#*:}" --limit -o out.ply
        holds out.ply '.vertices == 98 and .faces == 96'
        near "$(channel out.ply z max)" "$(channel expected.ply z max)" 1e-6
    done
    assimp export cube.obj cube.stl -fstlb -tri >/dev/null
    bake-cage cube.stl -o out.obj && is_closed out.obj
    for out in box.obj box.ply; do
        bake-cage "$DATA/box.obj" --limit -o $out
        [[ $(assimp info $out) =~ Faces:\ +224 ]]
    done
    grep -q 'list uchar float texcoord' box.ply
    [[ $(grep -E '^(mtllib|o|usemtl) ' box.obj | xargs) == "mtllib box.mtl o box usemtl wall usemtl roof" ]]
    [[ $(sed '1,/usemtl roof/d' box.obj | wc -l) == 48 ]]
}

@test "an OBJ keeps its digits, tiny or far from the origin" {
    cube | awk '$1 == "v" { $2 = sprintf("%.0f", $2 + 5e8) } 1' >far.obj
    cube | awk '$1 == "v" { $2 *= 1e-9; $3 *= 1e-9; $4 *= 1e-9 } 1' >tiny.obj
    bake-cage far.obj --level 1 -o out.obj && near "$(vertex out.obj 8 1)" '5e8 + 5/9' 1e-6
    bake-cage tiny.obj --level 1 --limit -o out.obj && near "$(vertex out.obj 8 1)" 0.5e-9 1e-15
}

@test "--check gives the file's own indices" {
    cube 'v 0 5 0' 'v 0 6 0' 'v 7 7 7' 'f 4 8 9' 'f 9 10 10' >in.obj
    exits 0 "in.obj, counting from 1:" bake-cage in.obj --check --report report.json
    for line in 'pole at vertex 1: 3 edges' 'non-manifold edge 4 8: 3 faces' 'non-manifold vertex 4' \
        'border edge 8 9' 'unused vertex 11' 'degenerate edge 10 10' 'degenerate face 8'; do
        grep -qxF "$line" <<<"$output"
    done
    jq -e '.counts | .poles == 6 and .non_manifold_edges == 1 and .degenerate_faces == 1' report.json
    cube | sed 's/f 1 2 4 3/f 3 4 2 1/' >flipped.obj
    exits 0 "edge 3 4: 2 faces wound against each other" bake-cage flipped.obj --check
}

@test "a level that is too large is refused at once, with its size" {
    cube >cube.obj
    exits 1 "cube.obj: level 16 makes 25769803776 faces and needs about" \
        timeout 5 bake-cage cube.obj --level 16 -o out.ply
    exits 1 "--tolerance must be at least" bake-cage cube.obj --tolerance 1e-9 -o out.ply
}

@test "a .cage gives the very surface that its mesh does, in each frame" {
    awk '$1 == "v" { $3 *= 2 } 1' "$DATA/box.obj" >tall.obj
    bake-cage "$DATA/box.obj" tall.obj --level 1 --limit -o both.cage
    for options in '--level 3' '--level 1 --limit' '--tolerance 0.01'; do
        read -ra words <<<"$options"
        bake-cage tall.obj "${words[@]}" -o expected.obj
        bake-cage both.cage --frame 1 "${words[@]}" -o out.obj
        cmp expected.obj out.obj
    done
    bake-cage both.cage -o out.ply && holds out.ply '.faces == 28 and .parameters.limit == 1'
    bake-cage both.cage -o again.cage && cmp both.cage again.cage
    bake-cage "$DATA/box.obj" --level 1 --limit -o one.cage
    (($(wc -c <both.cage) - $(wc -c <one.cage) <= 9 * 12 + 64))
    cube >cube.obj
    exits 1 "cube.obj: its vertices and faces are not those of the first" bake-cage tall.obj cube.obj -o x.cage
    exits 1 "no frame 2; it has 2" bake-cage both.cage --frame 2 -o x.obj
    head -c 1500 both.cage >short.cage
    exits 1 "short.cage: damaged cage: it has 1500 bytes of" bake-cage short.cage -o x.obj
}

@test "a reader written from bake-formats(5) evaluates the frozen file" {
    bake-cage "$ROOT/test/frozen/v1/box.cage" --frame 1 -o out.obj
    # shellcheck disable=SC2016
    node -e '
        const file = new Uint8Array(fs.readFileSync(process.argv[1])).buffer;
        const head = new Uint32Array(file, 0, 400);
        const section = (i, Type) => new Type(file, head[100 + 4 * i], head[102 + 4 * i] / 4);
        const points = section(0, Float32Array).subarray(3 * head[12]);
        const weights = section(4, Float32Array);
        const [blocks, supports, targets] = [2, 3, 5].map(i => section(i, Uint32Array));
        const lines = fs.readFileSync("out.obj", "ascii").match(/^v .*/gm).map(l => l.split(" "));
        let count = 0;
        for (let b = 0; b < blocks.length; b += 5) {
            const [support, row, weight, K, R] = blocks.subarray(b);
            for (let r = 0; r < R; r++) for (let c = 0; c < 3 && targets[row + r] < lines.length; c++) {
                let sum = 0;
                for (let k = 0; k < K; k++)
                    sum += weights[weight + ((r >> 4) * 3 * K + k) * 16 + r % 16] * points[3 * supports[support + k] + c];
                assert(Math.abs(sum - lines[targets[row + r]][c + 1]) < 1e-5);
                count++;
            }
        }
        assert(count == 99 && head[25] == 33 && head[33] == 1);' "$ROOT/test/frozen/v1/box.cage"
}

@test "bake-info and bake-diff know a .cage" {
    holds "$ROOT/test/frozen/v1/box.cage" '.kind == "cage" and .vertices == 9 and .edges == 16 and
        .frames == 2 and .creases == 5 and .holes == 1 and .parameters.rays == 64'
    bake-cage "$DATA/box.obj" -o a.cage
    changed() { sed "$1" "$DATA/box.obj" >b.obj && bake-cage b.obj -o b.cage "${@:3}" && exits 1 "$2" bake-diff a.cage b.cage; }
    changed 's/6 7 1.5/6 7 1.6/' "the creases differ"
    changed 's|hole 1/0/0 0|hole 1/0/0 1|' "the holes differ"
    changed 's/vt 0.5 1/vt 0.5 0.9/' "the uvs differ"
    changed '' "the stencils differ" --limit
    changed 's/v 0 2 0/v 0 2.01 0/' "at vertex 8"
    silent bake-diff a.cage b.cage --max 0.011 -o heat.png
}

@test "bake-ao bakes control vertices on the limit surface, and subdivision interpolates them" {
    cube >cube.obj && bake-cage cube.obj -o cube.cage
    silent bake-ao cube.cage --ground-height -5 --rays 4096 -o lit.cage
    # A convex surface over the ground sees (1 + ny) / 2, and a corner's normal is diagonal.
    near "$(channel lit.cage ao max)" '0.5 + 0.5 / (3 | sqrt)' 0.01
    near "$(channel lit.cage ao min)" '0.5 - 0.5 / (3 | sqrt)' 0.01
    bake-cage lit.cage --level 1 -o lit.ply
    near "$(channel lit.ply ao max)" "$(channel lit.cage ao max)" 0.005
    near "$(channel lit.ply ao mean)" 0.5 0.01
    # This ground buries the lower corners of the cage, but not those of its surface.
    bake-ao cube.cage --ground-height -0.9 -o lit.cage
    near "$(channel lit.cage ao min)" '0.5 - 0.5 / (3 | sqrt)' 0.02
    bake-ao cube.cage -o limit.ply && holds limit.ply '.vertices == 98'
    exits 2 "a .cage is baked from" bake-ao cube.obj -o x.cage
}

# bats test_tags=long
@test "a tolerance or a camera decides how many faces there are" {
    count() { bake-cage "$SAMPLES/octopus-00.obj" "$@" -o out.obj && grep -c '^f' out.obj; }
    local coarse fine far all
    coarse=$(count --tolerance 0.02) && is_closed out.obj
    fine=$(count --tolerance 0.005) && is_closed out.obj
    far=$(count --eye 0,9,60 --cull none) && is_closed out.obj
    all=$(count --eye 0,3,20 --cull none)
    ((2 * coarse < fine && 2 * far < all))
    (($(count --eye 0,3,20) < all && $(count --eye 0,3,20 --pixels 2 --cull none) < all / 2))
    exits 0 "no faces" bake-cage "$DATA/box.obj" --eye 0,0,9 --target 0,0,20 -o out.ply
}

@test "--displace moves along the normal, the right way up, and keeps seams closed" {
    square >in.obj
    oiiotool --pattern constant:color=0 8x8 1 --fill:color=1 8x4 -d uint16 -o top.png
    bake-cage in.obj --displace top.png --displace-scale 0.2 --displace-mid 0.25 -o out.obj
    near "$(vertex out.obj 1 3)" -0.05 1e-6
    near "$(vertex out.obj 3 3)" 0.15 1e-6
    grep -v '^t hole' "$DATA/box.obj" >box.obj
    bake-cage box.obj --displace top.png --displace-scale 0.1 --tolerance 0.01 -o out.obj
    is_closed out.obj
    cube >cube.obj
    exits 1 "cube.obj: no UVs to lay a height map on" bake-cage cube.obj --displace top.png -o out.obj
}

@test "the bytes do not depend on the threads" {
    for threads in 1 3; do
        mkdir $threads
        for job in '--limit -o a.obj' '--limit -o b.ply' '--tolerance 0.005 -o c.ply' '--level 1 --limit -o d.cage'; do
            read -ra words <<<"$job"
            (cd $threads && bake-cage "$SAMPLES/octopus-00.obj" -j$threads "${words[@]}")
        done
    done
    diff -r 1 3
}

@test "options that cannot work together are refused" {
    bake-cage "$DATA/box.obj" -o box.cage
    exits 2 "must end in .obj, .ply, .glb or .cage" bake-cage none.obj -o x.stl
    exits 2 "add --eye" bake-cage none.obj --pixels 1 -o x.obj
    exits 2 "--eye takes X,Y,Z" bake-cage none.obj --eye 1,2 -o x.obj
    exits 2 "are for a surface" bake-cage none.obj --tolerance 1 -o x.cage
    exits 2 "only a .cage holds several frames" bake-cage a.obj b.obj -o x.obj
    exits 2 "were settled when it was made" bake-cage box.cage --border edge-only -o x.obj
}

# bats test_tags=long
@test "mode subdiv follows the camera and the clock, and shows its overlays and the bake" {
    local box=$ROOT/test/frozen/v1/box.cage
    play() { env -u DISPLAY bake-play --size 96 --set bump=4 "${@:2}" --screenshot "$1.png" --report "$1.json"; }
    play plain "$box" && play near "$box" --size 400
    jq -e '.parameters.mode == "subdiv"' plain.json
    (($(jq .counts.drawn_faces near.json) > 2 * $(jq .counts.drawn_faces plain.json)))
    play looped "$box" --time 1 && cmp plain.png looped.png
    oiiotool --pattern checker:width=4:height=4 32x32 1 -d uint8 -o bumps.png
    for option in --time=0.5 --no-bake --set=overlay=cage --set=overlay=wire --texture=bump=bumps.png; do
        play other "$box" "$option"
        exits 1 "" bake-diff -q plain.png other.png --max 0.04
    done
    play mesh "$DATA/box.obj" --mode subdiv && play static "$box" --mode ao
}

# bats test_tags=long
@test "mode subdiv casts a shadow on its floor" {
    cube >cube.obj
    oiiotool --pattern constant:color=0,0,0 8x4 3 -d float -o black.exr
    env -u DISPLAY bake-play cube.obj black.exr --mode subdiv --camera 0,90,0.5 --light 90,30,1 \
        --size 65 --screenshot shot.exr
    oiiotool shot.exr --cut 1x1+16+32 -o lee.exr shot.exr --cut 1x1+48+32 -o lit.exr
    near "$(channel lee.exr G max)" 0 1e-4
    near "$(channel lit.exr G max)" 0.05 0.03
}

@test "a surface goes to a valid GLB, with its UVs and its occlusion" {
    bake-cage "$DATA/box.obj" -o plain.glb
    bake-cage "$DATA/box.obj" -o box.cage
    bake-ao box.cage --ground -o lit.cage
    for end in glb ply obj; do
        bake-cage lit.cage --level 1 --limit -o lit.$end
    done
    valid plain.glb lit.glb
    for name in y ao; do
        for bound in min max; do
            near "$(channel lit.glb $name $bound)" "$(channel lit.ply $name $bound)" 1e-6
        done
    done
    for end in glb obj; do
        bake-ao -q lit.$end --size 16 --rays 16 --space object --bent $end.exr
    done
    bake-diff glb.exr obj.exr --max 0.01
}
