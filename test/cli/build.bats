#!/usr/bin/env bats
# The Makefile, with stand-ins for the compiler, apt-get and sudo.
load helpers

# A compiler that finds no Jansson until apt-get has run, and a user who is not root.
stand_ins() {
    mkdir bin
    cat >bin/picky-cc <<END
#!/bin/sh
echo "\$*" >>"$PWD/cc.log"
case " \$*" in *" -E "*) ! grep -q jansson || [ -e "$PWD/installed" ] ;; esac
END
    printf '#!/bin/sh\necho "apt-get ran: $*"; touch "%s/installed"\n' "$PWD" >bin/apt-get
    printf '#!/bin/sh\necho "sudo ran"; exec "$@"\n' >bin/sudo
    printf '#!/bin/sh\necho 1000\n' >bin/id
    chmod +x bin/*
    PATH=$PWD/bin:$PATH
}

project_make() {
    env -u MAKEFLAGS make -C "$ROOT" BUILD="$PWD/out" CC=picky-cc AR=true NM=true "$@"
}

@test "plain make names what is missing, and installs nothing" {
    stand_ins
    exits 2 "names: libjansson-dev" project_make
    [[ ! -e installed ]]
}

@test "installing says so first, and uses sudo when not root" {
    stand_ins
    exits 0 "" env CC=picky-cc "$ROOT/mk/needs.sh" install build
    [[ ${lines[0]} == "Installing with sudo apt-get: libjansson-dev" && ${lines[1]} == "sudo ran" ]]
    [[ ${lines[-1]} == "apt-get ran: install "*" libjansson-dev" ]]
    silent env CC=picky-cc "$ROOT/mk/needs.sh" install build
}

# bats test_tags=long
@test "CC, CFLAGS and LDFLAGS are honoured, beside the flags that the code needs" {
    stand_ins && touch installed
    project_make CFLAGS=-DMINE LDFLAGS=-Lmine
    grep -E -- '-fopenmp .*-DMINE .*-c tools/bake-ao.c' cc.log
    grep -E -- '-DMINE -Lmine -o .*/bin/bake-ao' cc.log
}

# bats test_tags=long
@test "without OpenGL's headers, make builds the bakers and says what the player lacks" {
    stand_ins && sed -i 's/jansson/epoxy/' bin/picky-cc
    exits 0 "bake-play is not built. Missing, by their Debian and Ubuntu names: libepoxy-dev" project_make
    grep -q /bin/bake-ao cc.log
    [[ $(<cc.log) != *tools/play* ]]
}
