#!/usr/bin/env bats
# bake.mk, as a user's Makefile includes it.
# shellcheck disable=SC2016 # The dollars are make's.
load helpers

ODD="props/Bob's \"café\" <b> & (1), too"

project() {
    mkdir -p assets/props
    cp corner.obj assets/a.obj
    { echo "mtllib b.mtl" && cat corner.obj; } >assets/props/b.obj
    touch assets/props/b.mtl
    cp corner.obj "assets/$ODD.obj"
    cat >Makefile <<'END'
include bake.mk
$(call bake,ao,assets/%.obj,--select floor --size 8 -o baked/%-ao.png --bent baked/%-bent.png)
END
}

run_make() {
    env -u MAKEFLAGS -u MAKELEVEL make -I "$ROOT/share" "$@"
}

# bakes COUNT ARGUMENT...: make runs so many tools.
bakes() {
    exits 0 "" run_make "${@:2}" && [[ $(grep -c '^bake-[a-z]* ' <<<"$output") == "$1" ]]
}

# Newer than anything made so far, and older than anything made later.
change() {
    sleep 0.02 && touch "$1" && sleep 0.02
}

@test "a tree is baked, and a second make does nothing" {
    project
    bakes 3 -j
    bake-ao corner.obj --select floor --size 8 -o ao.png --bent bent.png
    cmp ao.png baked/a-ao.png && cmp bent.png "baked/$ODD-bent.png"
    exits 0 "Nothing to be done" run_make
    silent run_make -q
}

@test "just what a mesh, a side file, an option or a lost output affects is baked again" {
    project && bakes 3
    change "assets/$ODD.obj" && bakes 1 && bakes 0
    change assets/props/b.mtl && bakes 1 && [[ $output == *props/b.obj* ]]
    rm assets/props/b.mtl && bakes 1 && bakes 0
    rm baked/a-bent.png && bakes 1 && [[ -e baked/a-bent.png ]]
    echo '# A remark.' >>Makefile && bakes 0
    echo 'baked/a-ao.png: BAKE_OPTIONS = --rays 9' >>Makefile && bakes 1 && bakes 0
    holds baked/a-ao.png '.parameters.rays == 9'
    sed -i 's/--size 8/--size 4/' Makefile && bakes 3
    cp corner.obj assets/new.obj && bakes 1
    assimp export corner.obj assets/a.ply >/dev/null && rm assets/a.obj
    echo '$(call bake,ao,assets/a.ply,--size 4 -o baked/a-ao.png)' >>Makefile && bakes 1
}

@test "a bake that fails is tried again" {
    project && bakes 3
    exits 2 "--rays takes" run_make BAKE_OPTIONS='--rays 0'
    exits 2 "--rays takes" run_make BAKE_OPTIONS='--rays 0'
    bakes 1
}

@test "one bake feeds another, and commas need no care" {
    cat >Makefile <<'END'
include bake.mk
$(call bake,ao,corner.obj,-o baked/v.ply)
$(call bake,ao,corner.obj,--occluder baked/v.ply -o baked/w.ply)
$(call bake,hair,,--size 4 --absorption 0.1,0.2,0.3 -o baked/hair.exr)
END
    bakes 2 -j baked/w.ply
    bakes 1 && [[ $output == *0.1,0.2,0.3* ]]
    change corner.obj && bakes 2 && bakes 0
}

@test "a name that make cannot write is refused, and so is a bake without an output" {
    project && touch 'assets/a=b.obj' 'assets/notes#1.txt'
    exits 2 "assets/a*b.obj: make has no way" run_make
    rm 'assets/a=b.obj' && bakes 3
    echo '$(call bake,ao,corner.obj,-o elsewhere.ply)' >>Makefile
    exits 2 "name no new file in baked/" run_make
}

@test "goldens are accepted and checked, and every failure is listed" {
    project
    exits 2 "do not match golden/" run_make bake-check
    exits 0 "accepted golden/$ODD-bent.png" run_make bake-accept
    silent run_make bake-check
    exits 2 $'baked/a-bent.png\n' run_make -j bake-check BAKE_OPTIONS='--rays 64'
    [[ $output == *$'\n'"baked/$ODD-bent.png"* ]]
    echo 'bake-check/%.png: BAKE_TOLERANCE = --max 0.2' >>Makefile
    exits 0 "" run_make bake-check BAKE_OPTIONS='--rays 64'
}

@test "the contact sheet has a preview of each bake, and names stay text" {
    project
    exits 0 "baked/previews/index.html" run_make -j bake-sheet
    holds "baked/previews/$ODD-ao.png.png" '.kind == "screenshot" and .parameters.mode == "ao"'
    [[ $(grep -c '<figure>' baked/previews/index.html) == 3 ]]
    grep -F "Bob's &quot;café&quot; &lt;b> &amp; (1), too-ao.png</figcaption>" baked/previews/index.html
    bakes 0 bake-sheet
}

# Each tool reads its mesh from a pipe, which it opens once it has a core.
# bats test_tags=long
@test "make -j runs no more threads than there are cores" {
    printf 'include bake.mk\n' >Makefile
    for i in 1 2 3 4 5; do
        mkfifo $i.obj
        echo "\$(call bake,ao,$i.obj,-o baked/$i.ply --report baked/$i.json)" >>Makefile
    done
    OMP_NUM_THREADS=2 run_make -j 3>&- &
    javascript <<'END'
const {O_WRONLY, O_NONBLOCK} = fs.constants, pause = ms => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
const waiting = new Set([1, 2, 3, 4, 5]), rounds = [];
while (waiting.size) {
    pause(400);
    const open = [...waiting].flatMap(i => {
        try { return [[i, fs.openSync(`${i}.obj`, O_WRONLY | O_NONBLOCK)]]; } catch { return []; }
    });
    for (const [i, pipe] of open) {
        fs.writeSync(pipe, fs.readFileSync("corner.obj"));
        fs.closeSync(pipe);
        waiting.delete(i);
    }
    rounds.push(open.map(([i]) => `baked/${i}.json`));
}
fs.writeFileSync("rounds", rounds.filter(r => r.length).map(r => r.join(" ") + "\n").join(""));
END
    wait $!
    while read -ra reports; do
        jq -es 'map(.threads) | add <= 2' "${reports[@]}"
    done <rounds
    # Alone, a tool takes them all.
    OMP_NUM_THREADS=3 BAKE_CORES_LOCK=lock bake-ao corner.obj -o alone.ply --report alone.json
    jq -e '.threads == 3' alone.json
}
