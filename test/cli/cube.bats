#!/usr/bin/env bats
# bake-cube's options and files. test/unit proves the values.
load helpers

# Six faces of 8x8. Red numbers the face; green grows to the right, and blue downwards.
setup_file() {
    local patterns=()
    for face in 1 2 3 4 5 6; do
        patterns+=(--pattern
            "fill:topleft=$face,0,0:topright=$face,7,0:bottomleft=$face,0,7:bottomright=$face,7,7"
            8x8 3 -d half -o "$BATS_FILE_TMPDIR/$face.exr")
    done
    oiiotool "${patterns[@]}"
}

copy_faces() {
    cp "$BATS_FILE_TMPDIR"/{1..6}.exr .
}

constant_sky() {
    pattern "$1" "constant:color=$2" 32x16 3 -d "${3:-float}"
}

# mean FILE CHANNEL [LEVEL]
mean() {
    bake-info --json "$1" |
        jq -e ".[0].channels[] | select(.name == \"$2\" and (.level // 0) == ${3:-0}) | .mean"
}

@test "ktx-parse reads each KTX2 as the specification lays it out" {
    copy_faces
    for kind in 16:97:8 32:109:16 9e5:123:4; do
        IFS=: read -r depth format bytes <<<"$kind"
        silent bake-cube {1..6}.exr --filter none --depth "$depth" -o sky.ktx2
        NODE_PATH=$BUILD/node/node_modules node -e '
            const ktx = require("ktx-parse").read(new Uint8Array(fs.readFileSync("sky.ktx2")));
            const [format, bytes] = process.argv.slice(1).map(Number);
            const half = h => h && (1 + h % 1024 / 1024) * 2 ** ((h >> 10) - 15);
            const texel = (level, index) => [0, 1, 2].map(c => {
                const data = ktx.levels[level].levelData;
                const view = new DataView(data.buffer, data.byteOffset + index * bytes);
                const word = view.getUint32(0, true);
                return bytes == 16 ? view.getFloat32(4 * c, true)
                    : bytes == 8 ? half(view.getUint16(2 * c, true))
                    : (word >> 9 * c & 511) * 2 ** ((word >>> 27) - 24);
            });
            const same = assert.deepStrictEqual;
            same([ktx.vkFormat, ktx.pixelWidth, ktx.faceCount, ktx.layerCount], [format, 8, 6, 0]);
            same(ktx.levels.map(l => l.levelData.length), [64, 16, 4, 1].map(n => 6 * n * bytes));
            const offsets = ktx.levels.map(l => l.levelData.byteOffset);
            same(offsets, [...offsets].sort((a, b) => b - a));
            assert(offsets.every(offset => offset % bytes == 0));
            const [basic] = ktx.dataFormatDescriptor;
            same([basic.colorModel, basic.transferFunction, basic.bytesPlane[0]], [1, 1, bytes]);
            same(basic.samples.reduce((sum, s) => sum + s.bitLength + 1, 0), bytes == 4 ? 42 : 8 * bytes);
            same(Object.keys(ktx.keyValue), ["KTXwriter", "bake"]);
            same(texel(0, 4 * 64 + 2 * 8 + 7), [5, 7, 2]);
            same(texel(3, 2), [3, 3.5, 3.5]);' "$format" "$bytes"
    done
}

@test "a DDS is face-major with an array size of 1, and parse-dds reads it" {
    copy_faces
    bake-cube {1..6}.exr --filter none --depth 32 -o sky.dds
    words() { od -An "-t$1" "-j$2" "-N$3" sky.dds | xargs; }
    [[ $(words u4 4 28) == "124 135183 8 8 128 0 4" && $(words c 84 4) == "D X 1 0" ]]
    [[ $(words x4 108 8) == "00401008 0000fe00" && $(words u4 128 16) == "2 3 4 1" ]]
    (($(wc -c <sky.dds) == 148 + 6 * 85 * 16))
    NODE_PATH=$BUILD/node/node_modules node -e '
        const {buffer} = new Uint8Array(fs.readFileSync("sky.dds"));
        const dds = require("parse-dds")(buffer);
        const texel = (face, level, index) =>
            [...new Float32Array(buffer, dds.images[4 * face + level].offset + 16 * index, 4)];
        assert.deepStrictEqual([dds.cubemap, dds.format, dds.shape], [true, "rgba32f", [8, 8]]);
        assert.deepStrictEqual(texel(4, 0, 2 * 8 + 7), [5, 7, 2, 1]);
        assert.deepStrictEqual(texel(2, 3, 0), [3, 3.5, 3.5, 1]);'
    for kind in 16:10:8 9e5:67:4; do
        IFS=: read -r depth format bytes <<<"$kind"
        bake-cube {1..6}.exr --filter none --depth "$depth" -o sky.dds
        (($(words u4 128 4) == format && $(wc -c <sky.dds) == 148 + 6 * 85 * bytes))
    done
}

# bats test_tags=long
@test "every cube layout holds the faces where OpenImageIO expects them, and reads back" {
    copy_faces
    bake-cube {1..6}.exr --filter none --levels 1 -o expected.ktx2
    for place in cross:24:8:0:0 vertical-cross:8:24:7:7 strip:40:0:0:0 vertical-strip:0:40:0:0; do
        IFS=: read -r layout x y green blue <<<"$place"
        for format in exr hdr; do
            bake-cube expected.ktx2 --filter none --out-layout "$layout" -o "sky.$format"
            texel "sky.$format" "$x" "$y" 6 "$green" "$blue"
            oiiotool "sky.$format" --eraseattrib bake -o "bare.$format"
            bake-cube "bare.$format" --filter none --levels 1 -o back.dds
            bake-diff expected.ktx2 back.dds
        done
    done
}

@test "faces and levels of an image format get a file each, all in the depfile" {
    copy_faces
    bake-cube {1..6}.exr --filter none --levels 2 --out-layout faces -o sky.exr --depfile sky.d
    bake-diff 3.exr sky_py.exr
    holds sky_m1_nz.exr '.width == 4 and .parameters.face == "nz" and .channels[0].mean == 6'
    (($(grep -o 'sky_' sky.d | wc -l) == 12))
    bake-cube {1..6}.exr --size 8 --out-layout octahedral -o oct.hdr
    [[ $(echo oct*) == "oct.hdr oct_m1.hdr oct_m2.hdr oct_m3.hdr" ]]
    silent bake-cube oct.hdr -o again.ktx2
}

@test "OpenEXR's own layouts, as exrenvmap makes them" {
    bake-cube "$SAMPLES/lake.hdr" --clamp 5 --filter none --size 64 --out-layout latlong -o ours.exr
    exrenvmap -li -l -w 128 ours.exr latlong.exr
    exrenvmap -c -m -w 32 latlong.exr cube.exr
    # OpenEXR's middle is +Z where ours is +X, with the same handedness.
    bake-cube ours.exr --yaw -90 --filter phong --size 8 -o expected.ktx2
    for layout in latlong cube; do
        holds $layout.exr ".layout == \"openexr-$layout\""
        bake-cube $layout.exr --filter phong --size 8 -o $layout.ktx2
        bake-diff expected.ktx2 $layout.ktx2 --relative --rms 0.04
    done
}

# bats test_tags=long
@test "EXR in every compression, with alpha, or grey" {
    oiiotool "$SAMPLES/lake.hdr" --clamp:max=4 --resize:filter=box 600x300 -d half -o plain.exr
    bake-cube plain.exr --filter diffuse --size 4 -o expected.ktx2
    for compression in none rle zips zip piz pxr24 b44 b44a dwaa dwab; do
        oiiotool plain.exr --ch R,G,B,A=0.5 --origin +5-9 --compression $compression -o sky.exr
        silent bake-cube sky.exr --filter diffuse --size 4 -o sky.ktx2
        bake-diff expected.ktx2 sky.ktx2 --relative --max 0.01
    done
    oiiotool plain.exr --ch Y=G -o grey.exr
    bake-cube grey.exr --filter diffuse --size 4 -o grey.ktx2
    near "$(mean grey.ktx2 B)" "$(mean expected.ktx2 G)" 0.002
    oiiotool plain.exr --compression dwab -o whole.exr && head -c 9000 whole.exr >cut.exr
    exits 1 "cut.exr: damaged EXR" bake-cube cut.exr -o x.ktx2
}

@test "PNG, JPEG and TGA are sRGB" {
    for format in png jpg tga; do
        constant_sky "sky.$format" 0.502,0.502,0.502 uint8
        bake-cube "sky.$format" --size 4 -o sky.ktx2
        near "$(mean sky.ktx2 G 2)" 0.216 0.002
    done
    head -c -20 sky.jpg >cut.jpg
    exits 1 "cut.jpg: damaged JPEG" bake-cube cut.jpg -o x.ktx2
}

@test "Radiance HDR in any orientation, with EXPOSURE and old run lengths" {
    local a='\x80\x40\x20\x81' b='\x80\x80\x80\x83' head='#?RGBE\nFORMAT=32-bit_rle_rgbe\n'
    printf '%b' "$head\n-Y 2 +X 3\n$b$a$a$a$a$a" >expected.hdr
    texel expected.hdr 0 0 4 4 4
    holds expected.hdr '[.channels[].min] == [1, 0.5, 0.25]'
    for order in "+Y 2 +X 3\n$a$a$a$b$a$a" "-Y 2 -X 3\n$a$a$b$a\x01\x01\x01\x02" \
        "+X 3 +Y 2\n$a$b$a$a$a$a" "-X 3 -Y 2\n$a$a$a$a$b$a"; do
        printf '%b' "$head\n$order" >turned.hdr
        bake-diff expected.hdr turned.hdr
    done
    printf '%b' "${head}EXPOSURE=2\nEXPOSURE= 4.0\n\n-Y 1 +X 1\n$b" >exposed.hdr
    near "$(mean exposed.hdr R)" 0.5 0
}

@test "a shape that does not tell the layout asks for it" {
    oiiotool --pattern constant:color=1,1,1 16x16 3 -o square.exr
    exits 1 "square.exr: 16x16 does not tell the layout; give --layout angular" \
        bake-cube square.exr -o x.ktx2
    exits 1 "16x16 is no cross" bake-cube square.exr --layout cross -o x.ktx2
    silent bake-cube square.exr --layout angular --size 4 -o x.ktx2
    copy_faces && cp square.exr 4.exr
    exits 1 "4.exr: 16x16, but the faces must all be 8x8" bake-cube {1..6}.exr -o x.ktx2
}

@test "the defaults suit each filter, and the file records the choices" {
    constant_sky sky.exr 1,1,1
    made() { bake-cube sky.exr "${@:2}" -o sky.ktx2 && holds sky.ktx2 "$1"; }
    made '.kind == "ggx" and .width == 256 and .levels == 5 and .depth == 16'
    made '.kind == "diffuse" and .width == 32 and .levels == 1' --filter diffuse
    made '.kind == "sky" and .width == 8 and .levels == 4' --filter none
    made '.kind == "phong" and .parameters.exponent == 9' --filter phong --exponent 9 --size 4
    made '.kind == "sheen" and .levels == 1 and .parameters.roughness == 0.5' \
        --filter sheen --roughness 0.5 --size 4
}

@test "--curve and --roughness give the levels their roughness" {
    lake() { bake-cube "$SAMPLES/lake.hdr" "$@"; }
    lake --size 16 --levels 5 --curve filament -o filament.exr
    lake --size 4 --levels 3 -o linear.exr
    lake --size 2 --roughness 0.5 -o half.exr
    bake-diff filament_m3.exr half.exr
    bake-diff linear_m1.exr half.exr
}

# bats test_tags=long
@test "--yaw, --mirror, --exposure and --clamp" {
    copy_faces
    faces() { bake-cube {1..6}.exr --filter none --out-layout strip -o out.exr "$@"; }
    faces --yaw 90 && texel out.exr 1 0 5 1 0
    faces --mirror && texel out.exr 1 0 2 6 0
    faces --exposure -1 && texel out.exr 1 0 0.5 0.5 0
    faces --exposure 1 --clamp 7 && texel out.exr 7 0 1 7 0
}

@test "bad texels are repaired with a warning, but a codec's tiny negatives without" {
    constant_sky clean.exr 1,1,1
    oiiotool clean.exr --fill:color=nan,1,1 2x1+3+3 --fill:color=1,inf,1 1x1+9+9 \
        --fill:color=-5,1,1 1x1+20+5 -o bad.exr
    exits 0 "bad.exr: warning: repaired 2 NaN, 1 infinite and 1 negative texels" \
        bake-cube bad.exr --size 8 -o sky.ktx2
    holds sky.ktx2 'all(.channels[]; .not_finite == 0 and .min >= 0 and .max <= 1)'
    oiiotool clean.exr --fill:color=-0.001,1,1 1x1+20+5 -o lossy.exr
    silent bake-cube lossy.exr --size 8 -o sky.ktx2 --report report.json
    jq -e '.counts.slightly_negative_texels == 1' report.json
}

@test "a value past the format's range is clamped with a warning" {
    constant_sky sky.exr 1e6,1,1
    for kind in 16:ktx2:65504 9e5:dds:65408 16:exr:65504; do
        IFS=: read -r depth format max <<<"$kind"
        exits 0 "clamped 6 texels to $max" bake-cube sky.exr --size 1 --depth "$depth" -o "x.$format"
        near "$(mean "x.$format" R)" "$max" 0
    done
    silent bake-cube sky.exr --size 1 --depth 32 -o x.ktx2
}

@test "harmonics are the same as JSON, C and GLSL, and the C compiles" {
    constant_sky sky.exr 1,2,3
    for format in json h glsl; do
        silent bake-cube "$SAMPLES/lake.hdr" -o "sh.$format"
        bake-diff sh.json "sh.$format"
    done
    cc -fsyntax-only -x c sh.h
    bake-cube "$SAMPLES/lake.hdr" -o radiance.json --sh-radiance --sh-no-window
    near "$(jq -s '.[0].coefficients[3][0] / .[0].window[1] / .[1].coefficients[3][0]' \
        sh.json radiance.json)" 2/3 1e-5
    bake-cube sky.exr -o flat.json
    near "$(jq '.coefficients[0][1] * 0.282095' flat.json)" 2 1e-4
}

@test "--sun takes the sun out of every output and says where it was" {
    bake-cube "$SAMPLES/lake.hdr" --filter none --size 64 -o sky.ktx2 --sun sun.json
    holds sky.ktx2 '.channels[0].max < 40'
    near "$(jq '.direction[0] / .direction[2]' sun.json)" 0.45/0.85 0.003
    near "$(jq .radius sun.json)" 0.0115 0.002
    constant_sky flat.exr 1,1,1
    exits 0 "no sun stands out" bake-cube flat.exr --sun none.json
    jq -e '.found == false' none.json
}

# bats test_tags=long
@test "the preview shows every level, tone-mapped" {
    constant_sky sky.exr 1,3,0
    bake-cube sky.exr --size 4 -o sheet.png
    texel sheet.png 200 200 0.735 0.881 0
    texel sheet.png 200 600 0.735 0.881 0
    texel sheet.png 720 600 0.1 0.1 0.1
}

@test "bake-diff and bake-info go by level and weigh by solid angle" {
    oiiotool --pattern constant:color=1,1,1 4x24 3 -d float -o a.exr
    oiiotool a.exr --fill:color=2,1,1 1x1+3+8 -o b.exr
    for name in a b; do bake-cube $name.exr --filter none --depth 32 -o $name.ktx2; done
    # A corner texel of a 4x4 face has 0.0815 of the 4 pi steradians.
    near "$(mean b.ktx2 R 2)" "1 + 0.0815 / 12.566" 1e-4
    exits 1 "at py x 3, y 0" bake-diff a.ktx2 b.ktx2 -o heat.png
    texel heat.png 3 8 1 1 1
    exits 1 "" bake-diff a.ktx2 b.ktx2 --json
    jq -e '[.channels[] | select(.alike | not) | .level] == [0, 1, 2] and
        (.channels[0].rms - (0.0815 / 12.566 | sqrt) | fabs) < 0.001' <<<"$output"
    bake-diff a.ktx2 b.ktx2 --relative --max 0.5
    exits 1 "" bake-diff a.ktx2 b.ktx2 --relative --max 0.49
    bake-cube a.exr --filter none --levels 2 -o short.ktx2
    exits 1 "the level counts differ: 3 and 2" bake-diff a.ktx2 short.ktx2
}

@test "options that cannot work are refused" {
    exits 2 "must end in .ktx2" bake-cube none.exr -o x.tif
    exits 2 "--exponent is for --filter phong" bake-cube none.exr --exponent 3 -o x.ktx2
    exits 2 "are for --filter ggx" bake-cube none.exr --filter none --roughness 1 -o x.ktx2
    exits 2 "--out-layout is for" bake-cube none.exr --out-layout cross -o x.dds
    exits 2 "EXR takes a --depth of 16 or 32" bake-cube none.exr --depth 9e5 -o x.exr
    exits 2 "name one sky; or six faces" bake-cube a.exr b.exr -o x.ktx2
    exits 1 "cannot write in nowhere/" bake-cube none.exr -o nowhere/x.ktx2
    constant_sky sky.exr 1,1,1
    exits 2 "--levels takes 1 to 4 for a size of 8" bake-cube sky.exr --size 8 --levels 5 -o x.dds
    exits 1 "both an input and an output" bake-cube sky.exr -o sky.exr
}
