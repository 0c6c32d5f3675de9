#!/usr/bin/env bats
# bake-surround, and the height maps that it reads.
load helpers

# noise FILE TYPE [OPTION]...: 37x21, with one channel.
noise() {
    oiiotool --pattern noise:type=uniform:min=0:max=1:seed=3 37x21 1 -d "$2" "${@:3}" -o "$1"
}

# shifted INPUT OUTPUT: the same job in OpenImageIO.
shifted() {
    oiiotool --no-autopremult "$1" --cshift +1+0 "$1" --cshift -1+0 --chappend "$1" --cshift +0+1 --chappend \
        "$1" --cshift +0-1 --chappend --chnames R,G,B,A -d float -o "$2"
}

# bats test_tags=long
@test "every kind of height map is packed exactly, and keeps its depth" {
    for kind in png:uint8:png:8 png:uint16:png:16 tga:uint8:tga:8 jpg:uint8:png:8 pgm:uint8:dds:8 \
        pgm:uint16:ktx2:16 tif:uint8:png:8 tif:uint16:exr:32 tif:float:exr:32 exr:half:exr:16 exr:float:dds:32; do
        IFS=: read -r from type to depth <<<"$kind"
        # OpenImageIO reads some values of a PGM one too low, so it is given the PNG that that is made from.
        noise "in.${from/pgm/png}" "$type"
        [[ $from != pgm ]] || pngtopnm in.png >in.pgm
        silent bake-surround "in.$from" --levels 1 -o "out.$to"
        holds "out.$to" ".kind == \"surround\" and .depth == $depth"
        shifted "in.${from/pgm/png}" expected.exr
        # JPEG decoders round differently.
        bake-diff expected.exr "out.$to" --max "$([[ $from == jpg ]] && echo 0.005 || echo 1e-7)"
    done
    noise in.png uint16 && bake-surround in.png -o out.png -j3 && bake-surround in.png -o one.png -j1
    cmp out.png one.png
    oiiotool --no-autopremult out.png -d float -o read.exr && shifted in.png expected.exr
    bake-diff expected.exr read.exr --max 1e-7
}

# bats test_tags=long
@test "TIFFs read alike however they are laid out, and elevations stay in metres" {
    oiiotool --pattern noise:type=uniform:min=0:max=1 37x21 3 -d uint16 -o plain.png
    for layout in "--tile 16 16" "--planarconfig separate" "--compression lzw" "--compression none" \
        "--tile 16 16 --planarconfig separate" "--attrib tiff:bigtiff 1" "-d double" \
        "--rotate90 --orientation 8" "--flip --orientation 4" "--rotate180 --orientation 3"; do
        # shellcheck disable=SC2086
        oiiotool plain.png $layout -o odd.tif
        bake-diff plain.png odd.tif --max 1e-7
    done
    oiiotool --pattern constant:color=-0.01 4x4 1 -d int16 -o dem.tif
    silent bake-surround dem.tif -o dem.exr
    near "$(channel dem.exr A mean)" -328 0
    exits 1 "dem.tif: heights from -328 to -328 do not fit dem.png" bake-surround dem.tif -o dem.png
    silent bake-surround dem.tif --range -428,-28 -o dem.png
    near "$(channel dem.png A mean)" 0.25 1e-5
    for size in 3 9 100 2000; do
        head -c $size odd.tif >short.tif
        exits 1 "short.tif: " bake-surround short.tif -o x.png
    done
}

@test "raw and plain files give their own integers" {
    printf 'P2\n# ten bits\n3 2 1023\n1 2 3\n4 5 1023\n' >plain.pgm
    printf '\1\0\2\0\3\0\4\0\5\0\377\3' >little.r16
    printf '\0\1\0\2\0\3\0\4\0\5\3\377' >big.RAW
    bake-surround plain.pgm -o a.png
    bake-surround little.r16 --raw-size 3x2 -o b.png && cmp a.png b.png
    bake-surround big.RAW --raw-size 3x2 --big-endian -o b.png && cmp a.png b.png
    near "$(channel a.png R max) * 65535" 1023 0.001
    exits 1 "little.r16: 12 bytes are no square of 16-bit heights" bake-surround little.r16 -o x.png
    printf '\0\0\x20\x41%.0s' 1 2 3 4 >ten.r32 && bake-surround ten.r32 -o ten.exr
    near "$(channel ten.exr G mean)" 10 0
    printf '\0\0\xc0\x7f' >nan.r32
    exits 1 "nan.r32: the height at 0,0 is not a finite number" bake-surround nan.r32 -o x.exr
    head -c 30 plain.pgm >short.pgm
    exits 1 "short.pgm: damaged PGM" bake-surround short.pgm -o x.png
}

@test "a channel can be chosen, and nothing is rounded or rescaled unasked" {
    oiiotool --pattern constant:color=0.2,0.4,0.6 4x4 3 -d uint16 -o colour.png
    exits 0 "colour.png: warning: it is in colour" bake-surround colour.png -o out.png
    silent bake-surround colour.png --channel b -o out.png
    near "$(channel out.png R mean)" 0.6 1e-5
    exits 1 "colour.png: no channel 'a'; it has R G B" bake-surround colour.png --channel a -o out.png
    exits 1 "out.tga: TGA has 8 bits" bake-surround colour.png --channel r -o out.tga
    oiiotool --pattern fill:left=0.3:right=0.5 9x4 1 -d float -o ramp.exr
    exits 0 "floats are rounded" bake-surround ramp.exr -o out.png
    silent bake-surround ramp.exr --range auto -o out.png
    holds out.png '.channels[2] | .min == 0 and .max == 1'
}

# bats test_tags=long
@test "edges, tiles, normals and growth" {
    printf 'P2 3 3 255  0 51 102  51 102 153  102 153 255\n' >slope.pgm
    for expected in "repeat 0.4 0.2" "clamp 0 0.2" "mirror 0.2 0.2"; do
        read -r wrap before after <<<"$expected"
        bake-surround slope.pgm --wrap "$wrap" -o out.png
        texel out.png 0 0 "$before" "$after" "$before" "$after"
    done
    printf 'P2 1 3 255 204 204 204\n' >beside.pgm
    bake-surround slope.pgm --wrap clamp --left beside.pgm -o out.png && texel out.png 0 0 0.8 0.2 0 0.2
    exits 1 "the tile above is 1x3" bake-surround slope.pgm --above beside.pgm -o out.png
    bake-surround slope.pgm --height-scale 5 --normal n.exr && texel n.exr 1 1 -0.577 0.577 0.577
    bake-surround slope.pgm --height-scale 5 --flip-green --normal n.png && texel n.png 1 1 0.211 0.211 0.789
    bake-surround slope.pgm --growth slope.pgm --time 1.5 -o out.png && texel out.png 1 1 0.06 0.54 0.06 0.54
    exits 2 "--growth and --time go together" bake-surround slope.pgm --time 1 -o out.png
}

@test "other readers find the mips of a KTX2 and a DDS" {
    printf 'P2 4 2 255  0 4 8 12  16 20 24 28\n' >in.pgm
    bake-surround in.pgm -o out.ktx2 && bake-surround in.pgm -o out.dds && bake-diff out.ktx2 out.dds
    holds out.dds '.levels == 3 and .width == 4 and .height == 2'
    NODE_PATH=$BUILD/node/node_modules node -e '
        const ktx = require("ktx-parse").read(new Uint8Array(fs.readFileSync("out.ktx2")));
        const same = assert.deepStrictEqual;
        same([ktx.vkFormat, ktx.typeSize, ktx.dataFormatDescriptor[0].samples[3].sampleUpper], [37, 1, 255]);
        same([...ktx.levels[1].levelData], [18, 18, 10, 10, 10, 10, 18, 18]);
        same([...ktx.levels[2].levelData], [14, 14, 14, 14]);
        const dds = fs.readFileSync("out.dds");
        same([12, 16, 28, 112, 128, 136].map(at => dds.readUInt32LE(at)), [2, 4, 3, 0, 28, 0]);
        same(dds.subarray(148), Buffer.concat(ktx.levels.map(level => level.levelData)));'
}

@test "the frozen files open whole" {
    cd "$ROOT/test/frozen/v1"
    holds surround.ktx2 '.kind == "surround" and .version == 1 and .levels == 3 and .depth == 16'
    holds normal.dds '.kind == "normal" and .version == 1 and .parameters.green == "down"'
    for kind in dfg paint rust caps; do
        holds $kind.exr ".kind == \"$kind\" and .version == 1 and .width == 4"
    done
}
