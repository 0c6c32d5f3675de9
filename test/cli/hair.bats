#!/usr/bin/env bats
# bake-hair, bake-groom, and the player's mode for them.
load helpers

play() {
    env -u DISPLAY bake-play "$@"
}

groom() {
    bake-groom "$SAMPLES/head.obj" --select scalp --comb 0,0,-1 "$@"
}

# bats test_tags=long
@test "the tables have their axes, and stack in order" {
    silent bake-hair --size 9 --shift 0 --width 10 --absorption 0,1,99 -o all.exr
    holds all.exr '.kind == "hair" and .width == 9 and .height == 27 and .parameters.ior == 1.55'
    # At theta = 0 each M is 1 / (2 width sqrt(2 pi)); in the corners, cos theta_d is 1 or sqrt(17) / 9.
    texel all.exr 4 4 1.143 2.285 0.571 1
    oiiotool all.exr --ch Y=A -o alpha.exr && texel alpha.exr 8 0 0.458 && texel alpha.exr 8 8 1
    # Straight through, clear TT is (1 - F)^2 / (4 - 4 / n) = 0.64 and R is near F / 4 = 0.012.
    bake-hair --size 99 --absorption 0,1,99 --phi linear --table n -o n.exr
    oiiotool n.exr --ch R,G,B -o tt.exr && texel tt.exr 0 98 0.64 0.087 0 && texel n.exr 98 98 0 0 0 0.012
    local row=0
    for table in m n n-trt; do
        bake-hair --size 9 --shift 0 --width 10 --absorption 0,1,99 --table $table -o one.exr
        oiiotool all.exr --cut "9x9+0+$row" --ch R,G,B one.exr --ch R,G,B --fail 0 --diff
        row=$((row + 9))
    done
}

@test "default tables are within 1 % for every preset, model and axis" {
    for options in "--preset "{blonde,brown,black,red,grey} "--model deon" "--phi linear"; do
        # shellcheck disable=SC2086
        silent bake-hair $options -o hair.ktx2 --report report.json
        jq -e '[.measures | to_entries[] | select(.key | endswith("rms_error")).value] |
            length == 6 and min > 0 and max < 0.01' report.json
    done
}

@test "--tolerance takes the least size that meets it, and the linear axis serves sharp glints" {
    worst() {
        bake-hair "$@" -o hair.exr --report report.json
        jq '[.measures | to_entries[] | select(.key | endswith("rms_error")).value] | max' report.json
    }
    jq -en "$(worst --tolerance 0.03) <= 0.03"
    jq -en "$(worst --size "$(jq '.counts.size - 1' report.json)") > 0.03"
    for axis in cos linear; do
        bake-hair --size 64 --glint 3 --phi $axis -o hair.exr --report $axis.json
    done
    jq -es '.[0].measures.n_trt_rms_error > 2 * .[1].measures.n_trt_rms_error' cos.json linear.json
}

@test "every format holds the same tables, and a PNG says its scale" {
    for name in hair.{exr,ktx2,png}; do
        bake-hair --size 16 --preset red -o "$name" -j3
        bake-hair --size 16 --preset red -o "one-$name" -j1 && cmp "$name" "one-$name"
    done
    bake-diff hair.exr hair.ktx2 --max 0
    bake-diff hair.exr hair.png --max 1e-4
    holds hair.png '.parameters.scale | split(",") | length == 4'
    NODE_PATH=$BUILD/node/node_modules node -e '
        const ktx = require("ktx-parse").read(new Uint8Array(fs.readFileSync("hair.ktx2")));
        assert.deepStrictEqual([ktx.vkFormat, ktx.pixelWidth, ktx.pixelHeight, ktx.faceCount], [109, 16, 48, 1]);
        const texels = new Float32Array(ktx.levels[0].levelData.slice().buffer);
        assert(texels.length == 16 * 48 * 4 && Math.abs(texels[15 * 4 + 3] - Math.sqrt(31) / 16) < 1e-6);'
    bake-hair --size 16 --preset red --strength 2 -o strong.png
    exits 1 "" bake-diff hair.png strong.png --max 0.5
    silent bake-hair --plot lobes.png
    near "$(channel lobes.png R max)" 1 0.1
}

@test "the three ways to give a colour agree, and bad values are named" {
    bake-hair --size 8 --melanin 1 -o a.exr
    bake-hair --size 8 --absorption 0.419,0.697,1.37 -o b.exr && cmp a.exr b.exr
    bake-hair --size 8 --color 1 -o a.exr
    bake-hair --size 8 --melanin 0,0 -o b.exr && cmp a.exr b.exr
    exits 2 "--width must be from 0.5 to 60 degrees, not 0" bake-hair --width 0 -o x.exr
    exits 2 "--ior takes a number from 1.001 to 3" bake-hair --ior 1 -o x.exr
    exits 2 "--shift must be from -30 to 30 degrees; give one number or three" bake-hair --shift 1,2 -o x.exr
    exits 2 "give one of" bake-hair --melanin 1 --color 1 -o x.exr
    exits 2 "x.tga: the name must end in" bake-hair -o x.tga
    [[ ! -e x.exr ]]
}

@test "a groom is a .hair file by its specification, the same on any threads, and converts to OBJ" {
    silent groom -o a.hair -j3
    groom -o b.hair -j1 && cmp a.hair b.hair
    groom -o b.hair --seed 1 && exits 1 "" bake-diff a.hair b.hair
    holds a.hair '.kind == "groom" and .strands == 4096 and .parameters.count == 762'
    silent bake-groom a.hair -o a.obj
    node -e '
        const file = new Uint8Array(fs.readFileSync("a.hair")).buffer;
        assert.deepStrictEqual([...new Uint32Array(file, 0, 5)], [0x52494148, 4096, 4096 * 31, 2, 30]);
        const points = new Float32Array(file, 128), text = fs.readFileSync("a.obj", "ascii");
        const listed = text.match(/^v .*/gm).flatMap(line => line.split(" ").slice(1));
        assert(points.length == 3 * 4096 * 31 && listed.every((x, i) => Math.abs(x - points[i]) < 1e-4));
        assert(text.match(/^l( \d+){31}$/gm).length == 4096);'
    head -c 5000 a.hair >short.hair
    exits 1 "short.hair: damaged .hair: it has 5000 bytes of" bake-groom short.hair -o x.obj
    exits 2 "at least --count" groom --count 9 --strands 8 -o x.hair
    exits 1 "nape" bake-groom "$SAMPLES/head.obj" --select nape -o x.hair
}

@test "another program's .hair, with every array, is read and shown" {
    node -e '
        const parts = [new Uint32Array([0x52494148, 3, 6, 31, 0]), new Uint8Array(108), new Uint16Array([1, 0, 2]),
            new Float32Array([0,0,0, 0,1,0, 1,0,0, 2,0,0, 2,1,0, 3,2,0]), new Float32Array(30).fill(0.25)];
        fs.writeFileSync("theirs.HAIR", Buffer.concat(parts.map(part => Buffer.from(part.buffer))));'
    bake-groom theirs.HAIR -o lines.obj
    [[ $(grep '^[lp]' lines.obj) == $'l 1 2\np 3\nl 4 5 6' ]]
    near "$(channel theirs.HAIR thickness mean)" 0.25 0
    silent play theirs.HAIR --verify -q --time 1 --size 32 --screenshot shot.png
}

# bats test_tags=long
@test "blonde shows a white highlight, a coloured one and a glow from behind; keys bake anew" {
    groom -o head.hair --strands 1500 --points 13
    bake-hair --size 64 -o blonde.exr
    # lit NAME OPTION...: the mean light of one picture, less that of the same with no lobes.
    lit() {
        local view=(head.hair blonde.exr --size 64 --camera "90,10" "${@:2}")
        play "${view[@]}" --screenshot with.exr && play "${view[@]}" --no-bake --screenshot without.exr
        oiiotool with.exr without.exr --sub -o "$1.exr"
        echo "[$(channel "$1.exr" R mean), $(channel "$1.exr" B mean), $(channel "$1.exr" R max)]" | tee "$1.json"
    }
    lit r --light 80,25 --set tt=0 --set trt=0 --set density=0
    lit trt --light 80,25 --set r=0 --set tt=0 --set density=0
    lit glow --light 260,10 --set r=0 --set trt=0
    lit black --light 260,10 --set r=0 --set trt=0 --set preset=black
    lit unshadowed --light 260,10 --set r=0 --set trt=0 --set density=0
    jq -e '.[2] > 0.05 and (.[1] / .[0] - 1 | fabs) < 0.25' r.json
    jq -e '.[2] > 0.05 and .[1] < 0.3 * .[0]' trt.json
    jq -es '.[0][2] > 2 and .[1][0] < 0.02 * .[0][0] and .[2][0] > 1.5 * .[0][0]' glow.json black.json unshadowed.json

    bake-hair --size 64 --preset red --width 15 -o red.exr
    play head.hair red.exr --size 64 --time 2 --screenshot file.png
    play head.hair blonde.exr --set preset=red --set width=2 --size 64 --time 2 --screenshot keys.png
    bake-diff file.png keys.png --max 0.01
    play head.hair red.exr --size 64 --time 3 --screenshot later.png
    exits 1 "" bake-diff file.png later.png --rms 0.01
}

# bats test_tags=long
@test "--verify passes each kind of table, and fails wrong texels and broken shaders" {
    groom -o head.hair --count 20 --strands 20
    for table in m n n-trt; do
        bake-hair --size 48 --model deon --phi linear --table $table -o $table.png
    done
    exits 0 "TRT against the model" play --verify head.hair m.png n.png n-trt.png
    bake-hair --size 48 --depth 16 -o hair.exr
    exits 1 "hair.exr: baked with other options than m.png" play --verify m.png hair.exr
    oiiotool hair.exr --flip -o flipped.exr
    exits 1 "flipped.exr: texels against the fibre" play --verify -q head.hair flipped.exr
    oiiotool hair.exr --cut 48x48 -o cut.exr
    exits 1 "cut.exr: 48x48 with 4 channels is not the shape" play --verify cut.exr
    broken() {
        rm -rf own && mkdir own && sed "$2" "$ROOT/shaders/$1.glsl" >"own/$1.glsl"
        exits 1 "$1.glsl: $3" play --verify -q head.hair m.png n.png n-trt.png --shaders own
    }
    broken hair 's/0.5 + 0.5 \* vec2/0.5 - 0.5 * vec2/' "R against"
    broken hair 's/n_trt.rgb \* scale.w/n_trt.rgb * scale.z/' "TRT against"
    broken hair 's/cosines.x \/ max/1.0 \/ max/' geometry
    broken opacity_shadow 's/behind + 8.0/behind + 7.0/' "the area of rods"
    broken opacity_shadow 's/min(15.0/min(16.0/' "opacity before"
}

@test "the frozen files open whole" {
    cd "$ROOT/test/frozen/v1"
    holds hair.ktx2 '.kind == "hair" and .version == 1 and .height == 24 and .parameters.phi == "cos"'
    bake-diff hair.exr hair.ktx2 --max 0
    bake-diff hair.exr hair.png --max 1e-4
    holds strands.hair '.kind == "groom" and .version == 1 and .strands == 8 and .vertices == 56'
}
