#!/usr/bin/env bats
# The image libraries: each is loaded only for a file that needs it, and none ends a run that is
# short of memory.
load helpers

# loaded COMMAND...: prints which image libraries the command loads.
loaded() {
    LD_DEBUG=libs "$@" 2>&1 | grep 'calling init' | grep -oE 'lib(png|stb|tinyexr|tiff|OpenEXR)' | sort -u | xargs
}

@test "a tool loads an image library only to read a file that needs it" {
    oiiotool --pattern noise 8x4 3 -d uint8 -o a.png -o a.jpg -o a.tga -d half -o a.exr
    [[ $(loaded bake-info a.png) == libpng ]]
    [[ $(loaded bake-info a.jpg) == libstb ]]
    [[ $(loaded bake-info a.exr) == libtinyexr ]]
    [[ -z $(loaded bake-info a.tga) ]]
    [[ -z $(loaded bake-lut dfg --size 4 -o dfg.png) && -s dfg.png ]]
    [[ -z $(loaded bake-hair --size 8 -o hair.exr) && -s hair.exr ]]
    [[ -z $(loaded bake-cage corner.obj -o corner.cage) && -s corner.cage ]]
}

# bats test_tags=long
@test "an EXR is read, or refused for lack of memory, under every limit" {
    if ldd "$BUILD/bin/bake-info" | grep -q asan; then
        skip "the sanitizer cannot start under ulimit -v"
    fi
    limited() { ulimit -v "$1" && bake-info "$2"; }
    oiiotool --pattern constant 2048x1024 4 -d half -o zip.exr --compression dwab -o dwab.exr \
        --compression piz --tile 2000 1000 -o tiles.exr
    for file in zip.exr dwab.exr tiles.exr; do
        exits 1 "out of memory" limited 30000 $file
        for ((kilobytes = 36000; status != 0; kilobytes += kilobytes / 8)); do
            run limited $kilobytes $file
            echo "$file in $kilobytes kB: exit $status: $output"
            [[ $status == 0 || ($status == 1 && $output == *"$file: "*"out of memory") ]]
            ((kilobytes < 1000000))
        done
    done
}

@test "an EXR that counts more chunks than it could hold is damaged, not large" {
    local exr=$ROOT/test/frozen/v1/ao.exr
    # The count takes its room from the label, which is the first attribute, so that no offset moves.
    node -e '
        const fs = require("fs"), file = fs.readFileSync(process.argv[1]);
        const size = file.readUInt32LE(20), filler = Buffer.alloc(4);
        const count = Buffer.from("chunkCount\0int\0\x04\0\0\0\xff\xff\xff\x7f", "latin1");
        filler.writeUInt32LE(size - count.length);
        Buffer.concat([count, Buffer.from("bake\0string\0"), filler]).copy(file, 8);
        fs.writeFileSync("counted.exr", file);' "$exr"
    exits 1 "counted.exr: damaged EXR: it is too short for its 2147483647 chunks" bake-info counted.exr
}
