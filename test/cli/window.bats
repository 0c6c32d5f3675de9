#!/usr/bin/env bats
# bake-play in a real window, on an X server of the test's own, with real keys and a real pointer.
load helpers

teardown() {
    kill "${PLAYER-}" "${SERVER-}" 2>/dev/null || true
    wait "${PLAYER-}" "${SERVER-}" 2>/dev/null || true
    cd / && rm -rf "$FOLDER"
}

# soon COMMAND...: the command succeeds within a minute.
soon() {
    local deadline=$((SECONDS + 60))
    until "$@" >soon.log 2>&1; do
        ((SECONDS < deadline)) || { cat soon.log errors && return 1; }
        sleep 0.1
    done
}

# The window fills the screen, so it has the pointer and with that the keys.
open_window() {
    Xvfb -displayfd 5 -nolisten tcp -screen 0 400x300x24 -fbdir . 5>display 2>server.log 3>&- &
    SERVER=$!
    soon grep . display
    DISPLAY=:$(cat display) && export DISPLAY
    bake-play --size 400x300 "$@" >printed 2>errors 3>&- &
    PLAYER=$!
    soon xdotool search --onlyvisible --name bake-play
    xdotool mousemove 200 150
    soon has_text
}

# screen FILE GEOMETRY
screen() {
    xwdtopnm Xvfb_screen0 | pamdepth 255 >screen.ppm && oiiotool screen.ppm --cut "$2" -o "$1"
}

has_text() {
    screen line.png 40x12+0+288 && near "$(channel line.png G max)" 0.95 0.01
}

# shows ARGUMENT...: but for its lines of text, the window is as a screenshot with these.
shows() {
    env -u DISPLAY bake-play --size 400x300 "$@" --screenshot whole.png
    oiiotool whole.png --cut 400x240 -o expected.png
    same() { screen seen.png 400x240 && bake-diff expected.png seen.png --rms 0.002; }
    soon same
}

# Presses p, and reads what it prints into the array view.
ask_view() {
    local count
    count=$(wc -l <printed)
    xdotool key p
    has_more() { (($(wc -l <printed) > count)); }
    soon has_more
    read -ra view < <(tail -n 1 printed)
    echo "${view[*]}"
}

# drag BUTTON X Y
drag() {
    xdotool mousemove 200 150 mousedown "$1" mousemove_relative -- "$2" "$3" mouseup "$1"
}

# bats test_tags=long
@test "keys and the pointer change the view, which a screenshot repeats" {
    bake-ao "$SAMPLES/knot.obj" --rays 16 -o knot.ply
    open_window knot.ply --light 0,40
    shows knot.ply

    drag 1 50 -10
    xdotool click --repeat 2 --delay 20 4
    xdotool key m minus b bracketright
    ask_view
    [[ ${view[*]} == "--mode bent --camera 0,14,1.41421,0,0,0 --light 0,40 --exposure -0.5 --time 0 --level 1 --no-bake" ]]
    shows knot.ply "${view[@]}"

    drag 2 30 0
    drag 3 100 50
    xdotool key b m m Down Right greater
    ask_view
    [[ ${view[*]} == "--mode ibl --camera 0,14,1.41421,-0.1"*",0,0 --light 60,25,14.1421 "*" metallic=0.05" ]]
    shows knot.ply "${view[@]}"

    xdotool key r M space
    has_moved() { ask_view && [[ ${view[*]} == "--mode aperture "* && ${view[*]} != *"--time 0 "* ]]; }
    soon has_moved
    xdotool key space
    ask_view
    shows knot.ply "${view[@]}"

    xdotool key h
    differs() { ! same; }
    soon differs
    xdotool key q
    wait "$PLAYER"
    [[ ! -s errors ]]
}

# bats test_tags=long
@test "a changed file is loaded anew, and a broken one leaves the picture" {
    local files=(corner.obj --select floor ao.png)
    floor_map -o ao.png
    open_window "${files[@]}"
    shows "${files[@]}"
    floor_map --distance 1 -o ao.png
    shows "${files[@]}"

    head -c 60 ao.png >short.png && mv short.png ao.png
    soon grep "bake-play: ao.png: " errors
    same
    rm ao.png
    soon grep "ao.png: No such file" errors
    floor_map -o ao.png
    shows "${files[@]}"
    xdotool key Escape
    wait "$PLAYER"
}
