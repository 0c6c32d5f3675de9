#include "formats/baked/vertex_bake.h"

#include <stdio.h>

bool bake_visibility_channel(char name[BAKE_MAX_CHANNEL_NAME], size_t index, uint32_t cap_count,
                             bool with_harmonics) {
    const size_t weights = offsetof(bake_visibility, weights) / sizeof(float);
    const size_t harmonics = offsetof(bake_visibility, harmonics) / sizeof(float);
    if (index >= harmonics) {
        (void)snprintf(name, BAKE_MAX_CHANNEL_NAME, "sh%zu", index - harmonics);
        return with_harmonics;
    }
    const char *const members[] = {"x", "y", "z", "radius", "weight"};
    const size_t cap = index < weights ? index / 4 : index - weights;
    (void)snprintf(name, BAKE_MAX_CHANNEL_NAME, "cap%zu_%s", cap,
                   members[index < weights ? index % 4 : 4]);
    return cap < cap_count;
}
