#!/usr/bin/env bats
# Broken and outsized input, and all else that can stop a run: nothing is lost.
load helpers

# With 1 GB, and a time that is generous even under a sanitizer.
capped() {
    if ldd "$BUILD/bin/bake-ao" | grep -q asan; then
        ASAN_OPTIONS=$ASAN_OPTIONS:allocator_may_return_null=1:max_allocation_size_mb=1000 timeout 20 "$@"
    else
        (ulimit -v 1000000 && MALLOC_ARENA_MAX=2 OMP_NUM_THREADS=2 timeout 20 "$@")
    fi
}

# bats test_tags=long
@test "a file that is cut short is refused by name" {
    for format in stl stlb plyb glb2 fbx collada; do
        local end=${format/collada/dae}
        assimp export corner.obj "$format.${end:0:3}" -f$format >/dev/null
    done
    oiiotool --pattern noise 32x16 3 -d uint8 -o a.jpg -o a.tif -o a.ppm --compression dwab -d half -o a.exr
    for whole in stl.stl stlb.stl plyb.ply glb2.glb fbx.fbx collada.dae a.*; do
        # What ends a text STL or an FBX is not needed.
        local size=$(($(stat -c %s "$whole") - $([[ $whole == fbx* ]] && echo 200 || echo 20)))
        for length in 0 1 5 $(seq 9 $((size / 9)) $size); do
            head -c "$length" "$whole" >"cut.${whole#*.}"
            echo "$whole at $length"
            exits 1 "bake-info: cut.${whole#*.}: " timeout 20 bake-info "cut.${whole#*.}"
        done
    done
}

@test "a header that promises too much is refused for that, within a memory cap" {
    ln -s "$ROOT/test/frozen/v1" frozen
    javascript <<'END'
const frozen = name => fs.readFileSync(`frozen/${name}`);
function patch(name, out, ...words) {
    const file = frozen(name);
    for (const [at, value] of words) file.writeUInt32LE(value, typeof at == "string" ? file.indexOf(at) + at.length + 12 : at);
    fs.writeFileSync(out, file);
}
patch("ggx.ktx2", "big.ktx2", [20, 4096], [24, 4096]);
patch("ggx.dds", "big.dds", [12, 4096], [16, 4096]);
patch("ao.tga", "big.tga", [12, 0x7FFF7FFF]);
patch("strands.hair", "big.hair", [4, 1e7], [8, 2e8]);
const exr = frozen("ao.exr"), window = exr.indexOf("dataWindow\0box2i\0") + 21;
patch("ao.exr", "big.exr", [window + 8, 32000], [window + 12, 32000]);
patch("ao.exr", "wide.exr", [window + 8, 40000]);
fs.writeFileSync("big.hdr", "#?RADIANCE\n\n-Y 16000 +X 32000\nabcd");
fs.writeFileSync("big.pgm", "P5 32000 32000 255\nabcd");
fs.writeFileSync("big.ply", "ply\nformat binary_little_endian 1.0\nelement vertex 4000000000\nproperty float x\nend_header\nabcd");
fs.writeFileSync("big.stl", Buffer.concat([Buffer.alloc(80), Buffer.from([255, 255, 255, 15]), Buffer.alloc(50)]));
const d = g.start();
d.json.nodes.push({mesh: d.square(1)});
d.json.accessors.forEach(accessor => accessor.count = 2.4e8);
d.write("big.gltf");
END
    for file in big.*; do
        exits 1 "bake-info: $file: " capped bake-info "$file"
        [[ $output != *memory* ]]
    done
    exits 1 "wide.exr: an image of 40001x4; each side must be 1 to 32768" capped bake-cube wide.exr -o out.ktx2
}

@test "work that is too large for the memory is an error, and soon" {
    exits 1 "memory" capped bake-ao corner.obj --select floor --size 32768 -o ao.png
    exits 1 "memory" capped bake-cube "$DATA/chroma.exr" --size 4096 -o sky.ktx2
    exits 1 "box.obj: " capped bake-cage "$DATA/box.obj" --level 13 -o out.ply
    exits 1 "memory" capped bake-groom corner.obj --strands 250000 --points 1000 -o out.hair
    [[ $(ls -A) == corner.obj ]]
}

@test "a full disk leaves every earlier output, and no other file" {
    echo old | tee ao.png >cap.png
    ln -s /dev/full full.png
    exits 1 "full.png: No space left" floor_map -o ao.png --bent full.png --aperture cap.png
    [[ $(cat ao.png cap.png) == $'old\nold' && $(ls -A) == $'ao.png\ncap.png\ncorner.obj\nfull.png' ]]
}

# The run stops at a pipe that nothing reads, with another output written but not yet in its place.
@test "a signal while it writes leaves the earlier output; and but for SIGKILL, no other file" {
    mkfifo pipe.png
    echo old >bent.png
    for signal in INT TERM HUP KILL; do
        javascript <<END
const tool = require("child_process").spawn("bake-ao", "corner.obj --select floor --size 4 -o pipe.png --bent bent.png".split(" "));
const timer = setInterval(() => fs.readdirSync(".").some(name => name.endsWith(".tmp")) && tool.kill("SIG$signal"), 1);
tool.on("exit", (status, signal) => { clearInterval(timer); assert.equal(signal, "SIG$signal"); });
END
        [[ $(cat bent.png) == old ]]
        [[ $signal == KILL || $(ls -A) == $'bent.png\ncorner.obj\npipe.png' ]]
    done
}

@test "no tool writes over its input" {
    cp "$DATA"/{box.obj,chroma.exr} . && floor_map --shard 1/1 -o part.png && floor_map -o ao.png
    mkdir before && cp ./*.* before
    for command in 'cage box.obj -o ./box.obj' 'groom box.obj -o box.obj' 'cube chroma.exr -o chroma.exr' \
        'surround ao.png -o ao.png' 'ao ao.png -o ao.png' 'ao corner.obj -o v.ply --report corner.obj' \
        'play ao.png --screenshot ao.png' 'diff ao.png before/ao.png -o ao.png' 'merge part.png -o part.png'; do
        read -ra words <<<"$command"
        run "bake-${words[0]}" "${words[@]:1}"
        echo "$command: $output"
        [[ $status != 0 && $output == *"both an input and an output"* ]]
    done
    diff -r -x before . before
}

@test "a name cannot send the terminal commands" {
    exits 1 "a?[2Jb.obj: No such file" bake-ao $'a\e[2Jb.obj' -o out.ply
}

# fails_cleanly TOOL ARGUMENT...: each of its allocations fails in turn; after the first ALLOCATIONS
# (100), ever fewer. ALLOCATIONS=100000 tries them all, in five minutes.
# It runs in a subshell without bats's trace of each command, which would take longer than the tools.
fails_cleanly() (
    trap - DEBUG
    rm -rf out good && mkdir out && "bake-$1" -q "${@:2}" && mv out good && mkdir out
    for ((n = 1; ; n += 1 + n / ${ALLOCATIONS:-100})); do
        local status=0
        FAIL_ALLOCATION=$n "$BUILD/test/failing/bake-$1" -q -j1 "${@:2}" 2>errors >/dev/null || status=$?
        read -rd '' log <errors || true
        [[ $log == *"failed on purpose"* ]] || break
        if ((status == 0)); then
            diff -r good out && rm out/*
        else
            [[ $status == 1 && $log == *memory* ]] && ! compgen -G 'out/*' && ! compgen -G 'out/.bake*'
        fi || { echo "bake-$*: allocation $n: exit $status: $log" && return 1; }
    done
    ((status == 0 && n > 5))
)

@test "a failed allocation is an error, in a sample of the sweeps below" {
    ALLOCATIONS=4 fails_cleanly ao corner.obj --select floor --size 8 --rays 16 -o out/a.png --depfile out/d
    ALLOCATIONS=4 fails_cleanly cube "$DATA/bottom-up.exr" --size 8 -o out/a.ktx2 --sh out/a.json
}

# bats test_tags=long
@test "a failed allocation is an error, in bake-ao" {
    cp "$ROOT/test/frozen/v1/moving.glb" "$DATA/box.obj" .
    fails_cleanly ao corner.obj --select floor --size 8 --rays 16 -o out/a.png --aperture out/b.exr --depfile out/d
    fails_cleanly ao corner.obj --rays 16 --fit --harmonics -o out/a.ply
    fails_cleanly ao moving.glb --rays 4 --animation 0 --fps 1 --size 4 -o out/a.glb
    fails_cleanly ao box.obj --high box.obj --size 4 --rays 1 --normal 'out/{material}.png' --thickness 'out/t{material}.png'
    bake-cage box.obj box.obj --level 0 -o box.cage && assimp export corner.obj corner.stl
    printf 'newmtl m\nmap_Kd mask.png\nmap_d mask.png\n' >m.mtl
    oiiotool --pattern constant:color=0 2x2 4 -d uint8 -o mask.png
    { printf 'mtllib m.mtl\nusemtl m\n' && cat corner.obj; } >holes.obj
    fails_cleanly ao holes.obj --rays 4 -o out/a.glb
    assimp export holes.obj holes.dae
    fails_cleanly ao holes.dae --rays 4 -o out/a.glb
    fails_cleanly ao box.cage --rays 1 -o out/a.cage
    fails_cleanly ao corner.stl --rays 1 --colors -o out/a-name-so-long-that-it-grows-in-many-allocations-and-one-is-tried.gltf
    fails_cleanly ao "$ROOT/test/frozen/v1/caps.ply" --rays 1 -o out/a.ply
    fails_cleanly ao "$DATA/chroma.exr" --rays 1 -o out/a.tga
    fails_cleanly ao corner.obj --rays 4 --shard 1/1 -o out/part
    cp good/part . && fails_cleanly merge part -o out/a.ply
}

# bats test_tags=long
@test "a failed allocation is an error, in the other tools" {
    cp "$DATA"/{box.obj,chroma.exr,bottom-up.exr} "$ROOT/test/frozen/v1/ao.png" .
    fails_cleanly cube bottom-up.exr --size 8 -o out/a.ktx2 --sh out/a.json --preview out/a.png
    fails_cleanly cage box.obj --level 1 --limit -o out/a.cage
    fails_cleanly cage box.obj --tolerance 0.1 -o out/a.obj
    fails_cleanly cage box.obj --limit --displace ao.png -o out/a.glb
    fails_cleanly hair --size 4 -o out/a.exr
    fails_cleanly groom box.obj --count 2 --strands 3 -o out/a.hair
    fails_cleanly info ao.png box.obj --json --depfile out/d
    cp ao.png $'\xe9t\xe9.png' && fails_cleanly info $'\xe9t\xe9.png' --report out/a.json
    fails_cleanly surround ao.png -o out/a.dds --normal out/a.png
    fails_cleanly lut dfg --size 4 -o out/a.exr
}
