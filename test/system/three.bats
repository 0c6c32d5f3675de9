#!/usr/bin/env bats
# The three.js recipe of docs/engines.md, in headless Chromium.
load ../cli/helpers

# recipe LANGUAGE: that block of the recipe.
recipe() {
    sed -n '/^## three.js/,/^## Filament/p' "$ROOT/docs/engines.md" | sed -n "/^\`\`\`$1/,/^\`\`\`\$/{/^\`/d;p}"
}

browse() {
    node "$ROOT/test/system/browse.js" "$BUILD/node/node_modules/three" | tee seen.json
}

@test "three.js shows a baked glTF's occlusion, and a lettered sky the right way round" {
    node -e 'require(process.argv[1]).writeSky("sky.hdr")' "$ROOT/test/system/letters.js"
    bake-ao corner.obj -o model.glb
    recipe js >recipe.mjs
    recipe sh | sed 's/--size 1024/--size 16 --select floor/' | sh -e
    browse
    jq -e '.sky | length == 6 and all(.[0] == .[1])' seen.json
    near "$(jq .model.ao seen.json)" 0.25 0.02
    near "$(jq .model.light seen.json)" 0.25 0.02

    bake-cube sky.hdr -o sky.ktx2
    browse
    jq -e '.sky | length == 6 and all(.[0] != .[1])' seen.json
}
