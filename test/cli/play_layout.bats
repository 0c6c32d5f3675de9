#!/usr/bin/env bats
# The shape of the player's source: its size, and the direction of its dependencies.
load helpers

# Prints the player's files, relative to the top of the tree. Arguments are tests for find.
player_files() {
    (cd "$ROOT" && find tools/bake-play.c tools/play -type f "$@")
}

# Prints "INCLUDER INCLUDED" for each include of one of the player's headers.
includes() {
    player_files | (cd "$ROOT" && xargs grep -o '^#include "tools/play/[^"]*') |
        sed 's/:#include "/ /'
}

# Fails, and names a circle, unless the file holds pairs that can be put in order.
has_no_circle() {
    [[ -s $1 ]]
    tsort "$1" >/dev/null
}

@test "the player is within 8,000 lines" {
    total=$(player_files | (cd "$ROOT" && xargs cat) | wc -l)
    echo "$total lines"
    ((total > 1000 && total <= 8000))
}

@test "no folder of the player has more than twenty files" {
    player_files | sed 's|/[^/]*$||' | sort | uniq -c >counts
    cat counts
    awk '$1 > 20 { crowded = 1 } END { exit crowded || NR == 0 }' counts
}

@test "neither the player's modules nor its folders include each other in a circle" {
    includes | sed 's/\.[ch]\>//g' >modules
    has_no_circle modules
    sed -E 's|/[^/ ]*( \|$)|\1|g' modules >folders
    has_no_circle folders
}

@test "the player's objects do not use each other in a circle" {
    player_files -name '*.c' | sed 's/c$/o/' | (cd "$BUILD/obj" && xargs nm -APg) >symbols
    awk 'NR == FNR { if ($3 != "U") home[$2] = $1; next }
         $3 == "U" && $2 in home { print $1, home[$2] }' symbols symbols >uses
    has_no_circle uses
}
