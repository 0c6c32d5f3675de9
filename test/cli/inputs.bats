#!/usr/bin/env bats
# Files as people bring them give what clean ones give, in every tool.
load helpers

# savings FILE: copies of a text file, saved in each way.
savings() {
    local end=.${1##*.}
    { printf '\xef\xbb\xbf' && cat "$1"; } >"saved bom$end"
    iconv -t UTF-16 "$1" >"saved utf16$end"
    iconv -t UTF-16BE "$1" >"saved utf16be$end"
    sed 's/$/\r/' "$1" >"saved dos$end"
    tr '\n' '\r' <"$1" >"saved mac$end"
    sed 's/^/ \t/; s/$/ /' "$1" >"saved indented$end"
    tr ' ' '\t' <"$1" >"saved tabs$end"
    printf %s "$(<"$1")" >"saved é (1)${end^^}"
}

# like CLEAN FILE...: each mesh gives each tool what the clean one does.
like() {
    for file; do
        echo "$file"
        bake-ao -q "$file" --rays 16 -o new.ao.ply
        bake-cage -q "$file" --level 1 -o new.cage.ply
        bake-groom -q "$file" --count 3 --strands 3 -o new.hair
        bake-info --json "$file" | jq '.[0] | [.vertices, .faces, .triangles]' >new.info
        for made in ao.ply cage.ply hair info; do
            [[ $file != "$1" ]] || cp new.$made clean.$made
            cmp clean.$made new.$made
        done
    done
}

# bats test_tags=long
@test "text meshes, however they were saved" {
    for format in obj stl ply gltf2 collada; do
        local clean=corner.${format/gltf2/gltf}
        clean=${clean/collada/dae}
        [[ $format == obj ]] || assimp export corner.obj "$clean" -f$format >/dev/null
        rm -f saved* && savings "$clean"
        [[ $format != gltf2 ]] || rm 'saved tabs.gltf'
        like "$clean" saved*
    done
}

@test "names in a legacy code page can be selected, and do not swallow a line" {
    bake-ao corner.obj --select floor -o clean.ply
    LC_ALL=C sed 's/floor/caf\xe9 \x80/; 1i # Gr\xf6\xdfe' corner.obj >latin.obj
    bake-ao latin.obj --select 'café €' -o same.ply && cmp clean.ply same.ply
    # In Shift JIS, this character's second byte is a backslash.
    LC_ALL=C sed '/^f /i usemtl \x95\x5c' corner.obj >japanese.obj
    bake-ao japanese.obj --select floor -o same.ply && cmp clean.ply same.ply
}

@test "a PLY in either byte order, with any lists, doubles, strips and stray lines" {
    javascript <<'END'
const points = [[0, 0, 1], [1, 0, 1], [1, 0, 0], [0, 0, 0], [0, 1, 0], [1, 1, 0]];
function write(name, order, type, lists, {end = "\n", element = "face", list = "vertex_indices"} = {}) {
    const pack = (kind, x) => { const b = Buffer.alloc(8); return b.subarray(0, b[`write${kind}${order}E`](x)); };
    const header = ["ply", `format binary_${order == "L" ? "little" : "big"}_endian 1.0`, "comment caf\xe9", "element vertex 6",
        "property uchar flag", ...[..."xyz"].map(axis => `property ${type.toLowerCase()} ${axis}`),
        `element ${element} ${lists.length}`, `property list short int ${list}`, "end_header", ""].join(end);
    fs.writeFileSync(name, Buffer.concat([Buffer.from(header, "latin1"),
        ...points.flatMap(p => [Buffer.from("\n"), ...p.map(x => pack(type, x))]),
        ...lists.flatMap(l => [pack("Int16", l.length), ...l.map(i => pack("Int32", i))])]));
}
const faces = [[0, 1, 3], [3, 1, 2], [3, 2, 4], [4, 2, 5]];
write("little.ply", "L", "Float", faces);
write("big.ply", "B", "Double", faces, {end: "\r\n", list: "vertex_index"});
write("mac.ply", "L", "Float", faces, {end: "\r"});
write("strips.ply", "B", "Float", [[0, 1, 3, 2, -1, 3, 2, 4, 5]], {element: "tristrips"});
write("stray.ply", "L", "Float", [[0], ...faces, [1, 2]]);
fs.writeFileSync("same.obj", points.map(p => `v ${p.join(" ")}\n`).join("") + faces.map(f => `f ${f.map(i => i + 1).join(" ")}\n`).join(""));
END
    like little.ply big.ply mac.ply strips.ply
    bake-ao same.obj --rays 16 -o same.ply && cmp clean.ao.ply same.ply
    exits 0 "left out 2 points and lines" bake-ao stray.ply --rays 16 -o same.ply
    cmp clean.ao.ply same.ply
}

@test "a PLY's UVs may be in its faces" {
    bake-cage "$DATA/box.obj" --level 1 -o box.ply
    bake-cage "$DATA/box.obj" --level 1 -o box.obj
    grep -a 'list uchar float texcoord' box.ply
    bake-ao -q box.ply --size 16 --bent a.exr --space object
    bake-ao -q box.obj --size 16 --bent b.exr --space object
    bake-diff a.exr b.exr --max 0.01
}

@test "an STL that is binary but starts with 'solid', is padded, or shouts" {
    assimp export corner.obj binary.stl -fstlb >/dev/null
    assimp export corner.obj text.stl -fstl >/dev/null
    { printf '%-80s' 'solid made by CAD' && tail -c +81 binary.stl; } >solid.stl
    { cat solid.stl && head -c 7 /dev/zero; } >padded.stl
    tr '[:lower:]' '[:upper:]' <text.stl >LOUD.STL
    like binary.stl solid.stl padded.stl text.stl LOUD.STL
}

# bats test_tags=long
@test "a locale with a decimal comma changes nothing" {
    mkdir locales && localedef -i de_DE -f UTF-8 locales/de_DE.UTF-8
    for locale in C de_DE.UTF-8; do
        mkdir $locale
        export LOCPATH=$PWD/locales
        local as=(env LC_ALL="$locale")
        "${as[@]}" bake-ao corner.obj --distance 0.5 -o $locale/a.gltf
        "${as[@]}" bake-cage corner.obj --tolerance 0.5 -q -o $locale/a.obj
        "${as[@]}" bake-cube "$DATA/chroma.exr" --exposure 0.5 --sh $locale/a.h --sun $locale/a.json -q
        "${as[@]}" bake-play corner.obj --size 8 --set roughness=0.25 --screenshot $locale/a.png
    done
    [[ $("${as[@]}" printf %.1f 1) == 1,0 ]]
    diff -r C de_DE.UTF-8
}

# sees_as CLEAN TOLERANCE FILE...: as a sky, and as heights.
sees_as() {
    for file in "$1" "${@:3}"; do
        echo "$file"
        bake-cube -q "$file" --filter none --size 8 --depth 32 -o new.ktx2
        bake-surround -q "$file" --channel g --depth 32 -o new.exr
        [[ $file != "$1" ]] || { cp new.ktx2 want.ktx2 && cp new.exr want.exr; }
        bake-diff want.ktx2 new.ktx2 --max "$2"
        bake-diff want.exr new.exr --max "$2"
    done
}

# bats test_tags=long
@test "EXR that is tiled, mip-mapped, multi-part, layered, moved or stored from the bottom" {
    oiiotool --pattern fill:topleft=1:topright=1.484375:bottomleft=1.9375:bottomright=2.421875 32x16 3 \
        --mulc 0.5,1,0.75 -d half -o clean.exr
    sees_as clean.exr 0 "$DATA/bottom-up.exr"
    sees_as clean.exr 0.03 "$DATA/chroma.exr"
    local other=(--pattern constant:color=9 32x16 3 -d half)
    for compression in zip pxr24 dwaa; do
        rm -f as-* && oiiotool clean.exr --compression $compression -o flat.exr
        oiiotool flat.exr --tile 12 12 -o as-tiled.exr
        exrmaketiled -m -t 8 8 -z $compression flat.exr as-mips.exr
        exrmaketiled -r -u -t 8 8 -z $compression flat.exr as-ripmap.exr
        oiiotool flat.exr --origin -5+70 -o as-moved.exr
        oiiotool flat.exr --crop 40x22-3-2 -o as-overscan.exr
        oiiotool "${other[@]}" --chnames N.X,N.Y,N.Z --compression $compression flat.exr --siappend -o:all=1 as-parts.exr
        oiiotool "${other[@]}" --chnames View.Albedo.R,View.Albedo.G,View.Albedo.B \
            flat.exr --chnames View.Combined.R,View.Combined.G,View.Combined.B --chappend \
            "${other[@]}" --chnames View.Normal.X,View.Normal.Y,View.Normal.Z --chappend \
            --compression $compression -o as-layers.exr
        if [[ $compression == dwaa ]]; then
            exits 1 "and View.Combined is not that" bake-info as-layers.exr
            oiiotool flat.exr --chnames View.Combined.R,View.Combined.G,View.Combined.B "${other[@]}" \
                --chnames View.Emit.R,View.Emit.G,View.Emit.B --chappend --compression dwaa -o as-layers.exr
        fi
        cp flat.exr as-wrong.png
        sees_as clean.exr "$([[ $compression == dwaa ]] && echo 0.03 || echo 0)" as-*
    done
    oiiotool clean.exr --ch Y=G -o grey.exr --ch R=Y,G=Y,B=Y -o three.exr
    sees_as three.exr 0 grey.exr
    oiiotool clean.exr --crop 20x9+3+2 -o cropped.exr --croptofull -o filled.exr
    sees_as filled.exr 0 cropped.exr
}

# bats test_tags=long
@test "an EXR's other layers can be chosen, and what is not read is not called alike" {
    oiiotool --pattern constant:color=1,1,1,0.25 4x2 4 --chnames a.R,a.G,a.B,depth.Z -d half -o layers.exr
    bake-surround layers.exr --channel depth.Z -o out.exr && texel out.exr 0 0 0.25 0.25 0.25 0.25
    for grey in 0 1; do
        oiiotool layers.exr --pattern constant:color=$grey 4x2 1 --chnames Z --siappend -o:all=1 $grey.exr
    done
    exits 1 "unread_parts differ" bake-diff 0.exr 1.exr
}

@test "PNG with a palette, grey and alpha, or interlacing; and images under wrong names" {
    oiiotool --pattern checker:width=5:height=3:color1=0.2:color2=0.8 32x16 3 -d uint8 -o clean.png -o clean.ppm -o tga.tga
    pnmtopng clean.ppm >as-small.png
    pnmtopng -force -interlace clean.ppm >as-interlaced.png
    oiiotool clean.png --ch Y=G,A=1 -o as-grey-alpha.png
    cp clean.png as-png.JPG && cp tga.tga as-tga.png && cp clean.png as-nothing
    sees_as clean.png 0 as-*
    oiiotool clean.png --mulc 1,0.5,0.2 -d uint8 -o tinted.png -o tinted.ppm
    pnmtopng -transparent=black tinted.ppm >palette.png
    grep -a PLTE palette.png >/dev/null
    sees_as tinted.png 0 palette.png
}

@test "Radiance under either signature, with or without run lengths" {
    oiiotool --pattern checker:width=5:height=3:color1=0.5,1,2:color2=4,2,1 32x16 3 -o runs.hdr
    LC_ALL=C sed '1s/.*/#?RGBE/' runs.hdr >rgbe.exr
    javascript <<'END'
const texels = [...Array(512).keys()].flatMap(i => (Math.floor(i % 32 / 5) + Math.floor(i / 96)) % 2 ? [128, 64, 32, 131] : [32, 64, 128, 130]);
fs.writeFileSync("flat.hdr", Buffer.concat([Buffer.from("#?RADIANCE\r\n\r\n-Y 16 +X 32\r\n"), Buffer.from(texels)]));
END
    sees_as runs.hdr 0 rgbe.exr flat.hdr
}

@test "harmonics and a text PGM, however they were saved" {
    printf 'P2\n2 2\n255\n1 2\n3 4\n' >a.pgm
    for clean in a.pgm "$ROOT"/test/frozen/v1/sh.{json,glsl}; do
        rm -f saved* && savings "$clean"
        for file in 'saved '{bom,utf16,dos,mac,indented}*; do
            bake-diff "$clean" "$file"
        done
    done
}
