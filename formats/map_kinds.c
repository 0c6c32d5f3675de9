#include "formats/map_kinds.h"

#include "formats/io/label.h"

#include <string.h>

const bake_map_kind bake_map_kinds[] = {
    {BAKE_KIND_AO, "output", ".ply .glb .gltf .cage; or ao in .png .tga .exr", BAKE_LAYER_AO, 1,
     BAKE_VALUES_FRACTION},
    {BAKE_KIND_BENT_NORMAL, "bent", "write the bent normal map", BAKE_LAYER_CAP, 3,
     BAKE_VALUES_DIRECTION},
    {BAKE_KIND_APERTURE, "aperture", "write the aperture map: direction and radius", BAKE_LAYER_CAP,
     4, BAKE_VALUES_CAP},
    {BAKE_KIND_NORMAL, "normal", "write the high mesh's normals (needs --high)",
     BAKE_LAYER_HIGH_NORMAL, 3, BAKE_VALUES_DIRECTION, .needs_high = true},
    {BAKE_KIND_HEIGHT, "height", "write the high mesh's heights (needs --high)",
     BAKE_LAYER_HIGH_HEIGHT, 1, BAKE_VALUES_SIGNED_LENGTH, .needs_high = true},
    {BAKE_KIND_THICKNESS, "thickness", "write the thickness map", BAKE_LAYER_THICKNESS, 1,
     BAKE_VALUES_LENGTH},
};

const size_t bake_map_kind_count = BAKE_COUNT_OF(bake_map_kinds);
_Static_assert(BAKE_COUNT_OF(bake_map_kinds) <= BAKE_MAX_MAP_KINDS, "Each kind needs a bit.");

const bake_map_kind *bake_map_kind_named(const char *name) {
    for (size_t i = 0; i < bake_map_kind_count; i++) {
        if (strcmp(bake_map_kinds[i].name, name) == 0) {
            return &bake_map_kinds[i];
        }
    }
    return NULL;
}

uint32_t bake_map_bit(const char *name) {
    const bake_map_kind *kind = bake_map_kind_named(name);
    return kind ? 1U << (kind - bake_map_kinds) : 0;
}
