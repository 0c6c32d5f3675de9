#!/usr/bin/env bats
# What was built or scripted against release 0.1.0 goes on working. test/frozen/ has its headers,
# its symbols and its options.
load helpers

FROZEN=$ROOT/test/frozen/include-0.1.0
CURRENT=$ROOT/libbake/include

# compile ARGUMENT...: with the library's own compiler and flags, which a sanitizer needs.
compile() {
    # shellcheck disable=SC2086 # Each may be several words.
    ${CC:-cc} $CFLAGS -std=c11 "$@"
}

# run_client HEADERS: builds the client against those headers, and runs it on the new library.
run_client() {
    compile -Wall -Wextra -Werror -I"$1" -c "$ROOT/test/released/client.c"
    # shellcheck disable=SC2086
    compile $LDFLAGS client.o "$BUILD/public/libbake.so.1" -lm -o client
    LD_LIBRARY_PATH=$BUILD/public${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH} \
        ./client "$ROOT/test/frozen/v1/box.cage"
}

@test "a program built against the released headers runs on the new library" {
    run_client "$FROZEN"
    nm -Du client | grep -o 'bake_[a-z_]*' | LC_ALL=C sort | diff - "$ROOT/test/frozen/symbols"
}

@test "a program written for the release compiles and runs with the current headers" {
    run_client "$CURRENT"
}

@test "released structs keep their layouts, and released constants their values" {
    # Not the library's flags: they may change what the debugging information holds.
    CFLAGS=
    compile -I"$FROZEN" -gdwarf-4 -fno-eliminate-unused-debug-types -c -x c "$FROZEN/bake/bake.h" -o types.o
    { compile -I"$FROZEN" -dM -E "$FROZEN/bake/bake.h" && LC_ALL=C readelf --debug-dump=info types.o; } |
        awk -f "$ROOT/test/released/layout.awk" >layout.c
    compile -I"$FROZEN" layout.c -o released
    compile -I"$CURRENT" layout.c -o current
    ./released >released.txt
    ./current >current.txt
    diff released.txt current.txt
    # The frozen headers never change, so neither do their counts of types, members and constants.
    [[ $(grep -c alignment released.txt) == 42 && $(grep -c offset released.txt) == 181 ]]
    [[ $(grep -c ^BAKE_ released.txt) == 44 ]]
}

# --version comes first, so that a flag which now wants a value finds none. A value is joined to
# its option, so that an option which is now a flag refuses it.
# bats test_tags=long
@test "every released option still parses" {
    local tool option value joint
    while read -r tool option value; do
        [[ $option == --* && $value ]] && joint='=' || joint=
        "$tool" --version "$option$joint$value" >/dev/null </dev/null || echo "$tool $option $value"
    done < <(grep -v '^#' "$ROOT/test/frozen/options-0.1.0") >refused
    cat refused
    [[ ! -s refused && $(cut -d' ' -f1 "$ROOT/test/frozen/options-0.1.0" | sort -u | grep -c ^bake-) == 12 ]]
}
