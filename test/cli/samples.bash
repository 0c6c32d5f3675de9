# What the two programs in samples/library must do, with a built library or an installed one.
# shellcheck disable=SC2154 # bats sets `output`.

# sample_bakes COMMAND...: given a GLB and an output, it writes the bytes that bake-ao does, with a
# line of progress and the tool's warning; and it says why it fails.
sample_bakes() {
    # Two small triangles lie on the same UVs, so that the bake is quick and has a warning.
    printf '%s\n' 'v 0 0 0' 'v 0 0 1' 'v 1 0 0' 'v 0 1 0' 'vt 0 0' 'vt 0.1 0' 'vt 0 0.1' \
        'f 1/1 2/2 3/3' 'f 1/1 4/2 2/3' >fold.obj
    bake-ao fold.obj --rays 1 -o fold.glb
    bake-ao -q fold.glb --size 1024 -o expected.glb
    exits 0 "baking: 100%, with " "$@" fold.glb baked.glb
    [[ $output == *"baking:   0%"*"baking:  "[1-9][0-9]%*"fold.glb: warning: "*"overlapping UVs"* ]]
    cmp expected.glb baked.glb
    exits 1 "gone.glb: No such file" "$@" gone.glb none.glb
    [[ ! -e none.glb ]]
}
