#!/usr/bin/env bats
# bake-lut, and the player's modes and settings that use its tables and surround maps.
load helpers

play() {
    env -u DISPLAY bake-play --size 64 "$@"
}

# flat FILE COLOUR
flat() {
    oiiotool --no-autopremult --pattern "constant:color=$2" 8x8 4 -d float -o "$1"
}

# cmgen's rows run upwards, and each is a step rougher than its place. It has fewer samples.
@test "dfg agrees with cmgen, with and without multiple scattering" {
    for option in "" multiscatter; do
        cmgen -q --size=64 --ibl-dfg-cloth ${option:+--ibl-dfg-$option} --ibl-dfg=theirs.exr
        silent bake-lut dfg --size 64 ${option:+--$option} -o ours.exr
        oiiotool theirs.exr --flip --cut 62x56+2+7 -o a.exr ours.exr --cut 62x56+2+8 -o b.exr
        bake-diff a.exr b.exr --max 0.03 --rms 0.003
    done
}

# bats test_tags=long
@test "tables take their options, and wrong ones are named" {
    bake-lut paint --size 2 --stop 0.25,0.25,2,1,0 --stop 0.75,0.75,0,0,1 -o paint.png
    texel paint.png 0 0 1 0.5 0 && texel paint.png 1 1 0 0 1
    bake-lut paint --lobe -1,1,10,0.1,0.2,0.4 -o paint.exr && texel paint.exr 9 9 0.25 0.5 1
    bake-lut rust --size 10 --fade 0.4 --lead 0.2 -o rust.exr && texel rust.exr 4 6 0.5 0.364 1
    for name in caps.{exr,ktx2,png}; do
        silent bake-lut caps --size 8 -o "$name"
        silent play --verify -q "$name"
    done
    exits 2 "name one of dfg, paint, rust and caps" bake-lut brdf -o x.exr
    exits 2 "for another table than dfg" bake-lut dfg --fade 0.1 -o x.exr
    exits 2 "--lobe takes CXY,CZ,N,R,G,B" bake-lut paint --lobe 1,2 -o x.exr
    exits 2 "stop 1 needs NL and NH from 0 to 1" bake-lut paint --stop 2,0,1,1,1 -o x.exr
}

# bats test_tags=long
@test "modes ibl and aperture use the tables that they are given" {
    local metal=(corner.obj --mode ibl --set metallic=1 --set roughness=0.8)
    play "${metal[@]}" --screenshot own.png
    bake-lut dfg --multiscatter -o dfg.ktx2
    play "${metal[@]}" dfg.ktx2 --verify -q --screenshot given.png
    bake-diff own.png given.png --max 0.01
    bake-lut dfg -o dfg.exr && oiiotool dfg.exr --flip -o wrong.exr
    play "${metal[@]}" wrong.exr --screenshot given.png
    exits 1 "" bake-diff own.png given.png --max 0.03
    exits 1 "wrong.exr: texels against the table in its label" play --verify -q wrong.exr

    floor_map --aperture cap.exr
    local lit=(corner.obj --select floor cap.exr --light "-45,70,20")
    bake-lut caps -o caps.exr && oiiotool caps.exr --mulc 0.5 -o half.exr
    play "${lit[@]}" --screenshot own.png
    play "${lit[@]}" caps.exr --screenshot given.png && bake-diff own.png given.png --max 0.01
    play "${lit[@]}" half.exr --screenshot given.png && exits 1 "" bake-diff own.png given.png --max 0.03
}

# bats test_tags=long
@test "mode aging rusts when the reveal map says, and blisters before that" {
    flat reveal.exr 0.5,0.5,0.5,1
    bake-surround "$SAMPLES/churn-height.png" -o surround.ktx2
    at() {
        play surround.ktx2 --texture reveal=reveal.exr --mode aging --camera 0,0 --light 0,10 --set bump=4 \
            --time "${@:2}" --screenshot "$1.exr"
        oiiotool "$1.exr" --cut 16x16+24+24 -o "$1.exr"
    }
    for time in 1 4.5 6; do
        at "at-$time" $time && at "smooth-$time" $time --no-bake
    done
    bake-diff at-1.exr smooth-1.exr --max 1e-3
    exits 1 "" bake-diff at-4.5.exr smooth-4.5.exr --rms 0.003
    jq -en "$(channel at-4.5.exr G mean) > $(channel at-4.5.exr R mean)"
    jq -en "$(channel at-6.exr R mean) > 2 * $(channel at-6.exr G mean)"
    oiiotool --pattern constant:color=0,0,9 8x4 3 -d float -o old.exr
    for time in 0 4.5; do
        at "plain-$time" $time --set material=chrome && at "blue-$time" $time --set material=chrome --texture old=old.exr
    done
    bake-diff plain-0.exr blue-0.exr
    jq -en "$(channel blue-4.5.exr B mean) > $(channel plain-4.5.exr B mean) + 1"
}

# bats test_tags=long
@test "mode layers shifts what is under with the view, and its three lights agree on a flat surface" {
    flat clear.exr 0,0,0,0 && flat normal.exr 0,0,1,1 && flat half.exr 0,0,0,0.5
    oiiotool --pattern fill:left=0,0,0:right=1,1,1 64x64 3 -d float -o ramp.exr
    # seen OPTION...: red in the middle, less the reflection of the surface itself.
    seen() {
        local view=(--texture inner=ramp.exr --texture normal=normal.exr --light "0,20" --set roughness=1 "$@")
        play "${view[@]}" --screenshot lit.exr && play "${view[@]/ramp/clear}" --screenshot dark.exr
        oiiotool lit.exr dark.exr --sub --cut 2x2+31+31 -o seen.exr && channel seen.exr R mean
    }
    local slant=(--texture albedo=clear.exr --camera "45,0")
    near "$(seen "${slant[@]}" --set thickness=10) / $(seen "${slant[@]}" --set thickness=0)" 0.8 0.01
    local through
    through=$(seen --texture albedo=half.exr --camera 0,0 --set shadowing=0)
    for light in map normals geometry; do
        near "$(seen --texture albedo=half.exr --camera 0,0 --set shadowing=1 --set inner-light=$light) / $through" 0.5 0.01
    done
}

# bats test_tags=long
@test "depth of field blurs all but the focus, and the colour matrix works in any mode" {
    oiiotool --pattern checker:width=4:height=4 64x64 3 -d float -o checks.exr
    local square=(--texture ao=checks.exr --mode ao --camera "0,0,2")
    play "${square[@]}" --screenshot sharp.exr
    play "${square[@]}" --set defocus=0.5 --screenshot focused.exr
    bake-diff sharp.exr focused.exr --max 0.01
    play "${square[@]}" --set defocus=0.5 --set focus=2 --screenshot blurred.exr
    near "$(channel blurred.exr R mean)" "$(channel sharp.exr R mean)" 0.01
    exits 1 "" bake-diff sharp.exr blurred.exr --rms 0.2
    flat red.exr 1,0,0,1
    play red.exr --set hue=120 --set brightness=0.8 --set contrast=0.5 --screenshot out.png
    texel out.png 32 32 0.25 0.65 0.25
    play red.exr --set saturation=0 --screenshot out.png && texel out.png 32 32 0.213 0.213 0.213
}

# bats test_tags=long
@test "--verify fails a damaged surround map, and each broken shader" {
    bake-surround "$SAMPLES/churn-velocity.png" -o surround.exr
    oiiotool --no-autopremult surround.exr --ch R=G,G=R,B,A -o swapped.exr
    exits 1 "swapped.exr: neighbours that disagree" play --verify -q swapped.exr
    flat inner.exr 1,1,1,1
    mkdir own
    spoil() { sed "$2" "$ROOT/shaders/$1.glsl" >"own/$1.glsl"; }
    spoil surround 's/heights.ra - heights.gb/heights.rb - heights.ga/; s/ + dot(heights/ - dot(heights/'
    spoil aging 's/vec2(reveal, time)/vec2(time, reveal)/; s/coat.shift)/1.0)/; s/coat.dullness)/0.5)/'
    spoil layers 's/-reflected.y/reflected.y/; s/radius \* bake_taps_/0.6 * &/; s/(1.0 - sum.a) \* //'
    spoil depth_of_field 's/4.0 \* tangent/2.0 * tangent/; s/reach \* direction/0.6 * &/'
    spoil color_matrix 's/cos(hue -/cos(hue +/'
    spoil aperture 's/smaller \/ larger, larger/0.0, larger/'
    spoil ggx 's/0.0).b, 1.0/0.0).g, 1.0/'
    exits 1 "15 of " play --verify -q surround.exr --texture inner=inner.exr --shaders own
    silent play --verify -q surround.exr --texture inner=inner.exr
}
