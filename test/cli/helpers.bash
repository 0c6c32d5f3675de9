# Each test runs in an empty folder, with the built tools first on PATH.
# `make test` must stay quick, so a test that takes more than about two seconds has the line
# "# bats test_tags=long" above it, which moves it to `make test-long`; build/test/logs has the
# times. A few slow tests stay, such as the golden one, for the breadth of what they cover.
# oiiotool takes almost half a second to start: where it can, let one call write several files.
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

# near VALUE EXPECTED TOLERANCE: each may be a jq expression. In jq, NaN is less than any number,
# so the difference is compared with 0 as well.
near() {
    echo "is $1 within $3 of $2?"
    jq -en "$1 - ($2) | fabs | . >= 0 and . <= $3" >/dev/null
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
    read -ra values < <(oiiotool --no-autopremult "$1" --cut "1x1+$2+$3" --printstats |
        sed -n 's/.*Stats Avg: \([^(]*\)(float).*/\1/p')
    shift 3
    echo "is each of (${values[*]}) within 0.02 of ($*)?"
    [[ ${#values[@]} == "$#" ]] || return
    local checks=true
    for expected; do
        checks+=" and (${values[0]} - ($expected) | fabs | . >= 0 and . <= 0.02)"
        values=("${values[@]:1}")
    done
    jq -en "$checks" >/dev/null
}

# pattern FILE ARGUMENT...: writes what `oiiotool --pattern` makes of the arguments, which name no
# input file. The image is made once, and copied for each later test in this file that asks for it.
pattern() {
    local kept
    kept=$BATS_FILE_TMPDIR/$(md5sum <<<"${*:2}" | cut -c 1-32).${1##*.}
    [[ -e $kept ]] || oiiotool --pattern "${@:2}" -o "$kept" || return
    cp "$kept" "$1"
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
    printf "g.validate('%s');\n" "$@" | javascript
}
