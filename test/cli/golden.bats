#!/usr/bin/env bats
load helpers

# Other processors and Embree versions decide a few grazing rays differently.
@test "the samples match their golden files; 'make golden' accepts a change" {
    "$ROOT/test/golden/bake.sh" "$BUILD" baked
    diff <(ls baked) <(ls "$ROOT/test/golden/expected")
    for file in baked/*; do
        bounds=(--rms 0.002)
        [[ $file != */lake-* ]] || bounds=(--relative --max 0.01)
        [[ $file != */play-* ]] || bounds=(--rms 0.005)
        bake-diff "$ROOT/test/golden/expected/${file#*/}" "$file" "${bounds[@]}"
    done
    valid baked/*.glb
}
