# Each test runs in an empty folder, with the built tools first on PATH.
# shellcheck disable=SC2034,SC2154 # The tests use these variables, and bats sets its own.
bats_require_minimum_version 1.5.0 2>/dev/null || true

ROOT=$(cd "$BATS_TEST_DIRNAME/../.." && pwd)
BUILD=${BUILD:-$ROOT/build}
DATA=$ROOT/test/cli/data
SAMPLES=$BUILD/samples
PATH=$BUILD/bin:$PATH

setup() {
    FOLDER=$(mktemp -d)
    cd "$FOLDER" || return
    cp "$DATA/corner.obj" .
}

teardown() {
    cd / && rm -rf "$FOLDER"
}

# exits STATUS TEXT COMMAND...: the command exits with STATUS, and prints TEXT somewhere.
exits() {
    run "${@:3}"
    echo "exit $status: $output"
    [[ $status == "$1" && $output == *"$2"* ]]
}

# silent COMMAND...: the command succeeds and prints nothing.
silent() {
    exits 0 "" "$@" && [[ -z $output ]]
}

# near VALUE EXPECTED TOLERANCE
near() {
    echo "is $1 within $3 of $2?"
    jq -en "$1 - ($2) | fabs <= $3" >/dev/null
}

# channel FILE NAME min|mean|max
channel() {
    bake-info --json "$1" | jq -e --arg name "$2" ".[0].channels[] | select(.name == \$name) | .$3"
}

# holds FILE FILTER: jq's filter is true of what bake-info says.
holds() {
    bake-info --json "$1" | jq -e ".[0] | debug | $2"
}

# texel FILE X Y EXPECTED...: OpenImageIO reads these values there, to within 0.02.
texel() {
    local values expected
    read -ra values < <(oiiotool --no-autopremult "$1" --cut "1x1+$2+$3" -d float -o texel.exr &&
        oiiotool --stats texel.exr | sed -n 's/.*Stats Avg: \([^(]*\).*/\1/p')
    shift 3
    [[ ${#values[@]} == "$#" ]] || return
    for expected; do
        near "${values[0]}" "$expected" 0.02 || return
        values=("${values[@]:1}")
    done
}

# A map of corner.obj's floor, where ao is 1/4 and the open directions lean to (-1, 1, 1).
floor_map() {
    bake-ao corner.obj --select floor --size 4 --rays 2048 "$@"
}

# Runs the JavaScript on standard input, with test/node/gltf.js as g, and node's assert and fs.
javascript() {
    NODE_PATH=$BUILD/node/node_modules:$ROOT/test/node \
        node -e "const g = require('gltf'), assert = require('assert'), fs = require('fs'); $(cat)"
}

# valid FILE...: Khronos's validator finds no error.
valid() {
    for file; do
        javascript <<<"g.validate('$file')" || return
    done
}
