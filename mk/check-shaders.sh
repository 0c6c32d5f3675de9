#!/bin/sh
# Usage: check-shaders.sh
# Compiles each technique alone, and all of them together, for both stages as GLSL 330 and ES 300;
# then the player's own shaders. Run it from the top of the tree.
set -eu

# compile STAGE NAME, with the source on standard input.
compile() {
    log=$(glslangValidator --stdin -S "$1" 2>&1) || {
        printf '%s\n%s\n' "$2" "$log" >&2
        return 1
    }
}

for files in shaders/*.glsl 'shaders/*.glsl'; do
    for version in '330 core' '300 es'; do
        for stage in vert frag; do
            # shellcheck disable=SC2086 # The last is a pattern.
            printf '#version %s\nprecision highp float;\n#line 1\n%s\nvoid main() {}\n' \
                "$version" "$(cat $files)" | compile $stage "$files, as $version"
        done
    done
done

for file in shaders/play/*.vert shaders/play/*.frag; do
    {
        printf '#version 330 core\n#define PROBE a\n'
        sed -n 's|^#include "\(.*\)"|shaders/play/\1|p' "$file" | xargs -r cat
        grep -v '^#include' "$file"
    } | compile "${file##*.}" "$file"
done
